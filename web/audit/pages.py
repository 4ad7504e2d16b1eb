"""The statistics, the check of a recipient's 照合値, and the access log."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.errors import HistoryAltered, InvalidInput
from incidents.policy import Action
from incidents.store.transaction import Transaction
from projections.access_logging import log_access
from projections.audit import spread, wording
from projections.audit.accesses import accesses
from projections.audit.figures import audit
from projections.audit.scope import Scope
from projections.evidence.history import find_digest
from projections.evidence.sighting import pasted_digest, typed_incident
from web.audit.period import typed_scope, usual_periods
from web.board.choices import filter_choices
from web.board.paging import PAGE_SIZE, Cursor
from web.forms import Text
from web.guards import signed_in
from web.pages import render
from web.site import Db

router = APIRouter(prefix="/audit")


async def _scope(db: Db, since: str = "", until: str = "", area: str = "") -> Scope:
    return typed_scope(since, until, area, db.clock())


Auditor = Annotated[Actor, signed_in(Action.AUDIT)]
Chosen = Annotated[Scope, Depends(_scope)]


@router.get("")
def statistics(request: Request, db: Db, actor: Auditor, scope: Chosen) -> Response:
    with db.read() as tx:
        found, form = audit(tx, actor, scope), _filter_form(tx, actor, scope)
    log_access(db, actor, Viewed.AUDIT, detail=found.label)
    words: dict[str, Any] = {"spread": spread, "wording": wording}
    return render(request, "audit/statistics.html", audit=found, shown=PAGE_SIZE, **words, **form)


@router.get("/log")
def access_log(
    request: Request,
    db: Db,
    actor: Auditor,
    scope: Chosen,
    incident: str = "",
    viewer: str = "",
    after: str = "",
) -> Response:
    place = Cursor.parse(after)
    with db.read() as tx:
        found = accesses(
            tx,
            actor,
            scope,
            PAGE_SIZE + 1,
            incident=typed_incident(incident),
            viewer=viewer.strip(),
            before=(place.at, place.incident) if place else None,
        )
        form = _filter_form(tx, actor, scope)
    page = found[:PAGE_SIZE]
    following = Cursor(page[-1].at, page[-1].key) if len(found) > PAGE_SIZE else None
    return render(request, "audit/log.html", accesses=page, following=following, **form)


@router.get("/digest")
def digest_form(request: Request, actor: Auditor, incident: str = "") -> Response:
    return render(request, "audit/digest.html", digest="", incident=incident, sighting=None)


@router.post("/digest")
def check_digest(
    request: Request, db: Db, actor: Auditor, digest: Text = "", incident: Text = ""
) -> Response:
    status, problem, sighting = 200, "", None
    try:
        with db.read() as tx:
            sighting = find_digest(tx, actor, pasted_digest(digest), typed_incident(incident))
    except InvalidInput as error:
        status, problem = 400, str(error)
    except HistoryAltered as error:
        status, problem = 409, f"一致しません。{error}"
    if status != 400:
        outcome = "一致" if sighting else "不一致"
        log_access(db, actor, Viewed.AUDIT, detail=f"照合値の確認: {outcome}")
    typed = {"digest": digest, "incident": incident}
    return render(request, "audit/digest.html", status, problem=problem, sighting=sighting, **typed)


def _filter_form(tx: Transaction, actor: Actor, scope: Scope) -> dict[str, Any]:
    since, until = scope.days
    return {
        "chosen": {"since": since, "until": until, "area": scope.area},
        "areas": filter_choices(tx.directory, tx.directory.org(actor.org))["area"],
        "periods": usual_periods(tx.now),
    }
