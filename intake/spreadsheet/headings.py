"""Telling which column is which."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from intake.spreadsheet.sheet import Line

_LONGEST_HEADING = 80
_REMARK = re.compile(r"[(\[【〔].*?[)\]】〕]|※.+", re.DOTALL)
_NOT_A_LETTER = re.compile(r"[\W_]")


@dataclass(frozen=True)
class Column:
    key: str
    headings: tuple[str, ...] = ()
    """Other names for it, best first. Width, case, spaces and punctuation are ignored."""
    required: bool = False
    pattern: str = ""
    """A regular expression, searched for in a heading that is none of the names."""
    repeats: bool = False
    """Several columns (メール1, メール2) are read as one, joined by line breaks."""
    prose: bool = False
    """Free text, which may start with ※ or # without making its row a note."""


class Headings:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = {column.key: column for column in columns}
        self._names = {
            _fold(name): (column.key, rank)
            for column in columns
            for rank, name in enumerate((column.key, *column.headings))
        }

    def count(self, line: Line) -> int:
        return len(self.locate(line))

    def locate(self, line: Line) -> dict[str, list[int]]:
        """Where each known column is. Of two names for one column, the better one wins."""
        found: dict[str, list[tuple[int, int]]] = {}
        for index, cell in enumerate(line.cells):
            if match := self._match(cell):
                found.setdefault(match[0], []).append((match[1], index))
        return {
            key: [i for rank, i in places if self.columns[key].repeats or rank == min(places)[0]]
            for key, places in found.items()
        }

    def missing(self, located: Collection[str]) -> list[Column]:
        return [c for c in self.columns.values() if c.required and c.key not in located]

    def _match(self, cell: str) -> tuple[str, int] | None:
        if not cell or len(cell) > _LONGEST_HEADING or "@" in cell:
            return None
        whole = _fold(cell)
        if whole in self._names:
            return self._names[whole]
        worse = len(self._names)
        for column in self.columns.values():
            if column.pattern and re.search(column.pattern, whole):
                return column.key, worse
        bare = _fold(_REMARK.sub("", unicodedata.normalize("NFKC", cell)))
        if found := self._names.get(bare):
            return found[0], worse + found[1]
        found = self._names.get(bare.rstrip("0123456789"))
        return found if found and self.columns[found[0]].repeats else None


def _fold(heading: str) -> str:
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKC", heading).casefold())
