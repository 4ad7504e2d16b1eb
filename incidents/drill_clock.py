"""A drill's clock, which can start at any time of day, pause, and run fast."""

from dataclasses import dataclass
from datetime import datetime

from incidents.streams import Aggregate, Entry, Event


@dataclass
class DrillClock(Aggregate):
    """Its id is the drill's."""

    kind = "clock"
    noun = "訓練の時計"

    set_at: datetime | None = None
    set_to: datetime | None = None
    speed: float = 0
    """Drill seconds per real second; 0 while paused and after the end."""

    def reads(self, real: datetime) -> datetime:
        if self.set_at is None or self.set_to is None:
            return real
        return self.set_to + (real - self.set_at) * self.speed


class ClockSet(Event[DrillClock]):
    topic = "clock.set"

    to: datetime
    speed: float

    def apply(self, state: DrillClock, entry: Entry) -> None:
        state.set_at, state.set_to, state.speed = entry.stamp.recorded_at, self.to, self.speed
