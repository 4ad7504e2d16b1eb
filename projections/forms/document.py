"""A plain flowing A4 document, for the PDFs that are not official forms.

    document = Document("訓練の振り返り", mode=Mode.DRILL)
    document.heading("報告の一覧")
    document.table(["時刻", "内容"], [["9時00分", "地震発生"]], widths=[1, 5])
    pdf = document.to_bytes()

Any text is safe to pass, and the same calls always give the same bytes.
"""

from collections.abc import Collection, Iterable, Sequence

from incidents.terms import Mode
from projections.forms.box import Box
from projections.forms.font import FONT, one_line, width_of
from projections.forms.lettering import Lettering
from projections.forms.margins import MARGIN, stamp_mode
from projections.forms.page import LANDSCAPE, LEADING, PORTRAIT, Align, Page, Paint
from projections.forms.pdf import to_pdf
from projections.forms.wrapping import wrap

__all__ = ["FONT", "Document"]

_TOP, _BOTTOM, _GAP, _PADDING = 54, 46, 6, 3.5
_HEADING_SIZES = {1: 16, 2: 12, 3: 10.5}
_KEPT_WITH_HEADING = 48

_Row = list[list[str]]


class Document:
    def __init__(self, title: str, *, landscape: bool = False, mode: Mode = Mode.LIVE) -> None:
        """The title goes in each page's footer; print it with `heading` where it is wanted."""
        self._title, self._mode = title, mode
        self._size = LANDSCAPE if landscape else PORTRAIT
        self._lettering = Lettering()
        self._pages = [Page(self._size, self._lettering)]
        self._y: float = _TOP
        self._break_wanted = False
        self.width = self._size[0] - 2 * MARGIN
        self._page_room = self._size[1] - _TOP - _BOTTOM

    def heading(self, text: str, level: int = 1) -> None:
        size = _HEADING_SIZES[level]
        self.space(_GAP if self._y > _TOP else 0)
        self._make_room(size * LEADING + _KEPT_WITH_HEADING)
        self.paragraph(text, size)

    def paragraph(self, text: str, size: float = 10, align: Align = Align.LEFT) -> None:
        for line in wrap(text, self.width, size):
            box = self._take(size * (LEADING + 0.15))
            self._pages[-1].lines(box, [line], size, align)
        self.space(_GAP)

    def table(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[str]],
        *,
        widths: Sequence[float] = (),
        right: Collection[int] = (),
        size: float = 9,
    ) -> None:
        """`header` may be empty, `widths` are proportions, and `right` columns align right."""
        body = list(rows)
        shares = widths or [1] * max(map(len, (header, *body)))
        columns = [self.width * share / sum(shares) for share in shares]

        def wrapped(cells: Sequence[str]) -> _Row:
            padded = [*cells, *[""] * (len(columns) - len(cells))]
            return [wrap(c, w - 2 * _PADDING, size) for c, w in zip(padded, columns, strict=True)]

        titles = wrapped(header) if header else []
        titles_height = _height(titles, size) if titles else 0
        if titles_height > self._page_room / 2:  # Too tall to repeat: it becomes a first row.
            body, titles, titles_height = [header, *body], [], 0
        titled: Page | None = None
        for row in map(wrapped, body or [[]]):
            while any(row):
                # A row moves whole to the next page, unless it is taller than any page.
                whole = _height(row, size)
                least = whole if whole + titles_height <= self._page_room else _height([[""]], size)
                self._make_room(least + (0 if titled is self._pages[-1] else titles_height))
                if titles and titled is not self._pages[-1]:
                    self._row(titles, columns, size, None)
                titled = self._pages[-1]
                count = max(1, int((self._room - 2 * _PADDING) / (size * LEADING) + 1e-6))
                self._row([cell[:count] for cell in row], columns, size, right)
                row = [cell[count:] for cell in row]
        self.space(_GAP * 1.5)

    def chart(self, height: float, paint: Paint) -> None:
        """Reserves an area for `paint(canvas, width, height)`; the canvas's font is `FONT`."""
        box = self._take(min(height, self._page_room))
        self._pages[-1].charts.append((box, paint))
        self.space(_GAP)

    def space(self, height: float) -> None:
        self._y += height

    def page_break(self) -> None:
        """What follows starts a page. It never leaves an empty one."""
        self._break_wanted = self._y > _TOP

    def to_bytes(self) -> bytes:
        finished = []
        for number, body in enumerate(self._pages, 1):
            page = Page(self._size, self._lettering)
            stamp_mode(page, self._mode)
            page.operators += body.operators
            page.charts = body.charts
            y = page.height - 28
            page.text(MARGIN, y, self._footer_title(), 8)
            page.text(page.width - MARGIN, y, f"{number}/{len(self._pages)}", 8, Align.RIGHT)
            finished.append(page)
        return to_pdf(finished, self._title)

    def _footer_title(self) -> str:
        title, room = one_line(self._title), self.width - 60
        return title if width_of(title, 8) <= room else wrap(title, room, 8)[0] + "…"

    @property
    def _room(self) -> float:
        return _TOP + self._page_room - self._y

    def _make_room(self, height: float) -> None:
        if self._break_wanted or (height > self._room + 1e-6 and self._y > _TOP):
            self._pages.append(Page(self._size, self._lettering))
            self._y, self._break_wanted = _TOP, False

    def _take(self, height: float) -> Box:
        self._make_room(height)
        self._y += height
        return Box(MARGIN, self._y - height, self.width, height)

    def _row(
        self, row: _Row, columns: Sequence[float], size: float, right: Collection[int] | None
    ) -> None:
        """`right` is None for the header."""
        boxes = self._take(_height(row, size)).columns(*columns)
        page = self._pages[-1]
        for number, (box, lines) in enumerate(zip(boxes, row, strict=True)):
            if right is None:
                page.shade(box)
            page.frame(box)
            align = (
                Align.CENTRE if right is None else Align.RIGHT if number in right else Align.LEFT
            )
            page.lines(box.inset(_PADDING, _PADDING), lines, size, align, top=True)


def _height(row: _Row, size: float) -> float:
    return max(map(len, row)) * size * LEADING + 2 * _PADDING
