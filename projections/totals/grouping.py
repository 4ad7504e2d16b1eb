"""Putting incidents under disasters: by itself where that is plain, or by the desk."""

from incidents.actors import SYSTEM, Actor
from incidents.commands.access import incident_for
from incidents.commands.relating import join_disaster
from incidents.compilation.commands import compilation_of, record_for, rename
from incidents.compilation.state import DisasterNamed
from incidents.disasters import (
    FORM_4,
    MAX_NAME_LENGTH,
    UNTOLD,
    Disaster,
    DisasterTypeLearned,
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


def learn_from(tx: Transaction, incident: Incident) -> None:
    """A disaster with no type or name yet takes them from the first report that gives them."""
    report, prefecture = incident.standing_report, incident.origin.prefecture
    if incident.disaster_id is None or report is None:
        return
    disaster, facts = tx.get(Disaster, incident.disaster_id), report.filing.facts
    if disaster.disaster_type == UNTOLD and (told := disaster_type_of(facts)):
        plain = plain_name(told, disaster.began_at or tx.now)
        tx.record(disaster, DisasterTypeLearned(disaster_type=told, name=plain), SYSTEM)
    name = one_line(facts.text("disaster_name") or "", MAX_NAME_LENGTH)
    # The totals' own report repeats whatever the disaster is called already.
    is_news = proper_name(name) and name != disaster.name and "compiled" not in facts
    if is_news and not compilation_of(tx, disaster.id, prefecture).name:
        record_for(tx, SYSTEM, disaster.id, prefecture, DisasterNamed(name=name))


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
    if name.strip():
        rename(tx, actor, disaster_id, name)
    return disaster_id


def _open_for(tx: Transaction, actor: Actor, incident: Incident) -> str:
    at = began_at(incident) if incident.reports else incident.aware_at
    disaster_type = disaster_type_of(incident.facts) or UNTOLD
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
