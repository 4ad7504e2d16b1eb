"""The list of drills, and preparing a scenario."""

from pathlib import PurePath
from typing import Annotated

from fastapi import APIRouter, Request, Response, UploadFile

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.drills.scenario import MAX_NAME_LENGTH, retire_scenario, scenario_for
from incidents.drills.script import Toll, written_time
from incidents.drills.state import DrillStatus
from incidents.policy import Action
from intake.scenario.files import (
    Imported,
    as_workbook,
    import_sample,
    import_scenario,
    replace_tables,
)
from intake.spreadsheet import MAX_BYTES
from projections.access_logging import log_access
from projections.drills import control
from projections.drills.cards import cards_pdf
from projections.drills.from_incident import scenario_from
from web.drills.casting import choices_for
from web.forms import Text, uploaded
from web.guards import Viewer, signed_in
from web.pages import PDF, XLSX, download, redirect, render
from web.shield import accepts_up_to
from web.site import Db

router = APIRouter(prefix="/drills")
Controller = Annotated[Actor, signed_in(Action.CONTROL_DRILL)]
_TWO_FILES = 2 * MAX_BYTES + 2**16


@router.get("")
def drills(request: Request, db: Db, actor: Viewer) -> Response:
    with db.read() as tx:
        held, scenarios = control.drills_for(tx, actor), control.scenarios_for(tx, actor)
    return render(request, "drills/list.html", drills=held, scenarios=scenarios, Status=DrillStatus)


@router.post("/scenarios")
@accepts_up_to(_TWO_FILES)
def upload(
    request: Request,
    db: Db,
    actor: Controller,
    name: Text = "",
    injects: UploadFile | None = None,
    truth: UploadFile | None = None,
) -> Response:
    data, filename = uploaded(injects)
    title = name.strip() or PurePath(filename).stem[:MAX_NAME_LENGTH]
    return _imported(request, import_scenario(db, actor, title, data, _chosen(truth)))


@router.post("/scenarios/sample")
def sample(request: Request, db: Db, actor: Controller) -> Response:
    return _imported(request, import_sample(db, actor))


@router.post("/scenarios/from-incident")
def from_incident(request: Request, db: Db, actor: Controller, incident: Text = "") -> Response:
    with db.write() as tx:
        scenario = scenario_from(tx, actor, incident.strip())
    message = "シナリオを作りました。場所・氏名・文章・写真は含めていません。"
    return redirect(request, f"/drills/scenarios/{scenario.id}", message)


@router.get("/scenarios/{scenario_id}")
def show(request: Request, db: Db, actor: Controller, scenario_id: str) -> Response:
    with db.read() as tx:
        scenario = scenario_for(tx, actor, scenario_id)
        choices = choices_for(tx.directory, actor, scenario)
    log_access(db, actor, Viewed.DRILL, detail=scenario.id)
    minutes = sorted({toll.minute for toll in scenario.script.truth})
    truth: dict[str, list[Toll]] = {}
    for toll in scenario.script.truth:
        truth.setdefault(toll.place or "全体", []).append(toll)
    times = list(map(written_time, minutes))
    return render(
        request,
        "drills/scenario.html",
        scenario=scenario,
        choices=choices,
        truth=truth,
        times=times,
    )


@router.post("/scenarios/{scenario_id}/tables")
@accepts_up_to(_TWO_FILES)
def revise(
    request: Request,
    db: Db,
    actor: Controller,
    scenario_id: str,
    injects: UploadFile | None = None,
    truth: UploadFile | None = None,
) -> Response:
    return _imported(
        request, replace_tables(db, actor, scenario_id, _chosen(injects), _chosen(truth))
    )


@router.post("/scenarios/{scenario_id}/remove")
def remove(request: Request, db: Db, actor: Controller, scenario_id: str) -> Response:
    with db.write() as tx:
        retire_scenario(tx, actor, scenario_id)
    return redirect(request, "/drills", "シナリオを一覧から外しました。")


@router.get("/scenarios/{scenario_id}/cards.pdf")
def cards(db: Db, actor: Controller, scenario_id: str) -> Response:
    with db.read() as tx:
        scenario = scenario_for(tx, actor, scenario_id)
    log_access(db, actor, Viewed.EXPORT, detail=f"状況付与指示書 {scenario.id}")
    return download(cards_pdf(scenario), f"状況付与指示書_{scenario.name}.pdf", PDF, inline=True)


@router.get("/scenarios/{scenario_id}/scenario.xlsx")
def workbook(db: Db, actor: Controller, scenario_id: str) -> Response:
    with db.read() as tx:
        scenario = scenario_for(tx, actor, scenario_id)
    log_access(db, actor, Viewed.EXPORT, detail=f"シナリオ {scenario.id}")
    return download(as_workbook(scenario.script), f"{scenario.name}.xlsx", XLSX)


def _chosen(file: UploadFile | None) -> bytes | None:
    return uploaded(file)[0] if file and file.filename else None


def _imported(request: Request, imported: Imported) -> Response:
    path = f"/drills/scenarios/{imported.scenario.id}"
    done = f"付与{len(imported.scenario.script.injects)}件のシナリオを取り込みました。"
    if not imported.warnings:
        return redirect(request, path, done)
    # Too much for a flash message, and each line needs reading.
    return render(request, "drills/imported.html", done=done, warnings=imported.warnings, path=path)
