"""What the officer is asked, and what each answer does. The wording itself is in tests/cases."""

from datetime import datetime

import pytest

from bot.reader import read
from incidents.facts import Fact, Facts
from incidents.terms import Form
from incidents.times import JST
from incidents.totals import with_totals

NOW = datetime(2026, 3, 10, 23, 50, tzinfo=JST)
CODES = {"105": "死亡", "157": "逃げ遅れ", "158": "要避難者", "160": "消防職団員の負傷"}


def outcomes(text: str, known: Facts, *keys: str) -> list[tuple[object, ...]]:
    """These facts after each option of the one question that the message raises."""
    reading = read(text, NOW, known)
    (ambiguity,) = reading.ambiguities
    after = [known.updated(reading.changes).updated(one.changes) for one in ambiguity.options]
    return [tuple(with_totals(facts).value(key) for key in keys) for facts in after]


def test_a_breakdown_may_be_within_the_total_or_beside_it() -> None:
    assert outcomes("重症2名", Facts.of(injured=5), "injured", "serious") == [(5, 2), (7, 2)]


def test_a_death_may_be_new_or_already_counted() -> None:
    assert outcomes("1名死亡", Facts.of(dead=2), "dead") == [(2,), (3,)]


def test_a_death_may_be_someone_who_was_in_arrest() -> None:
    known = Facts.of(cardiac_arrest=2)
    assert outcomes("1名死亡確認", known, "dead", "cardiac_arrest") == [(1, 1), (1, 2)]


def test_one_more_is_asked_about_when_there_are_several_counts() -> None:
    known = Facts.of(dead=1, injured=2)
    assert outcomes("さらに1名", known, "dead", "injured") == [(2, 2), (1, 3)]


def test_the_other_forms_word_is_counted_and_then_placed_by_the_officer() -> None:
    assert outcomes("重傷2名", Facts.of(burning=True), "injured", "serious", "moderate") == [
        (2, 2, None),
        (2, None, 2),
        (2, None, None),
    ]


def test_a_buildings_use_changes_only_when_the_officer_says_so() -> None:
    known = Facts.of(burning=True, fire_type="building", building_use="dwelling")
    assert outcomes("火元はホテル", known, "building_use") == [("hotel",), ("dwelling",)]


def test_a_crowd_listed_before_the_injured_may_or_may_not_be_hurt() -> None:
    known = Facts.of(burning=True)
    assert outcomes("入居者30名、職員2名が軽症", known, "minor", "injured") == [(32, 32), (2, 2)]


def test_a_death_after_a_breakdown_may_or_may_not_be_within_it() -> None:
    text = "負傷者9名 うち重症4名 死亡1名"
    assert outcomes(text, Facts.of(burning=True), "dead", "injured") == [(1, 8), (1, 9)]


def test_an_area_after_buildings_may_be_burned_or_the_whole_floor() -> None:
    areas = "burned_floor_m2", "total_floor_m2"
    known = Facts.of(burning=True)
    assert outcomes("全焼3棟 延べ1200㎡", known, *areas) == [(1200, None), (None, 1200)]


def test_a_lower_total_clears_the_old_breakdown_and_says_so() -> None:
    reading = read("負傷者2名", NOW, Facts.of(serious=2, minor=3))
    assert reading.changes == {"injured": Fact(2), "serious": None, "minor": None}
    assert "重症2人、軽症3人" in reading.notices[0]


def test_a_count_that_fits_no_cell_is_pointed_out() -> None:
    reading = read("関係者4名", NOW, form=Form.FIRE)
    assert (reading.changes, reading.unread) == ({}, ("関係者4名",))
    assert "「4名」" in reading.notices[0]


def test_a_time_in_the_future_is_pointed_out() -> None:
    assert "未来" in read("3月12日10時覚知", NOW).notices[0]


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("157 2名 確定", {"left_behind": Fact(2)}),
        ("１５７　２名　未確定", {"left_behind": Fact(2, suspected=True)}),
        ("105 1名 157 2名", {"dead": Fact(1), "left_behind": Fact(2)}),
        ("157なし", {"left_behind": Fact(0)}),
        ("160 1名", {"injured": Fact(1), "crew_injured": Fact(1)}),
        ("焼損床面積 105", {"burned_floor_m2": Fact(105)}),
        ("105㎡焼損", {"burned_floor_m2": Fact(105)}),
        ("105号室", {}),
        ("158 5名", {}),
    ],
)
def test_a_departments_radio_codes_are_read_as_words(text: str, changes: dict[str, Fact]) -> None:
    known = Facts.of(burning=True, fire_type="building")
    assert read(text, NOW, known, radio_codes=CODES).changes == changes


def test_another_departments_codes_mean_nothing() -> None:
    reading = read("157 2名 確定", NOW)
    assert (reading.changes, reading.unread) == ({}, ("157 2名 確定",))
