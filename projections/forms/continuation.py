"""続紙: further pages for what did not fit in its cell."""

from collections.abc import Sequence

from projections.forms.box import Box
from projections.forms.cell import SIZE, Overflow
from projections.forms.entries import CHANGED
from projections.forms.lettering import Lettering
from projections.forms.margins import MARGIN
from projections.forms.page import LEADING, PORTRAIT, Align, Page
from projections.forms.sheet import Sheet
from projections.forms.wrapping import wrap

_BODY = Box(MARGIN, 90, PORTRAIT[0] - 2 * MARGIN, 698)
_HEADING, _PADDING, _LINE = 18, 5, SIZE * LEADING


def continuation_pages(
    sheet: Sheet, overflow: Sequence[Overflow], lettering: Lettering
) -> list[Page]:
    pages: list[Page] = []
    y = _BODY.bottom
    for part in overflow:
        lines = wrap(part.text, _BODY.width - 2 * _PADDING, SIZE)
        heading = CHANGED * part.changed + part.heading
        while lines:
            room = int((_BODY.bottom - y - _HEADING - 2 * _PADDING) / _LINE)
            if room < min(len(lines), 3):
                pages.append(_new_page(sheet, lettering))
                y = _BODY.y
                continue
            y = _section(pages[-1], y, heading, lines[:room])
            lines, heading = lines[room:], heading.removesuffix("(続き)") + "(続き)"
    return pages


def _new_page(sheet: Sheet, lettering: Lettering) -> Page:
    page = Page(PORTRAIT, lettering)
    page.text(_BODY.x, 76, f"{sheet.form.label} 続紙", 12)
    page.text(_BODY.right, 76, f"第{sheet.number}報", 12, Align.RIGHT)
    return page


def _section(page: Page, y: float, heading: str, lines: Sequence[str]) -> float:
    title = Box(_BODY.x, y, _BODY.width, _HEADING)
    body = Box(_BODY.x, title.bottom, _BODY.width, len(lines) * _LINE + 2 * _PADDING)
    page.frame(title)
    page.label(title, heading, align=Align.LEFT)
    page.frame(body)
    page.lines(body.inset(_PADDING, _PADDING), lines, SIZE, Align.LEFT, top=True)
    return body.bottom + 8
