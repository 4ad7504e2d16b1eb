"""An edition of the regulation: its clauses, grouped by the kind of incident they are about."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from incidents.criteria.conditions import Condition


@dataclass(frozen=True)
class Clause:
    id: str
    title: str
    condition: Condition
    yields_to: tuple[str, ...] = ()
    """Beginnings of ids. The clause is left out once another such clause is met."""


@dataclass(frozen=True)
class Section:
    about: Condition
    clauses: tuple[Clause, ...]
    last_resort_for: Condition | None = None
    """It also covers these incidents, but only when nothing else makes them reportable."""


@dataclass(frozen=True)
class Edition:
    name: str
    starts_on: date
    sections: tuple[Section, ...]
    long_rescue: timedelta

    @cached_property
    def clauses(self) -> dict[str, Clause]:
        """By id, in the regulation's order."""
        return {clause.id: clause for section in self.sections for clause in section.clauses}


def section(
    about: Condition, *clauses: Clause, last_resort_for: Condition | None = None
) -> Section:
    return Section(about, clauses, last_resort_for)


def same_as(*clauses: Clause) -> Condition:
    """第3's 「…に同じ」."""
    condition = clauses[0].condition
    for clause in clauses[1:]:
        condition |= clause.condition
    return condition
