"""Loading an incident on somebody's behalf."""

from incidents.actors import Actor
from incidents.errors import InvalidInput
from incidents.facts import checked_text
from incidents.incident.state import Incident
from incidents.policy import Action, allows, require
from incidents.store.transaction import Transaction, not_found

MAX_NOTE_LENGTH = 2_000


def incident_for(
    tx: Transaction, actor: Actor, incident_id: str, action: Action = Action.VIEW
) -> Incident:
    """An incident outside the actor's area does not exist for them."""
    incident = tx.get(Incident, incident_id)
    if not allows(tx.directory, actor, Action.VIEW, incident.subject):
        raise not_found(Incident, incident_id)
    require(tx.directory, actor, action, incident.subject)
    return incident


def required_text(text: str, label: str, limit: int = MAX_NOTE_LENGTH) -> str:
    cleaned = checked_text(text, label, limit)
    if not cleaned:
        raise InvalidInput(f"{label}を入力してください。")
    return cleaned
