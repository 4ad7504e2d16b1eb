"""Events that tie an incident to others, or move it to another organisation."""

from incidents.incident.draft_events import IncidentEvent
from incidents.incident.report import Origin
from incidents.incident.state import Incident, Related
from incidents.streams import Entry
from incidents.terms import IncidentStatus


class JoinedDisaster(IncidentEvent):
    topic = "incident.joined_disaster"

    disaster_id: str | None

    def change(self, state: Incident, entry: Entry) -> None:
        state.disaster_id = self.disaster_id


class AttachedTo(IncidentEvent):
    topic = "incident.attached_to"

    parent_id: str | None
    """None when it is detached again."""

    def change(self, state: Incident, entry: Entry) -> None:
        state.parent_id = self.parent_id


class RelatedNoted(IncidentEvent):
    topic = "incident.related_noted"

    related: Related

    def change(self, state: Incident, entry: Entry) -> None:
        state.related[self.related.id] = self.related
        state.quiet_since = entry.stamp.at
        state.reminded.discard("unsent")


class RelatedRemoved(IncidentEvent):
    topic = "incident.related_removed"

    related_id: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.related.pop(self.related_id, None)


class HandedOver(IncidentEvent):
    topic = "incident.handed_over"

    origin: Origin
    reason: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.former_org, state.origin, state.assignee = state.origin.org, self.origin, ""
        state.reminded.clear()


class MergedInto(IncidentEvent):
    topic = "incident.merged_into"

    target_id: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.status, state.merged_into = IncidentStatus.MERGED, self.target_id


class DuplicateAbsorbed(IncidentEvent):
    topic = "incident.duplicate_absorbed"

    duplicate_id: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.duplicates.append(self.duplicate_id)
