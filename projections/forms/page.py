"""One page being drawn: text, rules and marks, kept as PDF operators so they can be reused."""

from collections.abc import Callable, Sequence
from enum import Enum
from typing import TYPE_CHECKING

from projections.forms.box import Box
from projections.forms.font import width_of
from projections.forms.lettering import Lettering

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

PORTRAIT = (595.28, 841.89)
LANDSCAPE = (841.89, 595.28)
LEADING = 1.25
THIN, OUTLINE, HEAVY = 0.6, 1.1, 1.6

Paint = Callable[["Canvas", float, float], None]
"""Draws on a canvas whose origin is the bottom left of an area of the given width and height."""

_BASELINE = 0.38  # How far the baseline lies below the middle of a kanji, in ems.
_ARC = 0.5523  # Where a Bézier curve's handles lie for a quarter circle.


class Align(float, Enum):
    LEFT = 0
    CENTRE = 0.5
    RIGHT = 1


class Page:
    def __init__(self, size: tuple[float, float], lettering: Lettering) -> None:
        self.width, self.height = size
        self.lettering = lettering
        self.operators: list[str] = []
        self.charts: list[tuple[Box, Paint]] = []

    def text(
        self, x: float, middle: float, line: str, size: float, align: Align = Align.LEFT
    ) -> None:
        """One `printable` line."""
        if align:
            x -= width_of(line, size) * align
        runs = "".join(
            [f"/S{n} {size:g} Tf<{codes.hex()}>Tj" for n, codes in self.lettering.runs(line)]
        )
        baseline = self.height - middle - size * _BASELINE
        self.operators.append(f"BT {x:.2f} {baseline:.2f} Td{runs} ET")

    def lines(
        self, box: Box, lines: Sequence[str], size: float, align: Align, *, top: bool = False
    ) -> None:
        """Printable lines, in the middle of the box's height or from its top."""
        step = size * LEADING
        first = box.y + step / 2 if top else box.middle - step * (len(lines) - 1) / 2
        for number, line in enumerate(lines):
            if line:
                self.text(box.x + box.width * align, first + number * step, line, size, align)

    def label(self, box: Box, text: str, size: float = 9, align: Align = Align.CENTRE) -> None:
        """The form's own wording, made smaller if the box is tight."""
        lines, inner = text.split("\n"), box.inset(4 if align is Align.LEFT else 2, 0)
        widest = max(width_of(line, 1) for line in lines)
        fitting = min(size, inner.width / (widest or 1), box.height / len(lines) / LEADING)
        self.lines(inner, lines, round(fitting, 1), align)

    def heading(self, box: Box, text: str, size: float = 9) -> None:
        self.frame(box)
        self.label(box, text, size)

    def side_heading(self, box: Box, text: str, size: float = 9) -> None:
        """A framed label written downwards, in columns from the right."""
        self.frame(box)
        columns = text.split("\n")
        step = min(size * 1.7, (box.height - 3) / max(map(len, columns)))
        for number, column in enumerate(columns):
            x = box.centre + ((len(columns) - 1) / 2 - number) * size * LEADING
            for place, character in enumerate(column):
                middle = box.middle + (place - (len(column) - 1) / 2) * step
                self.text(x, middle, character, round(min(size, step), 1), Align.CENTRE)

    def reversed_label(self, box: Box, text: str, size: float) -> None:
        """Bold white letters on black."""
        self.operators.append(f"q {self._rectangle(box)} f 1 g 1 G {size / 30:.2f} w 2 Tr")
        self.label(box, text, size)
        self.operators.append("Q")

    def frame(self, box: Box, weight: float = THIN, *, dashed: bool = False) -> None:
        self._stroke(self._rectangle(box), weight, "[9 5]" if dashed else "")

    def shade(self, box: Box) -> None:
        self.operators.append(f"q .92 g {self._rectangle(box)} f Q")

    def rule(self, *points: tuple[float, float], weight: float = THIN) -> None:
        self._stroke(self._path(points), weight)

    def underline(self, box: Box) -> None:
        self.rule((box.x, box.bottom), (box.right, box.bottom))

    def ring(self, box: Box, *, dashed: bool = False) -> None:
        """A circle, or a capsule around something long."""
        radius = box.height / 2
        left, right, handle = box.x + radius, box.right - radius, radius * _ARC
        top, middle, bottom = box.y, box.middle, box.bottom
        curves = (
            ((right + handle, top), (box.right, middle - handle), (box.right, middle)),
            ((box.right, middle + handle), (right + handle, bottom), (right, bottom)),
            ((left - handle, bottom), (box.x, middle + handle), (box.x, middle)),
            ((box.x, middle - handle), (left - handle, top), (left, top)),
        )
        a, b, c, d = (" ".join(map(self._point, curve)) + " c" for curve in curves)
        path = f"{self._point((right, top))} m {a} {b} {self._point((left, bottom))} l {c} {d} h"
        self._stroke(path, 1.2, "[2.5 1.5]" if dashed else "")

    def brace(self, box: Box, *, closing: bool = False) -> None:
        tips, point = (box.x, box.right) if closing else (box.right, box.x)
        stem, bend = box.centre, box.width / 2
        self.rule(
            (tips, box.y),
            (stem, box.y + bend),
            (stem, box.middle - bend),
            (point, box.middle),
            (stem, box.middle + bend),
            (stem, box.bottom - bend),
            (tips, box.bottom),
        )

    def diamond(self, x: float, y: float, radius: float) -> None:
        corners = ((x - radius, y), (x, y - radius), (x + radius, y), (x, y + radius))
        self.operators.append(f"{self._path(corners)} f")

    def _stroke(self, path: str, weight: float, dashes: str = "") -> None:
        stroke = f"{weight} w {path} S"
        self.operators.append(f"q {dashes} 0 d {stroke} Q" if dashes else stroke)

    def _point(self, point: tuple[float, float]) -> str:
        return f"{point[0]:.2f} {self.height - point[1]:.2f}"

    def _path(self, points: Sequence[tuple[float, float]]) -> str:
        return " ".join(f"{self._point(p)} {'l' if n else 'm'}" for n, p in enumerate(points))

    def _rectangle(self, box: Box) -> str:
        return f"{self._point((box.x, box.bottom))} {box.width:.2f} {box.height:.2f} re"
