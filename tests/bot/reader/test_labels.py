from datetime import datetime

import pytest

from bot.reader import read, read_answer
from incidents.catalogue import CATALOGUE, FactSpec, FactType
from incidents.facts import Fact, Facts, checked_fact
from incidents.times import JST

NOW = datetime(2026, 3, 10, 23, 50, tzinfo=JST)
AS_TYPED = "ﾃｽﾄ①　㈱甲野 Ａ棟"


def samples(spec: FactSpec) -> list[tuple[str, object]]:
    """Values as they may be written, each with what it means."""
    by_type: dict[FactType, list[tuple[str, object]]] = {
        FactType.TEXT: [(AS_TYPED, AS_TYPED)],
        FactType.COUNT: [("12", 12), (f"１，２００{spec.unit}", 1200), ("なし", 0)],
        FactType.AMOUNT: [("12.5", 12.5), (f"約3,000{spec.unit}", 3000)],
        FactType.TIME: [("3月9日 21時05分", datetime(2026, 3, 9, 21, 5, tzinfo=JST))],
        FactType.FLAG: [("あり", True), ("なし", False)],
        FactType.CHOICE: [(label, value) for value, label in spec.choices.items()],
    }
    return by_type[spec.type]


@pytest.mark.parametrize("key", CATALOGUE)
def test_every_fact_is_set_by_its_label_and_by_answering_its_question(key: str) -> None:
    spec = CATALOGUE[key]
    for written, value in samples(spec):
        wanted = checked_fact(key, value)
        assert read_answer(key, written, NOW, Facts()).changes.get(key) == wanted, written
        for mark in (": ", "：", "="):
            for form in sorted(spec.forms)[:2]:
                reading = read(f"{spec.label}{mark}{written}", NOW, form=form)
                assert reading.changes.get(key) == wanted, written
                assert (reading.unread, reading.ambiguities) == ((), ()), written


@pytest.mark.parametrize("key", CATALOGUE)
def test_every_fact_is_made_unknown_by_its_label(key: str) -> None:
    known = Facts({key: checked_fact(key, samples(CATALOGUE[key])[0][1])})
    reading = read(f"{CATALOGUE[key].label}: 未確認", NOW, known)
    assert key not in known.updated(reading.changes)


@pytest.mark.parametrize("joint", ["\n", " ", "、", "／"])
def test_all_labels_fit_in_one_message(joint: str) -> None:
    written = {key: samples(spec)[0] for key, spec in CATALOGUE.items() if key != "form"}
    del written["badly_wounded"], written["lightly_wounded"]
    del written["serious"], written["moderate"], written["minor"]
    text = joint.join(f"{CATALOGUE[key].label}: {words}" for key, (words, _) in written.items())
    wanted = {key: checked_fact(key, value) for key, (_, value) in written.items()}
    changes = read(text, NOW).changes
    assert {key: changes.get(key) for key in wanted} == wanted


def test_a_labelled_text_is_not_read_as_other_facts() -> None:
    known = Facts.of(burning=True, fire_type="building", building_use="dwelling")
    text = "死者の生じた理由: 地震でホテルの3階から2名が転落"
    assert read(text, NOW, known).changes == {"death_reason": Fact(text.split(" ")[1])}


def test_figures_in_a_narrative_cell_are_read_too() -> None:
    changes = read("備考: 10:30に鎮圧、負傷者2名を搬送", NOW, Facts.of(burning=True)).changes
    assert changes["notes"] == Fact("10:30に鎮圧、負傷者2名を搬送")
    assert changes["injured"] == changes["transported"] == Fact(2)


@pytest.mark.parametrize(
    "text", ["死者: たくさん", "覚知: きのうの夜", "延べ面積: 3名", "火災種別: 宇宙"]
)
def test_a_value_that_cannot_be_read_is_pointed_out_and_kept(text: str) -> None:
    reading = read(text, NOW)
    assert reading.changes == {}
    assert reading.unread == (text,)
    assert "読めませんでした" in reading.notices[0]


def test_a_cell_given_twice_keeps_both_texts() -> None:
    assert read("備考: 一つ目\n備考: 二つ目", NOW).changes == {"notes": Fact("一つ目\n二つ目")}


def test_a_value_ends_with_its_line_and_the_next_line_is_not_lost() -> None:
    reading = read("事故の概要: 配管の点検中に\n継手が外れた\n事業所名:\n甲野化学", NOW)
    assert reading.changes == {"summary": Fact("配管の点検中に"), "business_name": Fact("甲野化学")}
    assert reading.unread == ("継手が外れた",)
