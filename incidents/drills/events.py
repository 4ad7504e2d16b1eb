"""What happens in a drill."""

from datetime import datetime

from incidents.drills.script import Inject, Script
from incidents.drills.state import Drill, DrillStatus
from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident
from incidents.streams import Entry, Event
from incidents.terms import IncidentStatus


class DrillStarted(Event[Drill]):
    topic = "drill.started"

    scenario_id: str
    name: str
    org: str
    script: Script
    cast: dict[str, tuple[str, ...]]
    stand_ins: dict[str, tuple[str, ...]]
    players: dict[str, str]
    midnight: datetime
    speed: float

    def apply(self, state: Drill, entry: Entry) -> None:
        state.scenario_id, state.name, state.org = self.scenario_id, self.name, self.org
        state.injects = {inject.number: inject for inject in self.script.injects}
        state.truth, state.players = self.script.truth, dict(self.players)
        state.cast, state.stand_ins = dict(self.cast), self.stand_ins
        state.status, state.speed, state.midnight = DrillStatus.RUNNING, self.speed, self.midnight
        state.began_at, state.held_at = entry.stamp.at, entry.stamp.recorded_at
        state.started_by = entry.stamp.actor


class DrillPaused(Event[Drill]):
    topic = "drill.paused"

    def apply(self, state: Drill, entry: Entry) -> None:
        state.status = DrillStatus.PAUSED


class DrillResumed(Event[Drill]):
    topic = "drill.resumed"

    def apply(self, state: Drill, entry: Entry) -> None:
        state.status = DrillStatus.RUNNING


class SpeedChanged(Event[Drill]):
    topic = "drill.speed_changed"

    speed: float

    def apply(self, state: Drill, entry: Entry) -> None:
        state.speed = self.speed


class DrillEnded(Event[Drill]):
    topic = "drill.ended"

    aborted: bool = False
    reason: str = ""

    def apply(self, state: Drill, entry: Entry) -> None:
        state.status = DrillStatus.ABORTED if self.aborted else DrillStatus.ENDED
        state.ended, state.end_reason = entry.stamp, self.reason


class InjectAdded(Event[Drill]):
    """One that the controller makes up on the day."""

    topic = "drill.inject_added"

    inject: Inject
    cast: dict[str, tuple[str, ...]]

    def apply(self, state: Drill, entry: Entry) -> None:
        state.injects[self.inject.number] = self.inject
        state.cast |= self.cast


class ConditionMet(Event[Drill]):
    topic = "drill.condition_met"

    number: int
    incident_id: str

    def apply(self, state: Drill, entry: Entry) -> None:
        state.met.add(self.number)


class InjectGiven(Event[Drill]):
    topic = "drill.inject_given"

    number: int

    def apply(self, state: Drill, entry: Entry) -> None:
        state.given[self.number] = entry.stamp


class PlayerLeft(Event[Drill]):
    topic = "drill.player_left"

    user: str

    def apply(self, state: Drill, entry: Entry) -> None:
        state.left.add(self.user)


class RealIncidentNoted(Event[Drill]):
    """A participant opened a 本番 incident. The stamp says who."""

    topic = "drill.real_incident_noted"

    incident_id: str

    def apply(self, state: Drill, entry: Entry) -> None:
        state.real_incidents[self.incident_id] = entry.stamp


class DrillOver(IncidentEvent):
    """Its drill has ended, so nothing more can be said in it."""

    topic = "incident.drill_over"

    def change(self, state: Incident, entry: Entry) -> None:
        state.status = IncidentStatus.DRILL_OVER
