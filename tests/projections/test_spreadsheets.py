import csv
import io
import zipfile
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook

from projections import spreadsheets
from projections.spreadsheets import MAX_CELL_LENGTH, Worksheet, to_csv, to_xlsx

FORMULAS = ["=1+1", "+81", "-2+3", "@SUM(A1)", " =1+1", "\t=1", "＝1+1", "\r=1+1"]
NOON = datetime(2026, 3, 10, 3, 0, tzinfo=UTC)


def csv_rows(*rows):
    data = to_csv(["見出し"], rows)
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))[1:]


def xlsx_cells(*row):
    return load_workbook(io.BytesIO(to_xlsx(Worksheet("表", ["見出し"], [row])))).active[2]


@pytest.mark.parametrize("text", FORMULAS)
def test_a_formula_typed_by_a_user_stays_text(text):
    assert csv_rows([text]) == [["'" + text.replace("\r", "\n")]]
    (cell,) = xlsx_cells(text)
    assert (cell.data_type, cell.value) == ("s", text.replace("\r", "\n"))


def test_headings_and_notes_are_never_formulas_either():
    data = to_xlsx(Worksheet("=a/b[1]", ["=A1"], [["#N/A"]], notes=["=B1"]))
    xml = zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in xml
    sheet = load_workbook(io.BytesIO(data)).active
    assert sheet.title == "=a_b_1_"
    assert [(row[0].value, row[0].data_type) for row in sheet.rows if row[0].value] == [
        ("=B1", "s"),
        ("=A1", "s"),
        ("#N/A", "s"),
    ]


def test_codes_keep_their_zeros_while_numbers_and_times_stay_what_they_are():
    row = ("030007", "3-3", "久慈市", 12, -1.5, None, NOON)
    assert csv_rows(row) == [
        ["030007\t", "3-3\t", "久慈市", "12", "-1.5", "", "2026/03/10 12:00:00"]
    ]
    noon_in_japan = NOON.replace(hour=12, tzinfo=None)
    assert [cell.value for cell in xlsx_cells(*row)] == [*row[:-1], noon_in_japan]


def test_control_characters_and_broken_text_are_harmless():
    text, clean = 'a\x00\x1b[2J\ud800,"b"\r\nc', 'a\ufffd\ufffd[2J\ufffd,"b"\nc'
    assert csv_rows([text]) == [[clean]]
    assert xlsx_cells(text)[0].value == clean


def test_text_past_excels_limit_is_cut_visibly():
    value = xlsx_cells("𠮷" * MAX_CELL_LENGTH)[0].value
    assert value.endswith("…(以下省略)")
    assert len(value.encode("utf-16-le")) <= 2 * MAX_CELL_LENGTH


def test_more_rows_than_excel_opens_are_refused(monkeypatch):
    monkeypatch.setattr(spreadsheets, "MAX_ROWS", 3)
    with pytest.raises(spreadsheets.TooLarge):
        to_xlsx(Worksheet("表", ["n"], [[1], [2], [3]]))
