"""An incident's page, as it stands or as it was known at a chosen moment."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from fastapi import APIRouter, Request, Response

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.disasters import Disaster
from incidents.disclosure import disclose, sees_only_routed
from incidents.errors import InvalidInput, NotFound, SokuhoError
from incidents.facts import Facts
from incidents.incident import describe, routing
from incidents.incident.state import Incident
from incidents.policy import Action, allows
from incidents.store.transaction import Transaction
from incidents.terms import Form
from incidents.times import JST, parse_iso
from projections.access_logging import log_access
from projections.models.board_tasks import tasks_of
from projections.models.incidents import has_unfiled_changes
from web.board.tasks import need
from web.failures import status_of
from web.features import features
from web.forms import narrow
from web.guards import Viewer
from web.incident.timeline import erased_photos, timeline
from web.incident.wording import result_text
from web.pages import render
from web.site import site_of

router = APIRouter()


@router.get("/incidents/{incident_id}")
def incident_page(request: Request, actor: Viewer, incident_id: str, at: str = "") -> Response:
    try:
        return show_incident(request, actor, incident_id, at=_moment(at) if at.strip() else None)
    except (InvalidInput, NotFound) as error:
        # With a moment at which there was nothing to see, the present is shown and the reason.
        return show_incident(request, actor, incident_id, refused=error)


def show_incident(
    request: Request,
    actor: Actor,
    incident_id: str,
    *,
    at: datetime | None = None,
    refused: SokuhoError | None = None,
    typed: Mapping[str, str] | None = None,
) -> Response:
    """After a refused action, `typed` holds what was in its form."""
    db = site_of(request).db
    with db.read() as tx:
        seen = disclose(tx, actor, incident_id, at=at)
        incident, facts = seen.incident, seen.incident.facts
        now = at or tx.time_on(incident.clock_id)
        context = {
            "title": describe.title(incident.form, facts),
            "casualties": describe.casualties(facts),
            "facts": facts,
            "has_unfiled_changes": has_unfiled_changes(incident),
            "timeline": timeline(tx, seen),
            "erased": erased_photos(tx, seen),
            "needs": [need(t, due, now) for org, t, due in tasks_of(incident) if org == actor.org],
            "disaster": incident.disaster_id and tx.find(Disaster, incident.disaster_id),
            "routed_only": sees_only_routed(tx.directory, actor),
            **_offers(tx, actor, incident, in_the_past=at is not None),
        }
    log_access(db, actor, Viewed.INCIDENT, incident, "過去の時点" if at else "")
    return render(
        request,
        "incident/incident.html",
        status_of(refused) if refused else 200,
        incident=incident,
        at=at,
        chosen_moment=f"{now.astimezone(JST):%Y-%m-%dT%H:%M:%S}",
        problem=str(refused or ""),
        typed=typed or {},
        in_order=lambda some: some.changes_since(Facts()),
        result_text=result_text,
        **context,
    )


def _offers(
    tx: Transaction, actor: Actor, incident: Incident, *, in_the_past: bool
) -> dict[str, Any]:
    allowed = (a for a in Action if allows(tx.directory, actor, a, incident.subject))
    own_mail = incident.mails(to=actor.org)
    linking = (feature.incident_links for feature in features() if feature.incident_links)
    return {
        "can": set() if in_the_past else {action.name for action in allowed},
        "to_acknowledge": own_mail[-1].owed.report if own_mail and not own_mail[-1].receipt else 0,
        "held": [(r, routing.forward_at(incident, r)) for r in routing.awaiting_fdma(incident)],
        "other_forms": [
            (form.value, form.label)
            for form in Form
            if form is not incident.form and form not in incident.forms_asked_for
        ],
        "links": [link for links in linking for link in links(tx, actor, incident)],
    }


def _moment(text: str) -> datetime:
    """The end of that second. A + that was not escaped in the address arrives as a space."""
    typed = narrow(text)
    return parse_iso(typed.replace(" ", "+") if "T" in typed else typed).replace(
        microsecond=999_999
    )
