"""A distribution of intervals."""

import math
import statistics
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

FIRST_REPORT_BANDS = (5, 10, 15, 20, 25, 30, 45, 60, 120)
DESK_BANDS = (1, 5, 10, 15, 30, 60)


@dataclass(frozen=True)
class Band:
    above: int
    up_to: int | None
    """In minutes, inclusive; None for the last band."""
    count: int

    @property
    def label(self) -> str:
        if self.up_to is None:
            return f"{self.above}分超"
        return f"{self.above}〜{self.up_to}分" if self.above else f"{self.up_to}分以内"


class Spread:
    """In seconds. Every figure is None when there is nothing to measure."""

    def __init__(self, seconds: Iterable[float | None]) -> None:
        self._sorted = values = sorted(one for one in seconds if one is not None)
        self.count = len(values)
        self.median = statistics.median(values) if values else None
        # By nearest rank, so that it is always an interval that really occurred.
        self.p90 = values[math.ceil(len(values) * 9 / 10) - 1] if values else None
        self.longest = values[-1] if values else None

    def bands(self, minutes: Sequence[int]) -> list[Band]:
        reached = [0, *(bisect_right(self._sorted, edge * 60) for edge in minutes), self.count]
        return [
            Band(above, up_to, reached[index + 1] - reached[index])
            for index, (above, up_to) in enumerate(
                zip([0, *minutes], [*minutes, None], strict=True)
            )
        ]


def interval(seconds: float | None) -> str:
    """Exact below an hour, so that 30分20秒 never reads as within the 30 minutes."""
    if seconds is None:
        return "―"
    minutes, rest = divmod(int(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    if days:
        parts = ((days, "日"), (hours, "時間"))
    else:
        parts = ((hours, "時間"), (minutes, "分")) if hours else ((minutes, "分"), (rest, "秒"))
    return "".join(f"{amount:,}{unit}" for amount, unit in parts if amount) or "0秒"
