"""What kind of report it is, and what changed, cannot be missed."""

import pytest

from incidents.terms import Form, Mode, ReportKind
from projections.forms import draw
from projections.forms.page import HEAVY
from tests.projections.forms.sheets import DIGEST, opened, page_texts, sheet, squeezed, text_of

THREE_KINDS_OF_PAGE = {"evacuation_order": True, "summary": "経過。" * 700}
STAMPS = ("訓練", "テスト", "訂正", "取消", "最終報", "直接即報", "未送信")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"mode": Mode.DRILL}, ["訓練"]),
        ({"mode": Mode.TEST}, ["テスト"]),
        ({"kind": ReportKind.FINAL}, ["最終報"]),
        ({"direct": True}, ["直接即報"]),
        ({"digest": ""}, ["未送信"]),
        (
            {"kind": ReportKind.CORRECTION, "amends": 2, "reason": "数え違い"},
            ["訂正", "第2報を訂正します。理由:数え違い"],
        ),
        (
            {"kind": ReportKind.WITHDRAWAL, "amends": 2, "reason": "重複"},
            ["取消", "第2報までの報告を取り消します。理由:重複"],
        ),
    ],
)
def test_each_stamp_is_on_every_page_and_no_other_is(fields, expected):
    pages = page_texts(draw(sheet(Form.DISASTER, THREE_KINDS_OF_PAGE, **fields)))
    assert len(pages) == 3
    for page in map(squeezed, pages):
        assert all(words in page for words in expected)
        assert [stamp for stamp in STAMPS if stamp in page] == expected[:1]


@pytest.mark.parametrize("form", Form)
def test_a_real_first_report_has_no_stamp(form):
    text = text_of(sheet(form))
    assert not [mark for mark in (*STAMPS, "◆") if mark in text]


def test_every_page_identifies_the_report_and_the_clauses_appear_once():
    clauses = {"clauses": ("2-4(1)イ",), "suspected_clauses": ("3-4(2)",)}
    pages = page_texts(draw(sheet(Form.DISASTER, THREE_KINDS_OF_PAGE, **clauses)))
    for number, page in enumerate(pages, 1):
        assert all(part in page for part in (DIGEST, "20260310-0001", "令和3年5月", f"{number}/3"))
    assert "".join(pages).count("2-4(1)イ、3-4(2)(おそれ)") == 1


def test_only_changed_cells_get_the_heavy_frame():
    facts = {"dead": 3, "serious": 7, "cause": "たばこ"}
    with opened(draw(sheet(facts=facts, changed=frozenset({"dead", "origin"})))) as pdf:
        page = pdf.pages[0]
        framed = [
            page.within_bbox((r["x0"], r["top"], r["x1"], r["bottom"])).extract_text()
            for r in page.rects
            if r["linewidth"] == HEAVY
        ]
        assert framed == ["未確認", "3人"]
        assert "◆・太枠は前報からの変更箇所" in page.extract_text()


def test_listed_facts_are_marked_one_by_one_even_when_they_become_unknown():
    changed = frozenset({"cardiac_arrest", "left_behind"})
    text = text_of(sheet(facts={"cardiac_arrest": 1, "missing": 2}, changed=changed))
    assert "◆心肺停止:1人行方不明者:2人◆逃げ遅れ:未確認" in text


@pytest.mark.parametrize("form", Form)
def test_a_dozen_clauses_need_no_further_page(form):
    clauses = tuple(f"2-1(2)ア(ア){letter}" for letter in "abcdefghijkl")
    (page,) = page_texts(draw(sheet(form, clauses=clauses[:6], suspected_clauses=clauses[6:])))
    assert all(clause in squeezed(page) for clause in clauses)
