"""The rows under a heading row, without the titles, notes and blanks around them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from incidents.errors import InvalidInput
from intake.spreadsheet.formats import read_sheets
from intake.spreadsheet.headings import Column, Headings
from intake.spreadsheet.sheet import Line, Sheet, check_row_count

_LINES_ABOVE_HEADINGS = 200
_PROBLEMS_SHOWN = 50
_COMMENT = re.compile(r"※|[#＃](?![A-Z\d])|//")
_NOTE = re.compile(r"[*＊]|[(（]?(注|備考|出典)\d*[)）:：\s]|(以上|以下余白)$|[-=_\s]{3,}$")
_TOTAL = re.compile(r"(合計|総計|小計|計|total)", re.IGNORECASE)
_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|#{2,})")


class BadRows(InvalidInput):
    """Every problem of a file at once, each starting with its row."""

    def __init__(self, problems: Sequence[str]) -> None:
        self.problems = tuple(problems)
        lines = [f"{len(problems)}件の誤りがあるため、何も取り込んでいません。"]
        lines += problems[:_PROBLEMS_SHOWN]
        if len(problems) > _PROBLEMS_SHOWN:
            lines.append(f"ほか{len(problems) - _PROBLEMS_SHOWN}件")
        super().__init__("\n".join(lines))


@dataclass(frozen=True)
class Row:
    sheet: str
    """Empty for a text file."""
    number: int
    cells: dict[str, str]
    """By column key. A column that the sheet lacks is absent; an empty cell is ""."""
    merged: frozenset[str] = frozenset()
    """Keys whose cell is merged with the row above."""
    lone: bool = False
    """Only the table's first column is filled: perhaps a section title or a footnote."""
    damage: str = ""
    """Why its cells cannot be trusted, if so. Report it as the row's problem."""

    def __getitem__(self, key: str) -> str:
        return self.cells.get(key, "")

    @property
    def place(self) -> str:
        return _place(self.sheet, self.number)


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    unknown_headings: list[str] = field(default_factory=list)
    skipped_sheets: list[str] = field(default_factory=list)
    """Those with content but without the required headings."""


def read_table(data: bytes, columns: Sequence[Column]) -> Table:
    """The rows of every sheet that has the required headings, in order."""
    headings = Headings(columns)
    sheets = [sheet for sheet in read_sheets(data, headings) if sheet.lines]
    if not sheets:
        raise InvalidInput("ファイルが空です。")
    table = Table()
    for sheet in sheets:
        if not _read_sheet(sheet, headings, table):
            table.skipped_sheets.append(sheet.name)
        check_row_count(len(table.rows))
    if len(table.skipped_sheets) == len(sheets):
        lines = (line for sheet in sheets for line in sheet.lines[:_LINES_ABOVE_HEADINGS])
        missing = headings.missing(max(map(headings.locate, lines), key=len))
        names = "、".join(f"{c.key}({c.headings[0]})" if c.headings else c.key for c in missing)
        raise InvalidInput(f"見出しの行に必要な列がありません: {names}")
    if not table.rows:
        raise InvalidInput("見出しの下にデータの行がありません。")
    return table


def _read_sheet(sheet: Sheet, headings: Headings, table: Table) -> bool:
    start = _find_header(sheet.lines, headings)
    if start is None:
        return False
    header, first = start
    located = _columns(sheet, header, headings, table)
    titles = {line.cells for line in sheet.lines[:first] if line.number < header.number}
    for line in sheet.lines[first:]:
        if _is_header_again(line, located, headings):
            header, located = line, _columns(sheet, line, headings, table)
        elif line.own:
            row = _row(sheet, line, header, located)
            filled = {key for key, cell in row.cells.items() if cell}
            # A printed list repeats its title on each page.
            is_title = line.cells in titles and bool(headings.missing(filled))
            is_prose = len(filled) > 1 and any(
                headings.columns[key].prose and row[key] == line.own[0] for key in filled
            )
            if filled - row.merged and not is_title and (is_prose or not _is_note(line)):
                table.rows.append(row)
    return True


def _find_header(lines: list[Line], headings: Headings) -> tuple[Line, int] | None:
    """The heading row, and the index of the line after it. Headings may take two rows."""
    for index, line in enumerate(lines[:_LINES_ABOVE_HEADINGS]):
        located = headings.locate(line)
        below = lines[index + 1] if index + 1 < len(lines) else None
        if located and below and (stacked := _stacked(line, below, located, headings)):
            return stacked, index + 2
        if located and not headings.missing(located):
            return line, index + 1
    return None


def _stacked(
    upper: Line, lower: Line, located: dict[str, list[int]], headings: Headings
) -> Line | None:
    required = [at[0] for key, at in located.items() if headings.columns[key].required]
    if not required or any(lower.cell(i) not in ("", upper.cell(i)) for i in required):
        return None
    cells, group = [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        group = upper.cell(index) or group
        sub = lower.cell(index)
        names = (f"{group} {sub}", sub) if sub and sub != group else ()
        known = (name for name in names if headings.count(Line(0, (name,))))
        cells.append(next(known, upper.cell(index) or sub))
    stacked = Line(upper.number, tuple(cells))
    both = headings.locate(stacked)
    return stacked if len(both) > len(located) and not headings.missing(both) else None


def _is_header_again(line: Line, located: dict[str, list[int]], headings: Headings) -> bool:
    """Printed lists repeat their headings on each page, and pasted ones may reorder them."""
    key = next((key for key in located if headings.columns[key].required), next(iter(located)))
    if not headings.count(Line(0, (line.cell(located[key][0]),))):
        return False
    again = headings.locate(line)
    return len(again) >= min(2, len(located)) and not headings.missing(again)


def _columns(sheet: Sheet, header: Line, headings: Headings, table: Table) -> dict[str, list[int]]:
    located = headings.locate(header)
    for key, places in located.items():
        if len(places) > 1 and not headings.columns[key].repeats:
            place, name = _place(sheet.name, header.number), header.cells[places[0]]
            raise InvalidInput(f"{place}: 「{name}」の列が{len(places)}つあります。")
    used = {index for places in located.values() for index in places}
    for index, cell in enumerate(header.cells):
        if cell and index not in used and cell not in table.unknown_headings:
            table.unknown_headings.append(cell)
    return located


def _is_note(line: Line) -> bool:
    first, *others = line.own
    if _COMMENT.match(first) and (not others or line.cells[0] == first):
        return True
    if _TOTAL.fullmatch(first):
        return all(re.fullmatch(r"[\d,.]+\D{0,3}", cell) for cell in others)
    return not others and bool(_NOTE.match(first))


def _row(sheet: Sheet, line: Line, header: Line, located: dict[str, list[int]]) -> Row:
    cells = {key: "\n".join(filter(None, map(line.cell, at))) for key, at in located.items()}
    damage = ""
    if any(line.cells[len(header.cells) :]):
        damage = "見出しより列が多い行です。値に区切り文字(カンマなど)が入っていませんか。"
    elif error := next(filter(_EXCEL_ERROR.fullmatch, cells.values()), None):
        damage = f"値が計算されていないセル({error})があります。"
    elif any("\ufffd" in cell for cell in cells.values()):
        damage = "文字化けしたセルがあります。"
    first = next(index for index, cell in enumerate(header.cells) if cell)
    return Row(
        sheet.name,
        line.number,
        cells,
        merged=frozenset(key for key, at in located.items() if line.merged.issuperset(at)),
        lone=line.own == [line.cell(first)],
        damage=damage,
    )


def _place(sheet: str, number: int) -> str:
    return f"シート「{sheet}」{number}行目" if sheet else f"{number}行目"
