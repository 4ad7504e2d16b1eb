"""The review's charts as plain shapes, which the page draws as SVG and the PDF on its canvas.

Lines differ by weight and dashes, and bars by shade, so that a fax or a photocopy reads the same.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from incidents.incident.describe import one_line
from incidents.times import clock_time
from projections.drills.casualties import Count
from projections.drills.delays import STAGES, minutes
from projections.drills.review import Review

WIDTH, TEXT_SIZE = 420, 12
_LEFT, _RIGHT, _TOP, _BOTTOM = 42, 402, 52, 222
_TICK_MINUTES = (1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080)

Point = tuple[float, float]


@dataclass(frozen=True)
class Pen:
    name: str
    width: float
    dashes: tuple[float, ...] = ()
    grey: float = 0


GRID = Pen("grid", 0.6, grey=0.8)
TRUTH, PREFECTURE, FDMA = (
    Pen("truth", 5, grey=0.68),
    Pen("prefecture", 1.6),
    Pen("fdma", 2.2, (2, 3)),
)
_SHADES = (0.25, 1, 0.7)


@dataclass
class Chart:
    """The origin is at the top left."""

    title: str
    height: float
    summary: str
    lines: list[tuple[Pen, list[Point]]] = field(default_factory=list)
    bars: list[tuple[float, float, float, float, float]] = field(default_factory=list)
    """x, y, width, height and grey."""
    texts: list[tuple[float, float, str, str]] = field(default_factory=list)
    """x, y, the text, and its anchor: start, middle or end."""


def casualty_charts(review: Review) -> list[Chart]:
    if not any(count.total for count in (*review.truth, *review.at_prefecture, *review.at_fdma)):
        return []
    knows_dead = any(toll.dead is not None for toll in review.drill.truth)
    return [
        _casualty_chart(review, "死傷者(人)", lambda count: count.total, review.truth),
        _casualty_chart(
            review, "うち死者(人)", lambda c: c.dead, review.truth if knows_dead else []
        ),
    ]


def _casualty_chart(
    review: Review, title: str, value: Callable[[Count], int], truth: list[Count]
) -> Chart:
    start = review.drill.began_at
    span = max(review.until - start, timedelta(minutes=5))
    series = [("想定", TRUTH, truth)] if truth else []
    series += [
        ("都道府県の把握", PREFECTURE, review.at_prefecture),
        ("消防庁の把握", FDMA, review.at_fdma),
    ]
    step = _round_step(max((value(c) for _, _, counts in series for c in counts), default=0) / 4)
    top = 4 * step

    def x(at: datetime) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * min(max((at - start) / span, 0), 1), 1)

    def y(count: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * count / top, 1)

    ends = [f"{name} {value(counts[-1]) if counts else 0:,}" for name, _, counts in series]
    chart = Chart(title, _BOTTOM + 24, "最終: " + "、".join(ends))
    chart.texts.append((0, 14, title, "start"))
    for count in range(0, top + 1, step):
        chart.lines.append((GRID, [(_LEFT, y(count)), (_RIGHT, y(count))]))
        chart.texts.append((_LEFT - 6, y(count) + 4, f"{count:,}", "end"))
    for tick in time_ticks(review.drill.midnight, start, span):
        chart.lines.append((GRID, [(x(tick), _BOTTOM), (x(tick), _BOTTOM + 4)]))
        chart.texts.append((x(tick), _BOTTOM + 17, clock_time(tick), "middle"))
    key_x = float(_LEFT)
    for name, pen, counts in series:
        points = [(x(start), y(0))]
        for one in counts:
            points += [(x(one.at), points[-1][1]), (x(one.at), y(value(one)))]
        chart.lines.append((pen, [*points, (x(review.until), points[-1][1])]))
        chart.lines.append((pen, [(key_x, 32), (key_x + 26, 32)]))
        chart.texts.append((key_x + 31, 36, name, "start"))
        key_x += 48 + TEXT_SIZE * len(name)
    return chart


def delay_chart(review: Review) -> Chart | None:
    rows = [(d.name, [stage or 0 for stage in d.stages]) for d in review.delays]
    rows = sorted(rows, key=lambda row: -sum(row[1]))[:12]
    if not rows:
        return None
    left, room, longest = 128, 236, max(sum(rows[0][1]), 1)
    chart = Chart("付与から消防庁に届くまで(平均)", 88 + 26 * len(rows), "数値は下の表のとおり")
    chart.texts.append((0, 14, chart.title, "start"))
    for index, (stage, grey) in enumerate(zip(STAGES, _SHADES, strict=True)):
        chart.bars.append((left, 25 + 17 * index, 18, 11, grey))
        chart.texts.append((left + 24, 35 + 17 * index, stage, "start"))
    for index, (name, stages) in enumerate(rows):
        x, y = float(left), 84 + 26 * index
        chart.texts.append((left - 6, y + 13, one_line(name, 10), "end"))
        for seconds, grey in zip(stages, _SHADES, strict=True):
            if width := round(room * seconds / longest, 1):
                chart.bars.append((x, y, width, 17, grey))
                x += width
        chart.texts.append((x + 5, y + 13, minutes(sum(stages)), "start"))
    return chart


def _round_step(least: float) -> int:
    power = 10 ** int(math.log10(max(least, 1)))
    return next(int(power * m) for m in (1, 2, 3, 4, 5, 6, 8, 10) if power * m >= least)


def time_ticks(midnight: datetime, start: datetime, span: timedelta) -> list[datetime]:
    steps = [timedelta(minutes=minutes) for minutes in _TICK_MINUTES]
    step = next((step for step in steps if span / step <= 7), span / 7)
    first = math.ceil((start - midnight) / step)
    return [midnight + n * step for n in range(first, int((start + span - midnight) / step) + 1)]
