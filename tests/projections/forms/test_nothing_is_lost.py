"""Whatever the form, every known fact can be read back from the PDF."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from incidents.catalogue import CATALOGUE, FactType
from incidents.catalogue.spec import On
from incidents.facts import MAX_NUMBER, Fact, figure, shown
from incidents.terms import Form, Mode, ReportKind
from projections.forms import draw
from projections.forms.page import HEAVY
from tests.projections.forms.sheets import (
    every_fact,
    opened,
    page_texts,
    sample,
    sheet,
    squeezed,
    text_of,
)

FIGURES = [
    key
    for key, spec in CATALOGUE.items()
    if spec.type in (FactType.COUNT, FactType.AMOUNT) and key != "population"
]


@settings(max_examples=80)
@given(
    form=st.sampled_from(Form),
    figures=st.dictionaries(
        st.sampled_from(FIGURES),
        st.tuples(st.integers(1000, MAX_NUMBER) | st.integers(1000, 99_999), st.booleans()),
        max_size=40,
    ),
    changed=st.booleans(),
    narrative=st.integers(0, 150),
)
def test_every_figure_is_read_back_unbroken(form, figures, changed, narrative):
    facts = {key: Fact(*entry) for key, entry in figures.items()}
    drawn = sheet(
        form,
        {**facts, "summary": "延焼中。" * narrative + "以上"},
        changed=frozenset(facts if changed else ()),
    )
    text = "\n".join(page_texts(draw(drawn)))
    for key, fact in facts.items():
        number = figure(fact.value)
        assert number in text, key
        if fact.suspected:
            assert any(
                doubted in squeezed(text) for doubted in (shown(key, fact), f"{number}(おそれ)")
            ), key


@pytest.mark.parametrize("form", Form)
def test_every_text_time_and_figure_of_the_catalogue_appears(form):
    facts = every_fact()
    text = text_of(sheet(form, facts))
    for key, fact in facts.items():
        if key in FIGURES:
            assert figure(fact.value) in text, key
        elif CATALOGUE[key].type in (FactType.TEXT, FactType.TIME):
            assert squeezed(shown(key, fact)) in text, key


@pytest.mark.parametrize("form", Form)
def test_every_flag_and_choice_makes_a_difference_to_the_sheet(form):
    silent = {("form", value) for value in CATALOGUE["form"].choices}
    silent |= {("compiled", True), ("compiled", False)}
    if form is Form.FIRE:
        silent.add(("burning", True))
    empty = draw(sheet(form))
    for key, spec in CATALOGUE.items():
        values = (True, False) if spec.type is FactType.FLAG else spec.choices
        drawings = [draw(sheet(form, {key: v})) for v in values if (key, v) not in silent]
        assert len({empty, *drawings}) == len(drawings) + 1, key


@pytest.mark.parametrize("form", Form)
def test_a_total_of_injured_is_visible_without_its_breakdown(form):
    assert "37人" in text_of(sheet(form, {"injured": 37, "serious": 2}))


def test_casualties_without_a_cell_come_first_with_their_labels():
    facts = {
        "summary": "厨房から出火",
        "damage_yen": 120_000_000,
        "missing": 1,
        "cardiac_arrest": 2,
    }
    assert (
        "その他参考事項心肺停止:2人行方不明者:1人損害額:120,000,000円厨房から出火県の追記"
        in text_of(sheet(Form.FIRE, facts, remarks=("県の追記",)))
    )


def test_what_a_cell_says_is_not_repeated_and_noise_is_left_out():
    facts = {"form": "1", "burning": True, "population": 4321, "dead": 3, "building_use": "hotel"}
    text = text_of(sheet(Form.FIRE, facts))
    assert "その他参考事項(注)" in text
    assert "用途ホテル" in text


def test_a_fact_added_to_the_catalogue_later_is_printed(monkeypatch):
    spec = On(Form.FIRE).count("drones", "無人航空機", "機")
    monkeypatch.setitem(CATALOGUE, spec.key, spec)
    assert "無人航空機:4機" in text_of(sheet(facts={spec.key: sample(spec, 4)}))


@pytest.mark.parametrize("form", Form)
def test_long_text_continues_with_a_pointer_and_nothing_missing(form):
    times = [f"{n}分" for n in range(1000, 1600)]
    front, *rest = page_texts(draw(sheet(form, {"summary": "後の経過。".join(times)})))
    assert "(続紙へ続く)" in front
    assert all("続紙" in page and "(続き)" in page for page in rest)
    assert re.findall(r"\d{4}分", "\n".join([front, *rest])) == times


def test_a_long_name_is_repeated_whole_on_the_continuation():
    place = "見本県見本郡見本町大字" + "長い地名" * 60
    front, continuation = page_texts(draw(sheet(facts={"place": place})))
    assert "(全文は続紙)" in front
    assert "出火場所" + place in squeezed(continuation)


@pytest.mark.parametrize("form", Form)
def test_on_an_overfull_sheet_no_text_overlaps_or_leaves_the_page(form):
    facts = every_fact(first=12_000, padding="長い説明。" * 8, suspected=True)
    drawn = sheet(
        form,
        facts,
        mode=Mode.TEST,
        kind=ReportKind.CORRECTION,
        reason="誤り。" * 90,
        direct=True,
        digest="",
        clauses=("2-1(2)ア(ア)a",) * 14,
        changed=frozenset(facts),
        reporter="長い名前" * 30,
    )
    with opened(draw(drawn)) as pdf:
        page = pdf.pages[0]
        letters = sorted((c for c in page.chars if c["text"].strip()), key=lambda c: c["top"])
        frames = [rect for rect in page.rects if rect["linewidth"] == HEAVY]
    for digit in (c for c in letters if c["text"].isdigit()):
        crossed = [f for f in frames if f["x0"] < digit["x0"] < f["x1"]]
        edges = [f[edge] for f in crossed for edge in ("top", "bottom")]
        assert not [y for y in edges if digit["top"] < y < digit["bottom"]], digit["top"]
    for place, one in enumerate(letters):
        assert 18 < one["x0"] < one["x1"] < page.width - 18
        assert 18 < one["top"] < one["bottom"] < page.height - 18
        for other in letters[place + 1 :]:
            if other["top"] > one["bottom"] - 1:
                break
            shared = min(one["x1"], other["x1"]) - max(one["x0"], other["x0"])
            assert shared < 1, (one["text"], other["text"], one["x0"], one["top"])
