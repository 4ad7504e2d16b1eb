from datetime import UTC, datetime

import pytest

from incidents.errors import InvalidInput, TooLarge
from incidents.facts import MAX_TEXT_LENGTH, Fact, Facts, shown


def test_unknown_is_not_zero():
    facts = Facts.of(dead=0)
    assert (facts.number("dead"), facts.number("injured")) == (0, None)
    assert facts.to_json() == {"dead": 0}


def test_suspected_facts_are_never_given_out_as_stated():
    facts = Facts.of(dead=1, injured=Fact(4, suspected=True))
    assert (facts.to_json(), facts.to_json(suspected=True)) == ({"dead": 1}, {"injured": 4})


def test_changes_turn_the_earlier_facts_into_the_later():
    earlier, later = Facts.of(dead=1, missing=2, injured=3), Facts.of(dead=3, injured=3)
    assert later.changes_since(earlier) == {"dead": Fact(3), "missing": None}
    assert earlier.updated(later.changes_since(earlier)) == later
    assert earlier.number("dead") == 1


def test_a_time_is_kept_in_utc_and_given_out_in_jst():
    facts = Facts.of(aware_at="2026-03-10T04:12")
    assert facts.time("aware_at") == datetime(2026, 3, 9, 19, 12, tzinfo=UTC)
    assert facts.to_json() == {"aware_at": "2026-03-10T04:12:00+09:00"}


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [
        ("dead", -1, "死者"),
        ("dead", 1.5, "整数"),
        ("dead", True, "整数"),
        ("dead", "3", "整数"),
        ("forest_ha", float("nan"), "範囲外"),
        ("forest_ha", float("inf"), "範囲外"),
        ("intensity", "5", "5弱"),
        ("aware_at", "きのう", "きのう"),
        ("place", "  ", "発生場所"),
        ("deaths", 1, "deaths"),
    ],
)
def test_a_wrong_value_is_refused_by_name(key, value, named):
    with pytest.raises(InvalidInput, match=named):
        Facts.of(**{key: value})


def test_text_is_limited_and_made_storable():
    assert Facts.of(notes=" a\x00b\ud800 ").text("notes") == "a\ufffdb?"
    with pytest.raises(TooLarge):
        Facts.of(notes="あ" * (MAX_TEXT_LENGTH + 1))


@pytest.mark.parametrize(
    ("key", "fact", "text"),
    [
        ("dead", None, "未確認"),
        ("dead", Fact(3, suspected=True), "3人(おそれ)"),
        ("burned_floor_m2", Fact(30213.45), "30,213.45㎡"),
        ("fire_type", Fact("forest"), "林野"),
        ("evacuated", Fact(False), "なし"),
    ],
)
def test_a_fact_is_shown_as_people_read_it(key, fact, text):
    assert shown(key, fact) == text
