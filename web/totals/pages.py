"""The disasters, a prefecture's live totals, and the check before they are filed."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.catalogue.disaster import EVACUATION_LEVELS
from incidents.compilation.state import OWN_TEXTS, RECONCILABLE, Treatment
from incidents.policy import Action
from incidents.prefecture_desk import at_prefecture
from incidents.store.transaction import Transaction
from incidents.terms import Form, IncidentStatus, Mode
from projections.access_logging import log_access
from projections.forms import draw
from projections.totals import listing
from projections.totals.adding import totals_for
from projections.totals.choosing import RULE
from projections.totals.figures import MAIN
from projections.totals.filing import propose, refuse_if_moved
from projections.totals.wording import annex, caveats
from web.guards import Viewer, signed_in
from web.pages import PDF, download, render
from web.site import Db

router = APIRouter()
Desk = Annotated[Actor, signed_in(Action.FORWARD)]


@router.get("/disasters")
def disasters(
    request: Request,
    db: Db,
    actor: Viewer,
    mode: Mode = Mode.LIVE,
    page: Annotated[int, Query(ge=1, le=100_000)] = 1,
) -> Response:
    with db.read() as tx:
        own = at_prefecture(tx.directory, actor)
        found = listing.disasters_for(tx, actor, mode=mode, page=page)
        strays = [row for row in listing.unassigned(tx, actor) if row.mode == mode] if own else []
    log_access(db, actor, Viewed.TOTALS, detail="災害の一覧")
    return render(
        request,
        "totals/list.html",
        disasters=found,
        strays=strays,
        mode=mode,
        page=page,
        more=len(found) == listing.PAGE_SIZE,
    )


@router.get("/disasters/{disaster_id}")
def disaster(request: Request, db: Db, actor: Viewer, disaster_id: str) -> Response:
    with db.read() as tx:
        page = _totals if at_prefecture(tx.directory, actor) else _reports_only
        response = page(request, tx, actor, disaster_id)
    log_access(db, actor, Viewed.TOTALS, detail=disaster_id)
    return response


@router.get("/disasters/{disaster_id}/file")
def check_before_filing(request: Request, db: Db, actor: Desk, disaster_id: str) -> Response:
    """This page does not refresh itself: what it shows is what its button files."""
    with db.read() as tx:
        totals = totals_for(tx, actor, disaster_id, Action.FORWARD)
        proposal = propose(tx, totals)
        strays = listing.unassigned(tx, actor, totals.disaster)
    log_access(db, actor, Viewed.TOTALS, detail=disaster_id)
    return render(
        request,
        "totals/file.html",
        totals=totals,
        proposal=proposal,
        caveats=list(caveats(totals)),
        strays=strays,
        levels=EVACUATION_LEVELS,
    )


@router.get("/disasters/{disaster_id}/preview.pdf")
def preview(
    db: Db, actor: Viewer, disaster_id: str, form: Form | None = None, token: str = ""
) -> Response:
    with db.read() as tx:
        totals = totals_for(tx, actor, disaster_id)
        proposal = propose(tx, totals, form)
        sheet = proposal.sheet(tx, actor)
    if token:
        refuse_if_moved(proposal, token)
    log_access(db, actor, Viewed.FORM, detail=f"{disaster_id} 集計の下書き")
    return download(draw(sheet), f"{totals.disaster.name}_集計_未送信.pdf", PDF, inline=True)


def _totals(request: Request, tx: Transaction, actor: Actor, disaster_id: str) -> Response:
    totals = totals_for(tx, actor, disaster_id)
    disaster = totals.disaster
    others = listing.disasters_for(tx, actor, mode=disaster.mode)
    return render(
        request,
        "totals/totals.html",
        totals=totals,
        proposal=propose(tx, totals),
        annex=annex(totals),
        strays=listing.unassigned(tx, actor, disaster),
        others=[d for d in others if d.id != disaster.id and d.drill_id == disaster.drill_id],
        main=MAIN,
        rule=RULE,
        levels=EVACUATION_LEVELS,
        reconcilable=RECONCILABLE,
        own_texts=OWN_TEXTS,
        treatments=list(Treatment),
    )


def _reports_only(request: Request, tx: Transaction, actor: Actor, disaster_id: str) -> Response:
    return render(
        request,
        "totals/reports.html",
        disaster=listing.disaster_for(tx, actor, disaster_id),
        rows=listing.visible_incidents(tx, actor, disaster_id),
        statuses={status.value: status.label for status in IncidentStatus},
    )
