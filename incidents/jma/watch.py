"""The telegrams about one disaster, and the duties that they gave rise to."""

from dataclasses import dataclass, field
from datetime import datetime

from incidents.actors import Actor
from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident
from incidents.jma.bulletin import Bulletin
from incidents.jma.duty import Duty, Gap
from incidents.streams import Aggregate, Entry, Event
from incidents.terms import Channel, Mode

JMA = Actor("", "気象庁電文", "", None, Channel.JMA)


@dataclass
class Watch(Aggregate):
    kind = "jma"
    noun = "気象庁電文"

    bulletins: list[Bulletin] = field(default_factory=list)
    """In the order in which JMA sent them."""
    disaster_id: str | None = None
    duties: dict[str, Duty] = field(default_factory=dict)
    gaps: tuple[Gap, ...] = ()
    gap_found_at: datetime | None = None
    """When the latest one was."""

    @property
    def mode(self) -> Mode:
        return self.bulletins[0].mode


class TelegramReceived(Event[Watch]):
    topic = "jma.telegram_received"

    bulletin: Bulletin

    def apply(self, state: Watch, entry: Entry) -> None:
        state.bulletins = sorted([*state.bulletins, self.bulletin], key=lambda one: one.order)


class DutiesChanged(Event[Watch]):
    topic = "jma.duties_changed"

    disaster_id: str | None
    duties: tuple[Duty, ...]
    """Only those that changed."""
    gaps_found: tuple[Gap, ...]
    gaps_closed: tuple[Gap, ...]
    quiet: bool
    """The telegram was old when first seen, so nobody is told."""

    def apply(self, state: Watch, entry: Entry) -> None:
        state.disaster_id = self.disaster_id
        state.duties.update({duty.org: duty for duty in self.duties})
        state.gaps = (*(gap for gap in state.gaps if gap not in self.gaps_closed), *self.gaps_found)
        if self.gaps_found:
            state.gap_found_at = entry.stamp.at


class RemindersWaived(IncidentEvent):
    """An old telegram changed the draft. It shows on the board, but wakes nobody."""

    topic = "incident.reminders_waived"

    reminders: tuple[str, ...]

    def change(self, state: Incident, entry: Entry) -> None:
        state.reminded.update(self.reminders)


def untouched(incident: Incident) -> bool:
    """No person has filed it, added to it or taken it on."""
    by_people = any(one.stamp.channel is not Channel.JMA for one in incident.draft.unfiled)
    return not (by_people or incident.reports or incident.assignee or incident.related)
