"""What a scenario says: its injects, the reports they should cause, and the true casualties.

Times are minutes after the midnight that begins the drill's first day. Organisations are named as
the author wrote them, and tied to the directory only when a drill starts.
"""

from incidents.catalogue import CATALOGUE
from incidents.facts import Facts, shown
from incidents.stored_facts import StoredFacts
from incidents.streams import Frozen
from incidents.terms import Form

DAY = 24 * 60
USUAL_DEADLINE = 30


def time_of_day(minute: int) -> str:
    return f"{minute % DAY // 60:02}:{minute % 60:02}"


def written_time(minute: int) -> str:
    """With its day, once the drill has crossed midnight."""
    return (f"{minute // DAY + 1}日目 " if minute >= DAY else "") + time_of_day(minute)


def form_name(form: Form) -> str:
    return form.label if form in (Form.DISASTER, Form.DAMAGE) else f"第{form.value}号様式"


def route_name(direct: bool) -> str:
    return "直接即報" if direct else "都道府県経由"


def listed(facts: Facts) -> list[str]:
    """Such as 死者2人, in the catalogue's order."""
    return [spec.label + shown(key, facts[key]) for key, spec in CATALOGUE.items() if key in facts]


class Expectation(Frozen):
    """The report that an inject should cause. What is None or empty is not checked."""

    reporters: tuple[str, ...] = ()
    """Each of them owes it. Empty means the inject's recipients."""
    form: Form | None = None
    direct: bool | None = None
    follow_up: bool = False
    """A 続報 of something that an earlier inject began."""
    figures: StoredFacts = Facts()
    within: int = USUAL_DEADLINE
    """Minutes from when the inject is given."""
    by: int | None = None
    """A time of day, instead of `within`."""

    @property
    def content(self) -> str:
        parts = [
            form_name(self.form) if self.form else "",
            "続報" if self.follow_up else "",
            "" if self.direct is None else route_name(self.direct),
            *listed(self.figures),
        ]
        return " ".join(filter(None, parts)) or "報告"

    @property
    def deadline(self) -> str:
        return f"{self.within}分以内" if self.by is None else f"{written_time(self.by)}まで"


class Trigger(Frozen):
    """A condition that Sokuho can see for itself: somebody files a report."""

    reporter: str = ""
    form: Form | None = None
    direct: bool = False
    number: int | None = None
    follow_up: bool = False


class Inject(Frozen):
    """One 状況付与."""

    number: int
    minute: int | None
    """For a conditional inject, the earliest time."""
    text: str
    to: tuple[str, ...] = ()
    """Empty means every player."""
    condition: str = ""
    trigger: Trigger | None = None
    source: str = ""
    method: str = ""
    topic: str = ""
    handler: str = ""
    attachment: str = ""
    activity: str = ""
    """期待される活動, in the author's words."""
    expectation: Expectation | None = None

    @property
    def timed(self) -> bool:
        return self.minute is not None and not self.condition

    @property
    def when(self) -> str:
        return "随時" if self.minute is None else written_time(self.minute)

    @property
    def recipients(self) -> str:
        return "、".join(self.to) or "訓練参加者"

    @property
    def reporters(self) -> tuple[str, ...]:
        return (self.expectation.reporters or self.to) if self.expectation else ()


class Toll(Frozen):
    """One place's casualties as they could be known at one time (人的被害推計)."""

    place: str
    """Empty for the drill's whole area."""
    minute: int
    dead: int | None
    total: int
    """死傷者: the dead and the injured."""


class Script(Frozen):
    injects: tuple[Inject, ...] = ()
    truth: tuple[Toll, ...] = ()

    @property
    def first_minute(self) -> int | None:
        return min((i.minute for i in self.injects if i.minute is not None), default=None)

    @property
    def recipients(self) -> list[str]:
        return list(dict.fromkeys(name for inject in self.injects for name in inject.to))

    @property
    def reporters(self) -> list[str]:
        return list(dict.fromkeys(name for inject in self.injects for name in inject.reporters))

    @property
    def places(self) -> list[str]:
        return list(dict.fromkeys(toll.place for toll in self.truth if toll.place))

    @property
    def names(self) -> list[str]:
        """Every name that must stand for something before a drill can start."""
        return list(dict.fromkeys([*self.recipients, *self.reporters, *self.places]))
