"""Numbered options, of which the ones that apply are circled."""

from collections.abc import Callable, Iterable, Mapping

from incidents.catalogue import CATALOGUE
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.cell import Cell, Overflow, mark_changed
from projections.forms.entries import SUSPECTED, UNKNOWN, Entries
from projections.forms.page import Align, Page

Chosen = Callable[[Entries], dict[str, bool]]
"""The options to circle, each with whether it is only suspected."""

STATUS_WIDTH = 42


def options_in_line(
    blank: Blank, box: Box, options: Iterable[tuple[str, str]], gap: float, first: int = 1
) -> tuple[dict[str, Box], Box]:
    """Prints options side by side. Returns each one's ring, and the space that is left."""
    rings, end = {}, box.x + 11 - gap
    for number, (value, text) in enumerate(options, first):
        rings[value], end = blank.option(end + gap, box.middle, number, text)
    return rings, Box(end, box.y, box.right - end, box.height)


def circle(blank: Blank, box: Box, rings: Mapping[str, Box], chosen: Chosen, status: Box) -> None:
    """`status` says 未確認 or おそれ, which a ring alone could not."""
    cell = Cell("", status, Align.RIGHT, size=8)

    def fill(page: Page, entries: Entries) -> list[Overflow]:
        found = chosen(entries)
        for value, suspected in found.items():
            page.ring(rings[value], dashed=suspected)
        if entries.cell_changed():
            mark_changed(page, box)
        if found and not any(found.values()):
            return []
        if not all(found.values()):
            return cell.write(page, "破線はおそれ")
        return cell.write(page, SUSPECTED if found else UNKNOWN)

    blank.slot(fill)


def one_of(key: str) -> Chosen:
    def chosen(entries: Entries) -> dict[str, bool]:
        fact = entries.take(key)
        return {str(fact.value): fact.suspected} if fact else {}

    return chosen


def choice_row(blank: Blank, box: Box, key: str, gap: float) -> None:
    rings, _ = options_in_line(blank, box, CATALOGUE[key].choices.items(), gap)
    circle(blank, box, rings, one_of(key), box.columns(REST, STATUS_WIDTH)[1])
