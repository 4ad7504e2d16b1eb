"""Attaching, merging, handing over, and counting an incident under a disaster."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Request, Response

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.commands import relating
from incidents.commands.access import incident_for
from incidents.errors import InvalidInput, NotFound, Refused, SokuhoError
from incidents.incident import describe
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import Form, OrgKind
from projections.access_logging import log_access
from projections.models.disasters import disaster_list
from web.board.search import Search, find_incidents
from web.failures import status_of
from web.filters import short_time
from web.forms import Text, narrow, org_label
from web.guards import signed_in
from web.pages import redirect, render
from web.site import site_of

router = APIRouter(prefix="/incidents/{incident_id}")

Organiser = Annotated[Actor, signed_in(Action.ORGANISE)]

_RECENT_DISASTERS = 30


@router.get("/organise")
def organise_page(request: Request, actor: Organiser, incident_id: str) -> Response:
    return _page(request, actor, incident_id, None, {})


@router.post("/attach")
def attach(
    request: Request, actor: Organiser, incident_id: str, parent: Text = "", typed_id: Text = ""
) -> Response:
    def act(tx: Transaction) -> None:
        relating.attach(tx, actor, incident_id, _chosen(parent, typed_id))

    return _attempt(request, actor, incident_id, act, "関連事案として含めました。")


@router.post("/detach")
def detach(request: Request, actor: Organiser, incident_id: str) -> Response:
    def act(tx: Transaction) -> None:
        relating.detach(tx, actor, incident_id)

    return _attempt(request, actor, incident_id, act, "単独で報告する事案に戻しました。")


@router.post("/merge")
def merge(
    request: Request, actor: Organiser, incident_id: str, target: Text = "", typed_id: Text = ""
) -> Response:
    def act(tx: Transaction) -> None:
        relating.merge(tx, actor, incident_id, _chosen(target, typed_id))

    return _attempt(request, actor, incident_id, act, "統合しました。")


@router.post("/hand-over")
def hand_over(
    request: Request, actor: Organiser, incident_id: str, org: Text = "", reason: Text = ""
) -> Response:
    def act(tx: Transaction) -> None:
        relating.hand_over(tx, actor, incident_id, org, reason)

    return _attempt(request, actor, incident_id, act, "移管しました。", org=org, reason=reason)


@router.post("/disaster")
def join_disaster(
    request: Request, actor: Organiser, incident_id: str, disaster: Text = ""
) -> Response:
    def act(tx: Transaction) -> None:
        relating.join_disaster(tx, actor, incident_id, disaster or None)

    return _attempt(request, actor, incident_id, act, "集計する災害を保存しました。")


def _chosen(listed: str, typed_id: str) -> str:
    if incident_id := narrow(typed_id).upper().replace("ー", "-").replace("−", "-") or listed:
        return incident_id
    raise InvalidInput("相手の事案を選ぶか、事案番号を入力してください。")


def _attempt(
    request: Request,
    actor: Actor,
    incident_id: str,
    act: Callable[[Transaction], None],
    done: str,
    **typed: str,
) -> Response:
    try:
        with site_of(request).db.write() as tx:
            act(tx)
    except (InvalidInput, NotFound, Refused) as error:
        return _page(request, actor, incident_id, error, typed)
    return redirect(request, f"/incidents/{incident_id}", done)


def _page(
    request: Request,
    actor: Actor,
    incident_id: str,
    refused: SokuhoError | None,
    typed: dict[str, str],
) -> Response:
    db = site_of(request).db
    with db.read() as tx:
        incident = incident_for(tx, actor, incident_id, Action.ORGANISE)
        choices = _choices(tx, actor, incident)
    log_access(db, actor, Viewed.INCIDENT, incident)
    return render(
        request,
        "incident/organise.html",
        status_of(refused) if refused else 200,
        incident=incident,
        title=describe.title(incident.form, incident.facts),
        problem=str(refused or ""),
        typed=typed,
        **choices,
    )


def _choices(tx: Transaction, actor: Actor, incident: Incident) -> dict[str, Any]:
    recent, _ = find_incidents(tx, actor, incident.mode, Search())
    others = {
        row.id: row for row in recent if row.id != incident.id and row.drill_id == incident.drill_id
    }
    names = {i: f"{short_time(r.aware_at)} {r.title}({r.org_name})" for i, r in others.items()}
    containers = {form for form, held in relating.MAY_CONTAIN.items() if incident.form in held}
    neighbours = (
        org
        for org in tx.directory.organisations.values()
        if org.kind is not OrgKind.FDMA and org.id != incident.origin.org
    )
    successors = sorted(
        (org for org in neighbours if tx.directory.staff(org.id)),
        key=lambda org: (org.prefecture != incident.origin.prefecture, org.prefecture, org.id),
    )
    return {
        "targets": list(names.items()),
        "attachable": bool(containers) and incident.active,
        "parents": [
            (i, names[i]) for i, r in others.items() if r.form and Form(r.form) in containers
        ],
        "successors": [(org.id, org_label(tx.directory, org)) for org in successors],
        "disasters": _disasters(tx, incident),
    }


def _disasters(tx: Transaction, incident: Incident) -> list[tuple[str, str]]:
    row = disaster_list.c
    alike = disaster_list.select().where(
        row.mode == incident.mode.value, row.drill_id == incident.drill_id
    )
    recent = tx.execute(alike.order_by(row.began_at.desc()).limit(_RECENT_DISASTERS)).all()
    current = tx.execute(alike.where(row.id == (incident.disaster_id or ""))).all()
    return list({d.id: f"{short_time(d.began_at)} {d.name}" for d in (*recent, *current)}.items())
