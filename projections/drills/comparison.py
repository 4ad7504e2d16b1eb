"""Two drills side by side."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from incidents.drills.evaluation import Grade
from projections.drills.delays import STAGES, minutes
from projections.drills.outcomes import Fault, Outcome
from projections.drills.review import Review


@dataclass(frozen=True)
class Measure:
    label: str
    first: str
    second: str
    change: str


@dataclass(frozen=True)
class Pair:
    """One inject's report in both drills."""

    number: int
    org_name: str
    expected: str
    first: Outcome | None
    second: Outcome | None


def measures(first: Review, second: Review) -> list[Measure]:
    # Fewer faults among fewer expected reports is no improvement.
    like_for_like = len(first.outcomes) == len(second.outcomes)

    def count(label: str, of: Callable[[Review], int], better: int) -> Measure:
        a, b = of(first), of(second)
        return Measure(
            label, f"{a}件", f"{b}件", _change(f"{b - a:+}件", b - a, better * like_for_like)
        )

    def stage(index: int) -> Measure:
        a, b = (review.overall_delay.stages[index] for review in (first, second))
        gap = None if a is None or b is None else round((b - a) / 60, 1)
        change = "―" if gap is None else _change(f"{gap:+.1f}分", gap, -1)
        return Measure(f"{STAGES[index]}(平均)", minutes(a), minutes(b), change)

    def faults(fault: Fault) -> Measure:
        return count(fault.label, lambda review: review.count(fault), -1)

    def graded(grade: Grade) -> Measure:
        return count(f"評価「{grade.label}」", lambda review: _grades(review)[grade], 0)

    return [
        count("期待した報告", lambda review: len(review.outcomes), 0),
        count("適切", lambda review: review.sound, 1),
        *map(faults, Fault),
        *map(stage, range(len(STAGES))),
        *map(graded, Grade if _grades(first) or _grades(second) else ()),
    ]


def pairs(first: Review, second: Review) -> list[Pair]:
    """Empty for drills of different scenarios, whose injects have nothing in common."""
    if first.drill.scenario_id != second.drill.scenario_id:
        return []
    a, b = (
        {(o.duty.inject.number, o.duty.org, o.duty.expected.content): o for o in review.outcomes}
        for review in (first, second)
    )
    return [
        Pair(key[0], outcome.duty.org_name, key[2], a.get(key), b.get(key))
        for key, outcome in sorted((a | b).items())
    ]


def _grades(review: Review) -> Counter[Grade]:
    marks = (mark for sheet in review.evaluation.sheets.values() for mark in sheet.marks.values())
    return Counter(mark.grade for mark in marks if mark.grade)


def _change(text: str, gap: float, better: int) -> str:
    """`better` is the sign of an improvement, or 0 where neither way is one."""
    if not gap:
        return "変化なし"
    return text + ("" if not better else "(改善)" if gap * better > 0 else "(悪化)")
