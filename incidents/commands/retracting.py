"""Taking lines out of the draft's narrative, as when the message that gave them is edited."""

from collections.abc import Sequence

from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.streams import Entry


class NarrativeRetracted(IncidentEvent):
    """A 報 that was filed with these lines keeps them."""

    topic = "incident.narrative_retracted"

    lines: tuple[str, ...]

    def change(self, state: Incident, entry: Entry) -> None:
        draft = state.draft
        draft.narrative = [(at, line) for at, line in draft.narrative if line not in self.lines]


def retract_narrative(
    tx: Transaction, actor: Actor, incident_id: str, lines: Sequence[str]
) -> None:
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if present := tuple(line for _, line in incident.draft.narrative if line in lines):
        tx.record(incident, NarrativeRetracted(lines=present), actor)
