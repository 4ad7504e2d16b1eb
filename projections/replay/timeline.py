"""A timeline: its lanes, its moments, and what each lane held between them."""

from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Stamp
from incidents.catalogue import CATALOGUE
from incidents.facts import Facts, shown
from incidents.incident.describe import one_line
from incidents.terms import Mode, Term


class Happening(Term):
    CONTROL = "control", "統制"
    INJECT = "inject", "付与"
    DRAFT = "draft", "入力"
    FILED = "filed", "送信"
    RECEIVED = "received", "受信"
    DESK = "desk", "確認・連絡"
    WARNING = "warning", "注意"


@dataclass(frozen=True)
class Holding:
    """The latest that one organisation has of one incident."""

    incident_id: str
    title: str
    sender: str
    label: str
    """Such as 下書き, or 第2報 and its form."""
    facts: Facts
    changed: frozenset[str]
    report: int | None = None
    """The 報 whose form it holds."""
    delivery: int | None = None
    state: str = ""


@dataclass(frozen=True)
class Moment:
    stamp: Stamp
    lane: str
    kind: Happening
    text: str
    holding: Holding | None = None
    """What the lane holds of that incident from now on."""
    follows: bool = False
    """It comes after whatever else was recorded in the same instant."""

    @property
    def at(self) -> datetime:
        return self.stamp.at


@dataclass(frozen=True)
class Span:
    """A holding, from one step until the step that replaces it."""

    lane: str
    holding: Holding
    since: int
    until: int


@dataclass(frozen=True)
class Timeline:
    id: str
    title: str
    mode: Mode
    lanes: dict[str, str]
    """Names by id, from the field up to FDMA."""
    moments: list[Moment]

    def spans(self) -> list[Span]:
        """Grouped by incident, in the order in which the incidents first appear."""
        steps: dict[tuple[str, str], list[tuple[int, Holding]]] = {}
        for step, moment in enumerate(self.moments):
            if held := moment.holding:
                steps.setdefault((moment.lane, held.incident_id), []).append((step, held))
        return [
            Span(lane, held, since, until)
            for (lane, _), changes in steps.items()
            for (since, held), until in zip(
                changes, [*(step for step, _ in changes[1:]), len(self.moments)], strict=True
            )
        ]

    def known_at(self, step: int) -> dict[str, list[Holding]]:
        known: dict[str, list[Holding]] = {lane: [] for lane in self.lanes}
        for span in self.spans():
            if span.since <= step < span.until:
                known[span.lane].append(span.holding)
        return known

    def step_at(self, at: datetime) -> int:
        """The last step at or before that time; -1 before the first."""
        return sum(moment.at <= at for moment in self.moments) - 1


def fact_lines(holding: Holding) -> list[tuple[str, str, bool]]:
    """Each fact's label and value, and whether it has just changed."""
    return [
        (spec.label, one_line(shown(key, holding.facts[key]), 120), key in holding.changed)
        for key, spec in CATALOGUE.items()
        if key in holding.facts and key != "form"
    ]
