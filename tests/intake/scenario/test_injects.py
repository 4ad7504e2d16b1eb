import io
from datetime import datetime, time

import openpyxl
import pytest

from incidents.drills.script import Script, Trigger
from incidents.errors import InvalidInput, TooLarge
from incidents.terms import Form
from intake.scenario.expectations import read_trigger
from intake.scenario.injects import MAX_INJECTS, read_injects
from intake.spreadsheet import BadRows
from tests.support.drills import table


def times(*cells):
    injects, _ = read_injects(table(*(f"{cell},x" for cell in cells), headings="付与時刻,付与内容"))
    return [inject.when for inject in injects]


@pytest.mark.parametrize(
    "cell",
    [
        "13時30分", "１３時３０分", "13:30", "13：30", "13:30:00", "1330", "13時半", "午後1時30分",
        "1:30 PM", "0.5625", "十三時三十分", "13時30分頃", "13:30～", "13:30~13:40", "13 時 30 分",
        "2026/9/1 13:30", "9月1日(火) 13時30分", "2026-09-01T13:30:00", "1899/12/30 13:30",
        "46266.5625", "令和8年9月1日 13:30", "1900/1/0 13:30",
    ],
)  # fmt: skip
def test_a_time_is_read_however_it_is_written(cell):
    assert times(cell) == ["13:30"]


@pytest.mark.parametrize(
    "cell", ["9時70分", "9.30", "9", "あとで", "発災10分後", "48:00", "2/30 9:00"]
)
def test_what_is_not_plainly_a_time_is_refused_with_its_row(cell):
    with pytest.raises(BadRows, match=f"3行目: 付与時刻「{cell}」"):
        times("9:00", cell)


@pytest.mark.parametrize(
    ("cells", "read"),
    [
        (["23:50", "0:10"], ["23:50", "2日目 00:10"]),
        (["23:50", "24:10", "0:20"], ["23:50", "2日目 00:10", "2日目 00:20"]),
        (["23:30", "0:10", "23:40"], ["23:30", "2日目 00:10", "23:40"]),
        (["9:00", "17:00", "9:05"], ["09:00", "17:00", "09:05"]),
        (["9:00", "22:00"], ["09:00", "22:00"]),
        (["17:00", "翌9:00", "9:30"], ["17:00", "2日目 09:00", "2日目 09:30"]),
        (["9/1 9:00", "9/2 9:00"], ["09:00", "2日目 09:00"]),
        (["12/31 23:00", "1/1 0:30"], ["23:00", "2日目 00:30"]),
        (["9:00", "〃", "随時", ""], ["09:00", "09:00", "随時", "随時"]),
    ],
)
def test_each_time_falls_on_its_day(cells, read):
    assert times(*cells) == read


def test_a_workbook_is_read_as_controllers_lay_it_out():
    book = openpyxl.Workbook()
    header = [
        "通番",
        "状況付与担当\n(コントローラー)",
        "付与時刻",
        "付与条件",
        "付与先",
        "付与内容",
    ]
    for row in (
        ["図上訓練 状況付与一覧表"],
        [],
        header,
        [1, "統制班", time(9), "付与条件なし\n(定時付与)", "訓練参加者", "地震発生"],
        [2, None, None, "定時付与", "A市 (実態に合わせ記入)", "火災発生"],
        [None, None, None, None, "B町", None],
        ["第2部"],
        header,
        [
            3,
            None,
            datetime.fromisoformat("1899-12-30T09:30"),
            "派遣を要請した場合",
            "県/A市",
            "了解\n出発します",
        ],
        [4],
    ):
        book.active.append(row)
    for cells in ("A1:F1", "C4:C6", "A5:A6", "F5:F6"):
        book.active.merge_cells(cells)
    book.save(saved := io.BytesIO())

    injects, warnings = read_injects(saved.getvalue())

    assert [(i.number, i.when, i.to, i.text, i.timed) for i in injects] == [
        (1, "09:00", (), "地震発生", True),
        (2, "09:00", ("A市", "B町"), "火災発生", True),
        (3, "09:30", ("県", "A市"), "了解\n出発します", False),
    ]
    assert warnings == ["シート「Sheet」7行目: 付与時刻も付与内容もないので、読み飛ばしました。"]


def test_missing_numbers_are_filled_in_around_the_stated_ones():
    data = table(",9:00,a", "No.2,9:01,b", ",9:02,c", "③,9:03,d", headings="通番,付与時刻,付与内容")
    injects, _ = read_injects(data.decode().encode("cp932"))
    assert [inject.number for inject in injects] == [1, 2, 4, 3]


def test_a_branch_number_is_given_a_free_one():
    data = table("(1),9:00,a", "１－２,9:01,b", "2,9:02,c", headings="通番,付与時刻,付与内容")
    injects, warnings = read_injects(data)
    assert [inject.number for inject in injects] == [1, 3, 2]
    assert warnings == ["3行目: 通番「１－２」は 3 としました。"]


def test_an_inject_that_starts_like_a_note_is_kept():
    data = table("※被害を付与,9:00", "# 1班へ,9:10", "※時刻は想定", headings="付与内容,付与時刻")
    assert [inject.text for inject in read_injects(data)[0]] == ["※被害を付与", "# 1班へ"]

    book = openpyxl.Workbook()
    for row in (["付与時刻", "付与内容"], [time(9), "地震発生"], [None, "※被害を付与"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(saved := io.BytesIO())
    assert [i.text for i in read_injects(saved.getvalue())[0]] == ["地震発生", "※被害を付与"]


@pytest.mark.parametrize("between", [",,状況付与一覧表", "2ページ\n,,作成: 防災課"])
def test_the_top_of_a_later_page_is_no_part_of_the_inject_above(between):
    headings = "通番,付与時刻,付与内容"
    data = table(headings, "1,9:00,a", between, headings, "2,9:10,b", headings=",,状況付与一覧表")
    assert [inject.text for inject in read_injects(data)[0]] == ["a", "b"]


def test_an_inject_with_neither_time_nor_condition_is_pointed_out():
    injects, warnings = read_injects(table("9:00,,a", ",A市,b"))
    assert not injects[1].timed
    assert warnings == ["3行目: 時刻も条件もないので、手動で付与するものとしました。"]


def test_the_expected_report_is_read():
    row = (
        '9:45,A市,x,,第４号様式（その２）,直接即報,"死亡:2名、負傷者 1,200人 震度6強",10時15分,続報'
    )
    (inject,), _ = read_injects(table(row))
    assert (
        inject.expectation.content == "第4号様式(その2) 続報 直接即報 死者2人 負傷者1,200人 震度6強"
    )
    assert inject.expectation.deadline == "10:15まで"
    assert Script(injects=(inject,)).reporters == ["A市"]


def test_every_bad_row_is_named_at_once():
    rows = {
        "9:00,,": "付与内容がありません",
        ",,x,定時付与": "付与時刻がありません",
        "9:00,,x,,第7号様式": "様式「第7号様式」",
        "9:00,,x,,,FAX": "経路「FAX」",
        "9:00,,x,,,,死者数名": "数値「死者数名」",
        "9:00,,x,,,,死者1 死者2": "死者が2回",
        "9:00,,x,,,,震度5": "震度",
        "9:00," + "市、" * 2000 + ",x": "付与先が長すぎます",
        "9:00,,x,,,,,8:30": "付与時刻より後",
    }
    with pytest.raises(BadRows) as refused:
        read_injects(table(*rows))
    for line, (problem, cause) in enumerate(
        zip(refused.value.problems, rows.values(), strict=True), 2
    ):
        assert problem.startswith(f"{line}行目") and cause in problem


def test_a_repeated_number_is_refused():
    with pytest.raises(InvalidInput, match="3行目: 通番 1 が重複"):
        read_injects(table("1,9:00,a", "1,9:05,b", headings="通番,付与時刻,付与内容"))


def test_too_many_injects_are_refused():
    with pytest.raises(TooLarge):
        times(*["9:00"] * (MAX_INJECTS + 1))


@pytest.mark.parametrize(
    ("condition", "trigger"),
    [
        ("A市から第1報があった場合", Trigger(reporter="A市", number=1)),
        ("A市が直接即報した場合に付与", Trigger(reporter="A市", direct=True)),
        ("第2号様式の報告があった場合", Trigger(form=Form.ACCIDENT)),
        ("続報が届いたら", Trigger(follow_up=True)),
        ("離着陸場について報告があった場合", None),
        ("応援要請が行われた場合", None),
        ("A市から第1報がなかった場合", None),
    ],
)
def test_only_a_plain_report_is_a_condition_that_sokuho_watches(condition, trigger):
    assert read_trigger(condition) == trigger
