from datetime import datetime

import pytest

from bot.reader import read_answer
from incidents.facts import Fact, Facts, checked_fact
from incidents.times import JST

NOW = datetime(2026, 3, 10, 23, 50, tzinfo=JST)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("dead", "3", 3),
        ("dead", "３名です。", 3),
        ("dead", "三人", 3),
        ("dead", "十二", 12),
        ("dead", "なし", 0),
        ("dead", "いません", 0),
        ("dead", "いいえ", 0),
        ("burned_floor_m2", "約3千平米", 3000),
        ("forest_ha", "1,050a", 10.5),
        ("damage_yen", "1億2000万", 120_000_000),
        ("fire_floor", "11階", 11),
        ("sdf_requested", "はい", True),
        ("sdf_requested", "はい、要請しました", True),
        ("sdf_requested", "要請済み", True),
        ("sdf_requested", "いいえ", False),
        ("sdf_requested", "していません", False),
        ("aware_at", "10時5分", datetime(2026, 3, 10, 10, 5, tzinfo=JST)),
        ("aware_at", "2340", datetime(2026, 3, 10, 23, 40, tzinfo=JST)),
        ("aware_at", "10分前", datetime(2026, 3, 10, 23, 40, tzinfo=JST)),
        ("fire_type", "林野", "forest"),
        ("fire_type", "2", "forest"),
        ("fire_type", "②", "forest"),
        ("fire_type", "建物火災です", "building"),
        ("building_use", "老人ホーム", "care_home"),
        ("intensity", "5強", "5強"),
        ("intensity", "4", "4"),
        ("form", "その2", "4-2"),
        ("cause", "調査中", "調査中"),
        ("place", " 甲野市本町１－２ ", "甲野市本町１－２"),
    ],
)
def test_an_answer_sets_the_fact_that_was_asked(key: str, text: str, value: object) -> None:
    assert read_answer(key, text, NOW, Facts()).changes == {key: checked_fact(key, value)}


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("dead", "はい"),
        ("dead", "負傷者3名"),
        ("dead", "3名負傷"),
        ("dead", "3棟"),
        ("dead", "2.5"),
        ("dead", "-1"),
        ("dead", "10時5分"),
        ("dead", "2、3名"),
        ("sdf_requested", "死者3名"),
        ("sdf_requested", "はい、死者3名"),
        ("aware_at", "3"),
        ("aware_at", "10時5分鎮火"),
        ("fire_type", "7"),
        ("intensity", "5"),
        ("place", "　"),
    ],
)
def test_anything_else_is_not_taken_for_an_answer(key: str, text: str) -> None:
    assert read_answer(key, text, NOW, Facts()).changes == {}


@pytest.mark.parametrize("text", ["未確認", "確認中です", "わかりません", "不明"])
def test_not_knowing_is_an_answer(text: str) -> None:
    assert read_answer("dead", text, NOW, Facts()).changes == {"dead": None}


def test_a_guess_is_only_suspected() -> None:
    assert read_answer("dead", "3名の模様", NOW, Facts()).changes == {"dead": Fact(3, True)}


def test_an_answer_keeps_the_total_right() -> None:
    known = Facts.of(injured=3, serious=1, minor=2)
    assert read_answer("minor", "4", NOW, known).changes == {"minor": Fact(4), "injured": Fact(5)}
