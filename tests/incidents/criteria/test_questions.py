import pytest

from tests.support.labelled_facts import verdict_on


def asked(facts):
    return [question.key for question in verdict_on(facts).questions]


@pytest.mark.parametrize(
    ("facts", "first"),
    [
        ("", ["form"]),
        ("火災の発生", ["fire_type"]),
        ("火災種別=建物", ["building_use", "dead", "injured"]),
        ("火災種別=建物 建物の用途区分=飲食店", ["dead"]),
        ("火災種別=建物 建物の用途区分=工場 死者=0 負傷者=0", ["facility_class"]),
        ("火災種別=建物 建物の用途区分=共同住宅 出火階=18 死者=0 負傷者=0", ["evacuated"]),
        (
            "火災種別=建物 建物の用途区分=住宅 死者=0 負傷者=1 消防職団員の負傷者=1",
            ["crew_accident"],
        ),
        ("爆発", ["accident_class"]),
        ("災害種別=地震", ["intensity"]),
        ("事故災害種別=救助事故 覚知日時=09:00 救助完了", ["rescue_finished_at"]),
    ],
)
def test_the_most_decisive_question_comes_first(facts, first):
    assert asked(facts)[: len(first)] == first


@pytest.mark.parametrize(
    ("facts", "keys"),
    [
        ("死者=4", ["form"]),
        ("火災種別=建物 死者=3", ["building_use"]),
        ("火災種別=車両 死者=3", ["vehicle", "in_tunnel"]),
        ("災害種別=風水害 床上浸水=3", ["dead", "missing"]),
        ("震度=5弱 死者=1", ["tsunami_alert"]),
        ("事故名=危険物等に係る事故 海上・河川への流出", ["recovery_needed"]),
        ("交通機関の種類=タンクローリー 火災の発生", ["on_highway", "in_urban_area"]),
    ],
)
def test_once_reportable_only_what_could_change_the_route_is_asked(facts, keys):
    assert asked(facts) == keys


@pytest.mark.parametrize(
    "facts",
    [
        "火災種別=建物 建物の用途区分=ホテル",
        "火災種別=建物 建物の用途区分=旅館",
        "火災種別=建物 建物の用途区分=住宅 死者=3",
        "火災種別=林野 林野焼損面積=10",
        "震度=5強",
        "災害種別=雪害 孤立集落",
        "事故災害種別=武力攻撃災害",
    ],
)
def test_nothing_is_asked_once_nothing_can_change(facts):
    assert asked(facts) == []


@pytest.mark.parametrize(
    ("facts", "beside_the_point"),
    [
        ("火災種別=林野", {"building_use", "embassy", "vehicle", "intensity", "rescue_targets"}),
        ("火災種別=建物 地上階数=3", {"fire_floor", "evacuated", "forest_ha", "in_tunnel"}),
        ("事故災害種別=救急事故", {"rescue_targets", "aware_at", "hijack", "building_use"}),
        ("震度=4", {"disaster_type", "volcanic_alert", "isolated", "population"}),
    ],
)
def test_nothing_is_asked_about_other_kinds(facts, beside_the_point):
    assert asked(facts) and not beside_the_point.intersection(asked(facts))


def test_a_question_names_the_clauses_that_it_decides():
    question = verdict_on("火災種別=建物 建物の用途区分=飲食店").questions[0]
    assert question.text == "死者は何人ですか？"
    assert question.clauses == ("2-1(1)ア", "2-1(1)イ", "2-1(2)ア(ア)a")
