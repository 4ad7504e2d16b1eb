"""Putting incidents under disasters: by itself where that is plain, or by the desk."""

from incidents.actors import SYSTEM, Actor
from incidents.commands.access import incident_for
from incidents.commands.relating import join_disaster
from incidents.compilation.commands import record_for, rename
from incidents.compilation.state import DisasterNamed
from incidents.disasters import (
    FORM_4,
    MAX_NAME_LENGTH,
    disaster_type_of,
    open_disaster,
    plain_name,
)
from incidents.incident.describe import one_line
from incidents.incident.relation_events import JoinedDisaster
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from projections.totals.listing import disaster_for
from projections.totals.matching import began_at, placement_of, proper_name


def needs_a_disaster(tx: Transaction, incident: Incident) -> bool:
    """It stands as a form 4 under no disaster, and nobody took it out of one on purpose."""
    report = incident.standing_report
    if incident.disaster_id or report is None or report.filing.form not in FORM_4:
        return False
    history = tx.history(Incident, incident.id) if len(incident.reports) > 1 else []
    return not any(isinstance(entry.event, JoinedDisaster) for entry in history)


def group(tx: Transaction, incident: Incident) -> None:
    placement = placement_of(tx, incident)
    if placement.doubts:
        return
    match = placement.match
    disaster_id = match.id if match else _open_for(tx, SYSTEM, incident)
    join_disaster(tx, SYSTEM, incident.id, disaster_id)
    name = incident.report().filing.facts.text("disaster_name") or ""
    if proper_name(name) and not (match and match.named):
        named = DisasterNamed(name=one_line(name, MAX_NAME_LENGTH))
        record_for(tx, SYSTEM, disaster_id, incident.origin.prefecture, named)


def move(tx: Transaction, actor: Actor, incident_id: str, disaster_id: str | None) -> None:
    """Count an incident under another of the prefecture's disasters, or under none."""
    incident_for(tx, actor, incident_id, Action.FORWARD)
    if disaster_id:
        disaster_for(tx, actor, disaster_id)
    join_disaster(tx, actor, incident_id, disaster_id)


def move_to_new(tx: Transaction, actor: Actor, incident_id: str, name: str = "") -> str:
    """Count an incident under a disaster of its own; returns that disaster's id."""
    incident = incident_for(tx, actor, incident_id, Action.FORWARD)
    disaster_id = _open_for(tx, actor, incident)
    join_disaster(tx, actor, incident_id, disaster_id)
    stated = incident.facts.text("disaster_name") or ""
    if name := name.strip() or (proper_name(stated) and one_line(stated, MAX_NAME_LENGTH)):
        rename(tx, actor, disaster_id, name)
    return disaster_id


def _open_for(tx: Transaction, actor: Actor, incident: Incident) -> str:
    at = began_at(incident) if incident.reports else incident.aware_at
    disaster_type = disaster_type_of(incident.facts) or "other"
    # Others can see this name, so it holds nothing that an officer typed.
    return open_disaster(
        tx,
        actor,
        name=plain_name(disaster_type, at),
        disaster_type=disaster_type,
        mode=incident.mode,
        began_at=at,
        drill_id=incident.drill_id,
    ).id
