"""Events that open an incident and build up its draft."""

from incidents.incident.draft import Conflict
from incidents.incident.report import Attachment, Decision, Origin
from incidents.incident.state import Dismissal, Incident
from incidents.stored_facts import StoredChanges
from incidents.streams import Entry, Event
from incidents.terms import IncidentStatus, Mode


class IncidentEvent(Event[Incident]):
    def apply(self, state: Incident, entry: Entry) -> None:
        self.change(state, entry)
        state.updated_at = entry.stamp.at
        if state.status is IncidentStatus.DRAFT:
            since = state.reportable_since or entry.stamp.said
            state.reportable_since = since if state.owes_first_report else None

    def change(self, state: Incident, entry: Entry) -> None:
        """Events that only put something on record leave the state alone."""


def break_silence(state: Incident, entry: Entry) -> None:
    state.quiet_since, state.unchanged_confirmed = entry.stamp.at, False
    state.reminded -= {"silent", "unsent"}


class IncidentOpened(IncidentEvent):
    topic = "incident.opened"

    mode: Mode
    drill_id: str | None
    origin: Origin
    fdma: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.mode, state.drill_id = self.mode, self.drill_id
        state.origin, state.fdma = self.origin, self.fdma
        state.opened_at = entry.stamp.said.replace(microsecond=0)
        state.assignee = entry.stamp.actor if entry.stamp.org == self.origin.org else ""
        break_silence(state, entry)


class FactsStated(IncidentEvent):
    topic = "incident.facts_stated"

    changes: StoredChanges
    disputed: StoredChanges
    """Values that clash with a colleague's. They take effect only once somebody chooses."""
    narrative: tuple[str, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    message: str = ""
    """The digest of the raw text."""
    decision: Decision

    def change(self, state: Incident, entry: Entry) -> None:
        draft, stamp = state.draft, entry.stamp
        for key, proposed in self.disputed.items():
            author = draft.authors[key].stamp.name if key in draft.authors else ""
            draft.conflicts[key] = Conflict(
                key, draft.facts.get(key), author, proposed, stamp.name, entry.version
            )
        for key in self.changes:
            draft.conflicts.pop(key, None)
        if "summary" in self.changes and self.changes["summary"] is None:
            draft.narrative.clear()
        draft.unfiled.append(draft.set(self.changes, entry.version, stamp))
        draft.narrative += [(entry.version, line) for line in self.narrative]
        draft.attachments += [(entry.version, attachment) for attachment in self.attachments]
        state.decision = self.decision
        if not state.assignee and stamp.org == state.origin.org:
            state.assignee = stamp.actor
        break_silence(state, entry)


class StatementUndone(IncidentEvent):
    topic = "incident.statement_undone"

    statement: int
    """The version of the `FactsStated` that is taken back."""
    restored: StoredChanges
    decision: Decision

    def change(self, state: Incident, entry: Entry) -> None:
        draft, undone = state.draft, self.statement
        draft.set(self.restored, entry.version, entry.stamp)
        draft.unfiled = [s for s in draft.unfiled if s.version != undone]
        draft.narrative = [line for line in draft.narrative if line[0] != undone]
        draft.attachments = [item for item in draft.attachments if item[0] != undone]
        draft.conflicts = {k: c for k, c in draft.conflicts.items() if c.version != undone}
        state.decision = self.decision
        break_silence(state, entry)


class Reassessed(IncidentEvent):
    """The clock alone changed the verdict, as when a rescue reaches five hours."""

    topic = "incident.reassessed"

    decision: Decision

    def change(self, state: Incident, entry: Entry) -> None:
        state.decision = self.decision


class MunicipalitySet(IncidentEvent):
    topic = "incident.municipality_set"

    origin: Origin

    def change(self, state: Incident, entry: Entry) -> None:
        state.origin = self.origin


class TakenOver(IncidentEvent):
    topic = "incident.taken_over"

    previous: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.assignee = entry.stamp.actor


class DraftDismissed(IncidentEvent):
    topic = "incident.draft_dismissed"

    reason: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.status = IncidentStatus.DISMISSED
        state.dismissal = Dismissal(self.reason, entry.stamp)


class Reopened(IncidentEvent):
    topic = "incident.reopened"

    reason: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.status = IncidentStatus.OPEN if state.reports else IncidentStatus.DRAFT
        state.dismissal = None
        break_silence(state, entry)


class Reminded(IncidentEvent):
    topic = "incident.reminded"

    reminder: str
    """One of `deadlines.FIRST_REPORT_REMINDERS`, `unsent` or `silent`."""

    def change(self, state: Incident, entry: Entry) -> None:
        state.reminded.add(self.reminder)


class NoChangeConfirmed(IncidentEvent):
    topic = "incident.no_change_confirmed"

    def change(self, state: Incident, entry: Entry) -> None:
        break_silence(state, entry)
        state.unchanged_confirmed = True
