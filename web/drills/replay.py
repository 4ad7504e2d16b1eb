"""The replay page. Every step is in the page, and its script shows one at a time."""

from datetime import timedelta

from fastapi import APIRouter, Request, Response

from incidents.accesses import Viewed
from incidents.drills.state import Drill
from incidents.incident.describe import casualties
from incidents.incident.state import Incident
from incidents.times import JST, clock_time
from projections.access_logging import log_access
from projections.drills.charts import time_ticks
from projections.forms import draw
from projections.replay.subjects import held_sheet, timeline_of
from projections.replay.timeline import Happening, fact_lines
from web.forms import whole_number
from web.guards import Viewer
from web.pages import PDF, download, render
from web.site import Db

router = APIRouter(prefix="/replay")


@router.get("/{subject_id}")
def replay(
    request: Request, db: Db, actor: Viewer, subject_id: str, step: str = "1", org: str = ""
) -> Response:
    with db.read() as tx:
        timeline = timeline_of(tx, actor, subject_id, org)
        incident, drill = tx.find(Incident, subject_id), tx.find(Drill, subject_id)
    viewed = Viewed.DRILL if drill else Viewed.INCIDENT if incident else Viewed.TOTALS
    log_access(db, actor, viewed, incident, f"再生 {subject_id}")
    start = timeline.moments[0].at
    span = max(timeline.moments[-1].at - start, timedelta(minutes=1))
    midnight = start.astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
    ticks = time_ticks(midnight, start, span)
    return render(
        request,
        "drills/replay.html",
        timeline=timeline,
        back=f"/drills/{subject_id}" if drill else f"/incidents/{subject_id}" if incident else "",
        step=min(max(whole_number(step, "step"), 1), len(timeline.moments)) - 1,
        org=org,
        places=[round(100 * (moment.at - start) / span, 3) for moment in timeline.moments],
        ticks=[(round(100 * (tick - start) / span, 3), clock_time(tick)) for tick in ticks],
        spans=timeline.spans(),
        kinds=[kind for kind in Happening if any(m.kind is kind for m in timeline.moments)],
        fact_lines=fact_lines,
        casualties=casualties,
    )


@router.get("/{subject_id}/form.pdf")
def held_form(db: Db, actor: Viewer, subject_id: str, step: str = "", org: str = "") -> Response:
    with db.read() as tx:
        timeline = timeline_of(tx, actor, subject_id, org)
        incident, sheet = held_sheet(tx, timeline, whole_number(step, "step") - 1)
    log_access(db, actor, Viewed.FORM, incident, f"第{sheet.number}報")
    return download(draw(sheet), f"{incident.id}_第{sheet.number}報.pdf", PDF, inline=True)
