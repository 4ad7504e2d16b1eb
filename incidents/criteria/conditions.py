"""Conditions over four values, joined with & and |, from which the clause tables are written."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from incidents.catalogue import CATALOGUE
from incidents.facts import Facts, Value
from incidents.totals import with_totals

# Ordered, so that "and" is the lower of two and "or" is the higher.
NOT_MET, OPEN, SUSPECTED, MET = range(4)


class Outcome(NamedTuple):
    level: int
    because: tuple[str, ...] = ()
    """The known facts that make it hold."""
    asks: tuple[str, ...] = ()
    """When open, unknown facts that could make it hold; when suspected, that could rule it out."""

    @property
    def holds(self) -> bool:
        return self.level >= SUSPECTED


NO = Outcome(NOT_MET)
YES = Outcome(MET)


@dataclass(slots=True)
class Case:
    """One incident at one moment."""

    given: Facts
    now: datetime
    facts: Facts = field(init=False)
    """Those given, and the totals that follow from them."""
    keys: frozenset[str] = field(init=False)
    remembered: dict[object, Outcome] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        self.facts = with_totals(self.given)
        self.keys = frozenset(self.facts)


@dataclass(frozen=True, slots=True)
class Condition:
    test: Callable[[Case], Outcome]

    def holds(self, case: Case) -> bool:
        return self.test(case).level >= SUSPECTED

    def __and__(self, other: "Condition") -> "Condition":
        """While open, it asks about the left side first."""
        first, second = self.test, other.test

        def both(case: Case) -> Outcome:
            a = first(case)
            if a.level == NOT_MET or (b := second(case)).level == NOT_MET:
                return NO
            if OPEN in (a.level, b.level):
                return Outcome(OPEN, (), a.asks or b.asks)
            return Outcome(min(a.level, b.level), a.because + b.because, a.asks + b.asks)

        return Condition(both)

    def __or__(self, other: "Condition") -> "Condition":
        first, second = self.test, other.test

        def either(case: Case) -> Outcome:
            a, b = first(case), second(case)
            if a.level != b.level or a.level == NOT_MET:
                return a if a.level > b.level else b
            # A side that no answer can rule out keeps the whole standing.
            asks = a.asks + b.asks if a.asks and b.asks else ()
            return Outcome(a.level, a.because + b.because, asks)

        return Condition(either)


def _fact_is(key: str, accepts: Callable[[Value], bool]) -> Condition:
    if key not in CATALOGUE:
        raise KeyError(key)
    met, suspected = Outcome(MET, (key,)), Outcome(SUSPECTED, (key,))
    unknown_yet = Outcome(OPEN, (), (key,))

    def test(case: Case) -> Outcome:
        if key not in case.keys:
            return unknown_yet
        fact = case.facts[key]
        if not accepts(fact.value):
            return NO
        return suspected if fact.suspected else met

    return Condition(test)


def yes(key: str) -> Condition:
    return _fact_is(key, bool)


def no(key: str) -> Condition:
    return _fact_is(key, lambda value: not value)


def one_of(key: str, *choices: str) -> Condition:
    if strays := set(choices) - set(CATALOGUE[key].choices):
        raise KeyError(strays)
    return _fact_is(key, choices.__contains__)


def at_least(key: str, threshold: int) -> Condition:
    return _fact_is(key, lambda value: isinstance(value, int | float) and value >= threshold)


def any_given(*keys: str) -> Condition:
    """One of these facts is there and is not なし or 0. Never asked about."""
    wanted = frozenset(CATALOGUE[key].key for key in keys)

    def test(case: Case) -> Outcome:
        if wanted.isdisjoint(case.keys):
            return NO
        given = tuple(key for key in keys if key in case.keys and case.facts[key].value)
        if not given:
            return NO
        return Outcome(SUSPECTED if all(case.facts[k].suspected for k in given) else MET, given)

    return Condition(test)


def unknown(key: str) -> Condition:
    known = CATALOGUE[key].key
    return Condition(lambda case: NO if known in case.keys else YES)


def unless(condition: Condition) -> Condition:
    """Holds while the other is neither met nor suspected. Never asked about."""
    return Condition(lambda case: NO if condition.test(case).level >= SUSPECTED else YES)


def stated(condition: Condition) -> Condition:
    """Counts when known, but is not worth a question."""

    def test(case: Case) -> Outcome:
        outcome = condition.test(case)
        return NO if outcome.level == OPEN else outcome

    return Condition(test)


def suggests(condition: Condition) -> Condition:
    """Makes a clause suspected, never met. Never asked about."""

    def test(case: Case) -> Outcome:
        outcome = condition.test(case)
        return outcome._replace(level=SUSPECTED) if outcome.level >= SUSPECTED else NO

    return Condition(test)


def presumed(condition: Condition) -> Condition:
    """In doubt, report (第1の5(1)): suspected until the officer says otherwise."""

    def test(case: Case) -> Outcome:
        outcome = condition.test(case)
        return Outcome(SUSPECTED, (), outcome.asks) if outcome.level == OPEN else outcome

    return Condition(test)


def shared(condition: Condition) -> Condition:
    """Worked out once for each case, since several clauses use it."""
    inner = condition.test

    def test(case: Case) -> Outcome:
        outcome = case.remembered.get(inner)
        if outcome is None:
            outcome = case.remembered[inner] = inner(case)
        return outcome

    return Condition(test)
