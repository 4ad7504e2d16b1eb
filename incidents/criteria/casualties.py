"""Thresholds on people. Each compares who is certainly counted with who still could be."""

from collections.abc import Callable
from typing import NamedTuple

from incidents.catalogue.common import UNCOUNTED
from incidents.criteria.conditions import MET, NO, OPEN, SUSPECTED, Case, Condition, Outcome
from incidents.totals import BREAKDOWNS, breakdowns


class Headcount(NamedTuple):
    certain: float = 0
    possible: float = 0
    """Those certain, and those who may yet turn out to belong."""
    keys: tuple[str, ...] = ()


_NOBODY = Headcount()


def _count(case: Case, key: str) -> Headcount:
    if key not in case.keys:
        flag = UNCOUNTED.get(key)
        return Headcount(0, 1, (flag,)) if flag in case.keys and case.facts.flag(flag) else _NOBODY
    if not (number := case.facts.number(key)):
        return _NOBODY
    return Headcount(0 if case.facts[key].suspected else number, number, (key,))


def _plus(*groups: Headcount) -> Headcount:
    """Groups of different people."""
    total = _NOBODY
    for group in groups:
        if group.possible:
            total = Headcount(
                total.certain + group.certain,
                total.possible + group.possible,
                total.keys + group.keys,
            )
    return total


def _largest(*groups: Headcount) -> Headcount:
    """Different counts of what may be the same people."""
    best = _NOBODY
    for group in groups:
        if group.certain > best.certain or group.possible > best.possible:
            best = Headcount(
                max(best.certain, group.certain),
                max(best.possible, group.possible),
                best.keys + group.keys,
            )
    return best


def _perhaps(group: Headcount) -> Headcount:
    return Headcount(0, group.possible, group.keys) if group.certain else group


def _any_of(case: Case, *keys: str) -> Headcount:
    return _largest(*[_count(case, key) for key in keys if key in case.keys or key in UNCOUNTED])


def _all_of(case: Case, *keys: str) -> Headcount:
    return _plus(*[_count(case, key) for key in keys if key in case.keys])


def _unaccounted(case: Case) -> Headcount:
    return _perhaps(_any_of(case, "missing", "left_behind"))


def _lifeless(case: Case) -> Headcount:
    return _perhaps(_any_of(case, "cardiac_arrest", "triage_black"))


def _dead_or_unaccounted(case: Case) -> Headcount:
    dead = _any_of(case, "dead", "crew_dead", "related_dead")
    join = _largest if case.facts.flag("bodies_may_be_missing") else _plus
    return join(dead, _unaccounted(case))


def _hurt(case: Case) -> Headcount:
    # A total that was given before its parts grew must not hide them.
    parts = [_all_of(case, *each) for each in breakdowns(case.facts, "injured")]
    both_scales = _perhaps(_all_of(case, *BREAKDOWNS["injured"][0]))
    injured = _largest(_any_of(case, "injured", "crew_injured"), *parts, both_scales)
    return _plus(injured, _lifeless(case), _perhaps(_any_of(case, "exposed", "contaminated")))


def _carried(case: Case) -> Headcount:
    return _largest(_count(case, "transported"), _all_of(case, *BREAKDOWNS["transported"][0]))


def _deaths(case: Case) -> Headcount:
    return _plus(_dead_or_unaccounted(case), _lifeless(case))


def _injuries(case: Case) -> Headcount:
    carried = _carried(case)
    if _deaths(case).possible:
        carried = _perhaps(carried)
    return _plus(_largest(_hurt(case), carried), _unaccounted(case))


def _casualties(case: Case) -> Headcount:
    # The dead may or may not be among those carried, so the two add up only to a suspicion.
    carried = _carried(case)
    living = _largest(_hurt(case), _perhaps(carried))
    return _largest(_plus(_dead_or_unaccounted(case), living), carried)


def _to_rescue(case: Case) -> Headcount:
    waiting = _largest(_count(case, "awaiting_rescue"), _unaccounted(case))
    return _largest(_count(case, "rescue_targets"), _plus(_count(case, "rescued"), waiting))


def _reaching(count: Callable[[Case], Headcount], threshold: int, *asks: str) -> Condition:
    def test(case: Case) -> Outcome:
        people = count(case)
        if people.possible >= threshold:
            return Outcome(MET if people.certain >= threshold else SUSPECTED, people.keys)
        unknown = tuple(key for key in asks if key not in case.keys)
        if not unknown or case.facts.flag("casualties_reported") is False:
            return NO
        return Outcome(OPEN, (), unknown)

    return Condition(test)


def _many(flag: str, figure: str, *others: str) -> Condition:
    """「多数」 could reach any threshold until the figure itself is given: a part of it is not."""

    def test(case: Case) -> Outcome:
        if flag not in case.keys or not case.facts.flag(flag):
            return NO
        if any(key in case.given for key in (figure, *others)):
            return NO
        return Outcome(SUSPECTED, (flag,), () if figure in case.keys else (figure,))

    return Condition(test)


_MANY_DEAD = _many("many_dead", "dead")
_MANY_TRAPPED = _many("many_trapped", "rescue_targets", "left_behind")
_MANY_HURT = _many("many_casualties", "injured")


def deaths(threshold: int) -> Condition:
    return _reaching(_deaths, threshold, "dead") | _MANY_DEAD


def injuries(threshold: int) -> Condition:
    return _reaching(_injuries, threshold, "injured") | _MANY_HURT


def casualties(threshold: int) -> Condition:
    """死者及び負傷者の合計."""
    return _reaching(_casualties, threshold, "dead", "injured") | _MANY_DEAD | _MANY_HURT


def people_to_rescue(threshold: int) -> Condition:
    return _reaching(_to_rescue, threshold, "rescue_targets") | _MANY_TRAPPED
