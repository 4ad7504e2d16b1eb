"""Text fitted into a cell: a little smaller if need be, and otherwise continued on the 続紙."""

import re
from dataclasses import dataclass
from itertools import islice

from projections.forms.box import Box
from projections.forms.entries import CHANGED, UNKNOWN
from projections.forms.font import printable, width_of
from projections.forms.page import HEAVY, LEADING, Align, Page
from projections.forms.wrapping import broken, splits_a_figure

SIZE = 9.5
SMALLEST = 7
PADDING = 4
CONTINUES = "(続紙へ続く)"
MOVED = "続紙参照"

_UNKNOWN_SIZE = 8  # Smaller, so that what is known stands out.
_ONLY_UNKNOWN = re.compile(rf"\(?{UNKNOWN}\D{{0,6}}")
_MARK_ROOM = 6


@dataclass(frozen=True)
class Overflow:
    heading: str
    text: str
    changed: bool = False


@dataclass(frozen=True)
class Cell:
    name: str
    box: Box
    align: Align = Align.LEFT
    top: bool = False
    size: float = SIZE

    @property
    def line_width(self) -> float:
        return self.box.width - 2 * PADDING

    def write(self, page: Page, text: str, *, changed: bool = False) -> list[Overflow]:
        """Draws as much as fits, and returns the rest."""
        area = self.box.inset(PADDING, 3 if self.top else 0.5)
        if changed and CHANGED in text:  # A passage marks each of its changed lines itself.
            page.frame(self.box.inset(1, 1), HEAVY)
        elif changed:
            mark_changed(page, self.box)
            area = Box(area.x + _MARK_ROOM, area.y, area.width - _MARK_ROOM, area.height)
        text = printable(text)
        largest = min(self.size, _UNKNOWN_SIZE) if _ONLY_UNKNOWN.fullmatch(text) else self.size
        lines, size, rest = _fitted(text, area, largest)
        page.lines(area, [line.rstrip() for line in lines], size, self.align, top=self.top)
        if not rest:
            return []
        return [Overflow(self.name + ("" if rest == text else "(続き)"), rest, changed)]


def mark_changed(page: Page, box: Box) -> None:
    """Solid black, since a fax loses tints and colours."""
    page.frame(box.inset(1, 1), HEAVY)
    page.diamond(box.x + 5.8, box.y + min(box.height / 2, 9), 3.4)


def _fitted(text: str, area: Box, largest: float) -> tuple[list[str], float, str]:
    """The lines to draw, their size, and the text left over."""
    if "\n" not in text:
        natural = width_of(text, 1)
        if natural * largest <= area.width:
            return [text], largest, ""
        if natural * (largest - 1.5) <= area.width and largest - 1.5 >= SMALLEST:
            return [text], int(area.width / natural * 10) / 10, ""
    sizes = [size for size in (largest, largest - 1, largest - 2) if size > SMALLEST]
    for size in (*sizes, SMALLEST):
        room = max(1, int(area.height / (size * LEADING)))
        lines = list(islice(broken(text, area.width, size), room + 1))
        if len(lines) <= room and not splits_a_figure(text, area.width, size):
            return lines, size, ""
    # It continues anyway, so this part may as well be easy to read.
    size = max(SMALLEST, largest - 1)
    kept = list(
        islice(broken(text, area.width, size), max(0, int(area.height / (size * LEADING)) - 1))
    )
    shown = "".join(kept)
    too_narrow = width_of(CONTINUES, size) > area.width
    if not kept or too_narrow or splits_a_figure(text[: len(shown) + 40], area.width, size):
        return [MOVED], SMALLEST, text
    return [*kept, CONTINUES], size, text[len(shown) :]
