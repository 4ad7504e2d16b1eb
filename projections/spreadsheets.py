"""Tables as XLSX and CSV in which users' text stays text, never a formula or a date."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

from incidents.errors import TooLarge
from incidents.times import JST

if TYPE_CHECKING:
    from openpyxl import Workbook

Cell = str | int | float | datetime | None
"""None is an empty cell, and a time is shown in JST."""

# Excel's own limits.
MAX_ROWS, MAX_CELL_LENGTH, _MAX_NAME_LENGTH = 1_048_576, 32_767, 31
_CUT = "…(以下省略)"

_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_ESCAPE_LIKE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_A_NAME = re.compile(r"[\\/?*:\[\]'\s]")
_NUMBER_LIKE = re.compile(r"[\s($¥\\.]*\d[\d\s.,:/%)eE+年月日時分秒-]*")


@dataclass(frozen=True)
class Worksheet:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    notes: Sequence[str] = ()
    """Lines above the table, such as a title and the time of writing."""
    widths: Sequence[float] = ()
    """In half-width characters. By default they follow the header."""


def to_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with the BOM without which Japanese Excel reads it as Shift_JIS."""
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue().encode("utf-8-sig")


def to_xlsx(*sheets: Worksheet) -> bytes:
    from openpyxl import Workbook

    workbook, out = Workbook(write_only=True), io.BytesIO()
    try:
        for sheet in sheets:
            _add(workbook, sheet)
    finally:
        # Saving is also what removes the sheets' temporary files.
        workbook.save(out)
    return out.getvalue()


def _add(workbook: "Workbook", sheet: Worksheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    name = _NOT_IN_A_NAME.sub("_", _storable(sheet.name))[: _MAX_NAME_LENGTH - 2] or "表"
    page = workbook.create_sheet(name)
    widths = sheet.widths or [max(12, 2 * len(title) + 2) for title in sheet.header]
    for column, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width
    above = len(sheet.notes) + 1 if sheet.notes else 0
    page.freeze_panes = f"A{above + 2}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
    wrapped, bold = Alignment(wrap_text=True), Font(bold=True)

    def cell(value: Cell, *, wrap: bool = True, heading: bool = False) -> object:
        if isinstance(value, datetime):
            made = WriteOnlyCell(page, value.astimezone(JST).replace(tzinfo=None))
            made.number_format = "yyyy/mm/dd hh:mm"
            return made
        if not isinstance(value, str):
            return value
        made = WriteOnlyCell(page, _ESCAPE_LIKE.sub("_x005F_", _storable(value)))
        # The text format keeps it text even after somebody edits the cell.
        made.data_type, made.number_format = "s", "@" if len(value) < 256 else "General"
        if _starts_a_formula(value):
            made.quotePrefix = True
        if wrap and (len(value) > 20 or "\n" in value):
            made.alignment = wrapped
        if heading:
            made.font, made.fill = bold, PatternFill("solid", fgColor="E8E8E8")
        return made

    for note in sheet.notes:
        page.append([cell(note, wrap=False)])
    if sheet.notes:
        page.append([])
    page.append([cell(title, heading=True) for title in sheet.header])
    for number, row in enumerate(sheet.rows, above + 2):
        if number > MAX_ROWS:
            raise TooLarge(f"表が大きすぎます(上限{MAX_ROWS:,}行)。範囲を絞ってください。")
        page.append([cell(value) for value in row])


def _csv_cell(value: Cell) -> str | int | float | None:
    if isinstance(value, datetime):
        return f"{value.astimezone(JST):%Y/%m/%d %H:%M:%S}"
    if not isinstance(value, str):
        return value
    text = _storable(value)
    if _starts_a_formula(text):
        return f"'{text}"
    # A trailing tab stops Excel from reading 030007 as 30007, or the clause 3-3 as 3月3日.
    return f"{text}\t" if _NUMBER_LIKE.fullmatch(unicodedata.normalize("NFKC", text)) else text


def _starts_a_formula(text: str) -> bool:
    # Japanese Excel takes the full-width signs too.
    first = unicodedata.normalize("NFKC", text.lstrip()[:1])
    return text[:1] in ("\t", "\n") or first in ("=", "+", "-", "−", "@")


def _storable(text: str) -> str:
    clean = _UNSTORABLE.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))
    # Excel counts UTF-16 units.
    units = clean.encode("utf-16-le")
    if len(units) <= 2 * (MAX_CELL_LENGTH - 1):
        return clean
    return units[: 2 * (MAX_CELL_LENGTH - len(_CUT) - 1)].decode("utf-16-le", "ignore") + _CUT
