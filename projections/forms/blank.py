"""A blank form: its rules and wording, drawn once, and the places where each copy differs."""

import string
from collections.abc import Callable, Mapping, Sequence

from incidents.catalogue import CATALOGUE
from projections.forms.box import REST, Box
from projections.forms.cell import SIZE, Cell, Overflow, says_nothing
from projections.forms.entries import UNKNOWN, Entries
from projections.forms.font import width_of
from projections.forms.lettering import Lettering
from projections.forms.page import Align, Page

Wording = Callable[[Entries], str]
Slot = Callable[[Page, Entries], list[Overflow]]

# Nearly every copy prints these, so they belong to the stock that is cut from the font once.
_ON_EVERY_COPY = (
    string.digits
    + "abcdef"
    + " \u3000,.:/()-"
    + "未確認年月日時分第報人棟台機世帯㎡haあり"
    + "事案番号照合値該当基準火災・害等即令和版要領"
)


class Blank(Page):
    def __init__(self, size: tuple[float, float]) -> None:
        super().__init__(size, Lettering())
        self.lettering.runs(_ON_EVERY_COPY)
        self.foot = Page(size, self.lettering)
        """Fixed wording that is read after the table."""
        self._parts: list[str | Slot] = []
        self._catch_all: Slot | None = None

    def filled(self, entries: Entries) -> tuple[Page, list[Overflow]]:
        """A copy of the blank with a sheet's entries, in reading order, and what did not fit."""
        page = Page((self.width, self.height), Lettering(self.lettering))
        overflow: list[Overflow] = []
        catch_all_at = 0
        for part in self._parts:
            if isinstance(part, str):
                page.operators.append(part)
            elif part is self._catch_all:
                catch_all_at = len(page.operators)
            else:
                overflow += part(page, entries)
        page.operators += [*self.operators, *self.foot.operators]
        if self._catch_all:
            # Written last, since only now is it known which facts found no cell.
            aside = Page((self.width, self.height), page.lettering)
            overflow += self._catch_all(aside, entries)
            page.operators[catch_all_at:catch_all_at] = aside.operators
        return page, overflow

    def slot(self, slot: Slot) -> None:
        self._parts += ["\n".join(self.operators), slot]
        self.operators = []

    def cell(self, cell: Cell, wording: Wording) -> None:
        # Most cells of a first report are 未確認, and that looks the same on every copy.
        ready: dict[str, list[str]] = {}

        def fill(page: Page, entries: Entries) -> list[Overflow]:
            text, changed = wording(entries), entries.cell_changed()
            if not changed and text in ready:
                page.operators += ready[text]
                return []
            start = len(page.operators)
            overflow = cell.write(page, text, changed=changed)
            if not (changed or overflow) and says_nothing(text) and self.lettering.has(text):
                ready[text] = page.operators[start:]
            return overflow

        self.slot(fill)

    def fact(self, box: Box, key: str, align: Align = Align.LEFT) -> None:
        self.cell(Cell(CATALOGUE[key].label, box, align), lambda entries: entries.value(key))

    def optional(self, cell: Cell, key: str) -> None:
        """Left empty, rather than 未確認, when there is nothing to add."""
        self.cell(cell, lambda entries: entries.value(key) if entries.take(key) else "")

    def bracketed(self, box: Box, key: str, align: Align = Align.CENTRE) -> None:
        cell = Cell(CATALOGUE[key].label, box, align)
        self.cell(cell, lambda entries: f"({entries.value(key)})")

    def amount(self, box: Box, key: str) -> None:
        self.cell(Cell(CATALOGUE[key].label, box, Align.RIGHT), lambda entries: entries.amount(key))

    def number(self, box: Box, key: str) -> None:
        """A framed figure whose unit has a column of its own."""
        self.frame(box)
        spec = CATALOGUE[key]
        cell = Cell(f"{spec.label}({spec.unit})", box, Align.RIGHT)
        self.cell(cell, lambda entries: entries.number(key))

    def amounts(self, box: Box, label_width: float, rows: Mapping[str, str]) -> None:
        """Unruled lines of a label and a figure, from labels by key."""
        for row, (key, text) in zip(box.equal_rows(len(rows)), rows.items(), strict=True):
            label, value = row.columns(label_width, REST)
            self.label(label, text, align=Align.LEFT)
            self.amount(value, key)

    def titled(self, box: Box, title: str, width: float) -> Box:
        """Frames a heading and the space to its right, which it returns."""
        heading, rest = box.columns(width, REST)
        self.heading(heading, title)
        self.frame(rest)
        return rest

    def passage(
        self, box: Box, name: str, prose: Sequence[str], listed: Sequence[str] = ()
    ) -> None:
        """Free text from the `prose` facts, and any `listed` ones with their labels."""
        cell = Cell(name, box, top=box.height > 30)
        self.cell(
            cell, lambda entries: entries.passage(prose, listed, cell.line_width, SIZE) or UNKNOWN
        )

    def catch_all(self, box: Box, name: str, prose: Sequence[str], *, empty: str = "") -> None:
        """The free-text cell that also takes the remarks and every fact with no cell."""
        cell = Cell(name, box, top=True)

        def fill(page: Page, entries: Entries) -> list[Overflow]:
            listed = [key for key in entries.unplaced() if key not in prose]
            text = entries.passage(prose, listed, cell.line_width, SIZE)
            text = "\n".join(filter(None, (text, *entries.sheet.remarks)))
            return cell.write(page, text or empty, changed=entries.cell_changed())

        self._catch_all = fill
        self.slot(fill)

    def option(self, x: float, middle: float, number: int, text: str) -> tuple[Box, float]:
        """Prints 「1 建物」, and returns where its ring goes and where its text ends."""
        self.text(x + 6.5, middle, str(number), 9, Align.CENTRE)
        self.text(x + 15, middle, text, 9)
        return Box(x, middle - 6.5, 13, 13), x + 15 + width_of(text, 9)
