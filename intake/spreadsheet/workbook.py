"""Excel workbooks. Hidden sheets are left out."""

import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple

from incidents.errors import InvalidInput, SokuhoError, TooLarge
from intake.spreadsheet.cells import as_text
from intake.spreadsheet.sheet import MAX_COLUMNS, Line, Sheet, check_row_count

MAX_EXPANDED_BYTES = 50 * 2**20
_LAST_EXCEL_ROW = 2**20
_MAX_MERGED_ROWS = 1_000_000
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+):[A-Z]+(\d+)"')
_UNCOMPUTED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?: s="\d+")?(?: t="n")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            _check(archive)
            warnings.filterwarnings("ignore", module="openpyxl")  # Styles that it cannot keep.
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            try:
                return [_sheet(s, archive) for s in book.worksheets if s.sheet_state == "visible"]
            finally:
                book.close()
    except SokuhoError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise.
        raise InvalidInput(
            "Excel のファイルとして読めません。壊れているか、途中で切れています。"
        ) from None


def _check(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_EXPANDED_BYTES:
        raise TooLarge(f"展開すると大きすぎます(上限は{MAX_EXPANDED_BYTES >> 20}MB)。")
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in archive.namelist()):
        raise InvalidInput(
            "Excel ブック(.xlsx)ではありません。ZIP、Word、.ods、.xlsb は読めないので、"
            ".xlsx か CSV で保存し直してください。"
        )


def _sheet(sheet: Any, archive: zipfile.ZipFile) -> Sheet:
    sheet.reset_dimensions()  # Some programs state the wrong size.
    grid: dict[int, dict[int, str]] = {}
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if number > _LAST_EXCEL_ROW:
            raise ValueError("row number out of range")
        cells = {i: text for i, v in enumerate(values[:MAX_COLUMNS]) if (text := as_text(v))}
        if cells:
            grid[number] = cells
            check_row_count(len(grid))
    # The streaming reader, which keeps memory bounded, shows neither merges nor formulas.
    xml = archive.read(sheet._worksheet_path)
    _mark_uncomputed(grid, xml)
    merged = _fill_merged(grid, xml)
    width = min(MAX_COLUMNS, max((max(cells) + 1 for cells in grid.values()), default=0))
    lines = [
        Line(n, tuple(grid[n].get(i, "") for i in range(width)), frozenset(merged.get(n, ())))
        for n in sorted(grid)
    ]
    return Sheet(sheet.title, lines)


def _mark_uncomputed(grid: dict[int, dict[int, str]], xml: bytes) -> None:
    """A formula that was saved without its value must not pass for an empty cell."""
    for reference, formula in _UNCOMPUTED.findall(xml):
        row, column = coordinate_to_tuple(reference.decode())
        literal = re.fullmatch(r'"([^"&]*)"', formula.decode().replace("&quot;", '"'))
        grid.setdefault(row, {})[column - 1] = literal[1] if literal else "#VALUE!"
    check_row_count(len(grid))


def _fill_merged(grid: dict[int, dict[int, str]], xml: bytes) -> dict[int, set[int]]:
    """A cell merged downwards belongs to each row that it spans."""
    filled: dict[int, set[int]] = {}
    last, spanned = max(grid, default=0), 0
    for corner, bottom in _MERGED.findall(xml):
        top, column = coordinate_to_tuple(corner.decode())
        if value := grid.get(top, {}).get(column - 1):
            below = range(top + 1, min(int(bottom), last) + 1)
            if (spanned := spanned + len(below)) > _MAX_MERGED_ROWS:
                raise TooLarge("結合されたセルが多すぎます。")
            for number in filter(grid.__contains__, below):
                grid[number][column - 1] = value
                filled.setdefault(number, set()).add(column - 1)
    return filled
