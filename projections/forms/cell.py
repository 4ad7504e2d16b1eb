"""Text fitted into a cell: a little smaller if need be, and otherwise continued on the 続紙."""

import re
from dataclasses import dataclass
from itertools import islice

from projections.forms.box import Box
from projections.forms.entries import CHANGED, SUSPECTED, UNKNOWN
from projections.forms.font import printable, width_of
from projections.forms.page import HEAVY, LEADING, Align, Page
from projections.forms.wrapping import broken, splits_a_figure

SIZE = 9.5
SMALLEST = 7
PADDING = 4
CONTINUES = "(続紙へ続く)"
IN_FULL = "(全文は続紙)"
MOVED = "続紙参照"

_UNKNOWN_SIZE = 8  # Smaller, so that what is known stands out.
_ONLY_UNKNOWN = re.compile(rf"\(?{UNKNOWN}( (人|棟|台|機|台・機|件|世帯|団体|㎡|ha))?\)?")
_MARK_ROOM = 6
_LOW_CELL = 19
_WORTH_CONTINUING = 3  # With fewer lines shown, the 続紙 repeats them: half a name is no use.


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
        # The heavy frame of a change must not touch a figure.
        clearance = 2 if changed else 0.5 if self.box.height < _LOW_CELL else 1.5
        area = self.box.inset(PADDING, 3 if self.top else clearance)
        if changed and CHANGED in text:  # A passage marks each of its changed lines itself.
            page.frame(self.box.inset(1, 1), HEAVY)
        elif changed:
            mark_changed(page, self.box)
            area = Box(area.x + _MARK_ROOM, area.y, area.width - _MARK_ROOM, area.height)
        text = printable(text)
        largest = min(self.size, _UNKNOWN_SIZE) if says_nothing(text) else self.size
        lines, size, rest = _fitted(text, area, largest)
        page.lines(area, [line.rstrip() for line in lines], size, self.align, top=self.top)
        if not rest:
            return []
        return [Overflow(self.name + ("" if rest == text else "(続き)"), rest, changed)]


def says_nothing(text: str) -> bool:
    return not text or _ONLY_UNKNOWN.fullmatch(text) is not None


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
        room = max(1, _room(area, size))
        lines = list(islice(broken(text, area.width, size), room + 1))
        if len(lines) <= room and not splits_a_figure(text, area.width, size):
            return lines, size, ""
    # It continues anyway, so this part may as well be easy to read.
    return _beginning(text, area, max(SMALLEST, largest - 1))


def _beginning(text: str, area: Box, size: float) -> tuple[list[str], float, str]:
    kept = list(islice(broken(text, area.width, size), max(0, _room(area, size) - 1)))
    cut = sum(map(len, kept))
    if text.startswith(SUSPECTED, cut) and kept:  # A figure must not lose its おそれ.
        cut -= len(kept.pop())
    too_narrow = width_of(CONTINUES, size) > area.width
    if not kept or too_narrow or splits_a_figure(text[: cut + 40], area.width, size):
        return [MOVED], SMALLEST, text
    if len(kept) < _WORTH_CONTINUING:
        return [*kept, IN_FULL], size, text
    return [*kept, CONTINUES], size, text[cut:]


def _room(area: Box, size: float) -> int:
    """How many lines fit; the last needs no gap below it."""
    return int((area.height - size) / (size * LEADING) + 1)
