"""Rectangles in points, measured from the top left of the page, and how a table divides them."""

from itertools import accumulate
from typing import NamedTuple

REST = 0
"""As a width or height: an equal share of what the others leave."""


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> float:
        return self.x + self.width / 2

    @property
    def middle(self) -> float:
        return self.y + self.height / 2

    def columns(self, *widths: float) -> list["Box"]:
        return [Box(x, self.y, w, self.height) for x, w in _spans(self.x, self.width, widths)]

    def rows(self, *heights: float) -> list["Box"]:
        return [Box(self.x, y, self.width, h) for y, h in _spans(self.y, self.height, heights)]

    def equal_rows(self, count: int) -> list["Box"]:
        return self.rows(*[REST] * count)

    def inset(self, across: float, down: float) -> "Box":
        return Box(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)


def _spans(start: float, whole: float, sizes: tuple[float, ...]) -> list[tuple[float, float]]:
    share = (whole - sum(sizes)) / (sizes.count(REST) or 1)
    actual = [size or share for size in sizes]
    return list(zip(accumulate(actual, initial=start), actual, strict=False))
