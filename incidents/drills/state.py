"""One run of a scenario, as it stands after its events."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from incidents.actors import Stamp
from incidents.directory.state import Directory
from incidents.drills.script import Inject, Toll
from incidents.errors import NotFound
from incidents.streams import Aggregate
from incidents.terms import Term

_NEVER = datetime.min.replace(tzinfo=UTC)


class DrillStatus(Term):
    RUNNING = "running", "実施中"
    PAUSED = "paused", "一時停止中"
    ENDED = "ended", "終了"
    ABORTED = "aborted", "中止"


@dataclass
class Drill(Aggregate):
    kind = "drill"
    noun = "訓練"

    scenario_id: str = ""
    name: str = ""
    org: str = ""
    """The host, whose controllers run it."""
    started_by: str = ""
    injects: dict[int, Inject] = field(default_factory=dict)
    truth: tuple[Toll, ...] = ()
    cast: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The organisations that each name in the script stands for."""
    stand_ins: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The fire departments that play for a municipality with no players of its own."""
    players: dict[str, str] = field(default_factory=dict)
    """Each player's organisation."""
    left: set[str] = field(default_factory=set)

    status: DrillStatus = DrillStatus.ABORTED
    speed: float = 1
    midnight: datetime = _NEVER
    began_at: datetime = _NEVER
    """On the drill's clock."""
    held_at: datetime = _NEVER
    """In real time."""
    ended: Stamp | None = None
    end_reason: str = ""

    met: set[int] = field(default_factory=set)
    """The conditional injects whose report has come."""
    given: dict[int, Stamp] = field(default_factory=dict)
    real_incidents: dict[str, Stamp] = field(default_factory=dict)

    @property
    def clock_id(self) -> str | None:
        return self.id

    @property
    def over(self) -> bool:
        return self.status in (DrillStatus.ENDED, DrillStatus.ABORTED)

    @property
    def playing(self) -> list[str]:
        return [user for user in self.players if user not in self.left]

    @property
    def participants(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.players.values()))

    @property
    def waiting(self) -> list[Inject]:
        return [inject for number, inject in self.injects.items() if number not in self.given]

    def inject(self, number: int) -> Inject:
        if number not in self.injects:
            raise NotFound(f"付与 No.{number} はありません。")
        return self.injects[number]

    def at(self, minute: int) -> datetime:
        return self.midnight + timedelta(minutes=minute)

    def orgs(self, names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(org for name in names for org in self.cast.get(name, ())))

    def audience(self, inject: Inject) -> tuple[str, ...]:
        """The organisations whose players get it."""
        if not inject.to:
            return self.participants
        reached = (one for org in self.orgs(inject.to) for one in self.stand_ins.get(org, (org,)))
        return tuple(dict.fromkeys(reached))

    def addressees(self, inject: Inject, directory: Directory) -> str:
        """As written, and who a made-up name such as A市 is."""

        def explained(name: str) -> str:
            real = [directory.org(org).name for org in self.cast.get(name, ())]
            return f"{name}({real[0]})" if len(real) == 1 and real[0] not in name else name

        return "、".join(map(explained, inject.to)) or inject.recipients

    def is_automatic(self, inject: Inject) -> bool:
        """False when only a controller can tell that its condition is met."""
        trigger = inject.trigger
        watched = trigger is not None and (
            not trigger.reporter or bool(self.cast.get(trigger.reporter))
        )
        return inject.timed or watched
