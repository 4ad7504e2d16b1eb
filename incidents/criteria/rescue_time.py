"""The one clause that time alone can meet: a rescue that takes too long."""

from datetime import datetime, timedelta

from incidents.criteria.conditions import MET, NO, OPEN, SUSPECTED, Case, Condition, Outcome
from incidents.facts import Facts


def rescue_lasting(limit: timedelta) -> Condition:
    def test(case: Case) -> Outcome:
        facts = case.facts
        if (facts.number("rescue_hours") or 0) >= limit / timedelta(hours=1):
            return Outcome(SUSPECTED if facts["rescue_hours"].suspected else MET, ("rescue_hours",))
        aware_at, finished_at = facts.time("aware_at"), facts.time("rescue_finished_at")
        if aware_at is None:
            return Outcome(OPEN, (), ("aware_at",))
        if (finished_at or case.now) - aware_at < limit:
            return NO
        if end := "rescue_finished_at" if finished_at else sign_of_going_on(facts):
            doubted = facts["aware_at"].suspected or facts[end].suspected
            return Outcome(SUSPECTED if doubted else MET, ("aware_at", end))
        if _seems_over(facts):
            return Outcome(OPEN, (), ("rescue_finished_at",))
        return Outcome(SUSPECTED, ("aware_at",), ("rescue_finished_at",))

    return Condition(test)


def limit_reached_at(case: Case, limit: timedelta) -> datetime | None:
    """When a rescue that is still going on will reach the limit, if that is yet to come."""
    facts = case.facts
    aware_at = facts.time("aware_at")
    if aware_at is None or "rescue_finished_at" in facts or case.now - aware_at >= limit:
        return None
    return aware_at + limit if sign_of_going_on(facts) or not _seems_over(facts) else None


def sign_of_going_on(facts: Facts) -> str | None:
    finished = facts.flag("rescue_finished")
    if finished is None:
        return "awaiting_rescue" if facts.number("awaiting_rescue") else None
    return None if finished else "rescue_finished"


def _seems_over(facts: Facts) -> bool:
    rescued = facts.number("rescued") or 0
    return bool(
        facts.flag("rescue_finished")
        or facts.number("awaiting_rescue") == 0
        or rescued >= (facts.number("rescue_targets") or 1)
        # Nobody reports the end of a search once the fire is out.
        or "extinguished_at" in facts
    )
