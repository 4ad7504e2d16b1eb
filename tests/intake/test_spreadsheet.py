import io
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.errors import InvalidInput
from intake.spreadsheet import MAX_BYTES, Column, read_table
from intake.spreadsheet.workbook import MAX_EXPANDED_BYTES

COLUMNS = [
    Column("no", ("番号",), required=True),
    Column("text", ("内容", "付与内容"), required=True),
    Column("at", ("時刻",)),
]
CLEAN = "番号,内容\n1,久慈市で火災\n2,鎮火\n"


def cells(data):
    data = data.encode() if isinstance(data, str) else data
    return [tuple(row.cells.values()) for row in read_table(data, COLUMNS).rows]


def workbook(*sheets, merge=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"表{number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for span in merge:
            sheet.merge_cells(span)
    book.save(file := io.BytesIO())
    return file.getvalue()


def archive(name, size):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr(name, bytes(size))
    return file.getvalue()


ENCODINGS = "utf-8-sig cp932 euc_jp iso2022_jp utf-16 utf-16-le utf-16-be utf-32"
LAYOUTS = [
    *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")),
    *(CLEAN.replace(",", mark) for mark in (";", "\t", " , ", "，")),
    "sep=;\r\n" + CLEAN.replace(",", ";"),
    "一覧表, 令和8年, 総務課\n\n" + CLEAN + "※ 注意,書き\n合計,2\n以上\n\x1a",
    ",番　号,,内容（必須）\n,1,,久慈市で火災\n,,,\n,番　号,,内容（必須）\n,2,,鎮火",
    'ＮＯ．,Text\n="1","\u200b久慈市て\u3099火災\u3000"\n"=""2""",鎮火',
]


@pytest.mark.parametrize(
    "data", [*map(CLEAN.encode, ENCODINGS.split()), *LAYOUTS], ids=lambda _: ""
)
def test_a_table_reads_the_same_however_it_was_saved(data):
    assert cells(data) == [("1", "久慈市で火災"), ("2", "鎮火")]


def test_rows_keep_the_numbers_that_people_see():
    rows = read_table('表題\n\n番号,内容\n1,"二\r\n行"\n\n2,a,b\n'.encode(), COLUMNS).rows
    assert [(row.place, row["text"], bool(row.damage)) for row in rows] == [
        ("4行目", "二\n行", False),
        ("7行目", "a", True),
    ]


def test_excel_values_become_what_the_cell_shows():
    shown = {
        time(8, 59, 59, 999000): "09:00",
        time(9, 0, 30): "09:00:30",
        timedelta(hours=25, minutes=30): "25:30",
        datetime.fromisoformat("2026-09-01T09:05"): "2026-09-01 09:05",
        30007.0: "30007",
        '="0123"': "0123",
    }
    data = workbook([["番号", "内容"], *([1, value] for value in shown)])
    assert [text for _, text in cells(data)] == list(shown.values())


def test_a_formula_with_no_saved_value_is_not_an_empty_cell():
    (row,) = read_table(workbook([["番号", "内容"], [1, "=A2&A1"]]), COLUMNS).rows
    assert "計算されていない" in row.damage


def test_merged_cells_fill_down_and_headings_may_take_two_rows():
    rows = [["表題"], ["番号", "付与"], [None, "時刻", "内容"], [1, "09:00", "a"], [2, None, "b"]]
    data = workbook(rows, merge=["A1:C1", "A2:A3", "B2:C2", "B4:B5"])
    assert cells(data) == [("1", "09:00", "a"), ("2", "09:00", "b")]


def test_every_visible_sheet_with_the_headings_is_read():
    sheets = [[["表紙"]], [["番号", "内容"], [1, "a"]], [[], ["内容", "番号"], ["b", 2]]]
    table = read_table(workbook(*sheets, [["番号", "内容"], [9, "旧"]], hidden=[3]), COLUMNS)
    assert [(row.place, row["no"]) for row in table.rows] == [
        ("シート「表1」2行目", "1"),
        ("シート「表2」3行目", "2"),
    ]
    assert table.skipped_sheets == ["表0"]


BAD = {
    "空です": lambda: b"\xef\xbb\xbf\n",
    "データの行": lambda: "番号,内容\n",
    r"text\(内容\)": lambda: "番号,時刻\n1,2\n",
    "列が2つ": lambda: "番号,内容,内容\n1,a,b\n",
    "3行目: 引用符": lambda: '番号,内容\n1,a\n2,"途中',
    "3行目に読めない文字": lambda: CLEAN.encode()[:-2],
    "判別できません": lambda: "no,text\n1,ｶｼｼﾝ".encode("cp932"),
    r"\.xls": lambda: b"\xd0\xcf\x11\xe0" + bytes(500),
    "パスワード": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "PDF": lambda: b"%PDF-1.7",
    "途中で切れて": lambda: workbook([["番号"]])[:900],
    "ではありません": lambda: archive("content.xml", 1),
    "展開すると": lambda: archive("xl/workbook.xml", MAX_EXPANDED_BYTES + 1),
    "10MB": lambda: bytes(MAX_BYTES + 1),
    "行が多すぎ": lambda: CLEAN + "1,a\n" * 50_000,
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_is_refused_with_its_cause(cause):
    with pytest.raises(InvalidInput, match=cause):
        cells(BAD[cause]())


@given(st.binary(max_size=40), st.sampled_from([b"", CLEAN.encode(), b"PK\x03\x04", b"\xff\xfe"]))
def test_any_bytes_give_rows_or_a_clear_refusal(noise, start):
    try:
        assert cells(start + noise)
    except InvalidInput as refusal:
        assert str(refusal)
