"""A sheet's lines of text, before any of them is known to be a heading."""

from dataclasses import dataclass

from incidents.errors import TooLarge

MAX_BYTES = 10 * 2**20
MAX_ROWS = 50_000
MAX_COLUMNS = 256


@dataclass(frozen=True)
class Line:
    number: int
    """As the person sees it in their editor or spreadsheet."""
    cells: tuple[str, ...]
    merged: frozenset[int] = frozenset()
    """Columns that only repeat a cell merged down from above."""

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def own(self) -> list[str]:
        return [cell for index, cell in enumerate(self.cells) if cell and index not in self.merged]


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a text file."""
    lines: list[Line]


def check_row_count(count: int) -> None:
    if count > MAX_ROWS:
        raise TooLarge(f"行が多すぎます(上限は{MAX_ROWS:,}行)。")
