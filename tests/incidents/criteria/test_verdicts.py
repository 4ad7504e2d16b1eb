from dataclasses import replace
from datetime import date

import pytest

from incidents.criteria import EDITIONS, Standing, assessment
from incidents.times import parse_iso
from tests.support.labelled_facts import at, verdict_on

NONE, PREFECTURE, DIRECT = (False, False), (True, False), (True, True)


@pytest.mark.parametrize(
    ("facts", "form", "route"),
    [
        ("", None, NONE),
        ("死者=1 建物の用途区分=ホテル", None, NONE),
        ("死者=3", None, PREFECTURE),
        ("火災種別=建物 建物の用途区分=住宅 全焼=1 建物焼損床面積=184 死者=2", "1", NONE),
        ("火災種別=林野 林野焼損面積=0.0135 負傷者=0", "1", NONE),
        ("火災種別=建物 地上階数=39 出火階=5 利用者・住民の避難 搬送人員=1", "1", NONE),
        ("火災種別=建物 建物の用途区分=病院 負傷者=0", "1", DIRECT),
        ("火災種別=建物 建物の用途区分=飲食店 負傷者=17 社会的影響", "1", PREFECTURE),
        ("火災種別=建物 覚知日時=04:12 要救助者=1", "1", NONE),
        ("火災種別=建物 覚知日時=04:12 救助完了=なし", "1", PREFECTURE),
        ("火災種別=建物 爆発", "1", NONE),
        ("火災種別=林野 強風・竜巻等 災害対策本部の設置 災害救助法の適用基準に合致", "1", NONE),
        ("火災種別=車両 交通機関の種類=バス 負傷者=15", "1", DIRECT),
        ("火災種別=建物 建物の用途区分=駅・空港 負傷者=15", "1", DIRECT),
        ("火災種別=建物 建物の用途区分=駅・空港 負傷者=14", "1", PREFECTURE),
        ("林野焼損面積=1", "1", NONE),
        ("火災種別=建物 施設の区分=危険物施設", "2", NONE),
        ("火災種別=車両 交通機関の種類=タンクローリー 高速道路上", "2", DIRECT),
        ("原子力災害等の場所=原子力施設", "2", NONE),
        ("爆発 全壊=1 死者=1", "2", NONE),
        ("事故災害種別=救急事故 負傷者=11 搬送人員=5", "3", NONE),
        ("交通機関の種類=バス 衝突・転覆・転落等 死者=3", "3", NONE),
        ("要救助者=1", "3", NONE),
        ("事故災害種別=武力攻撃災害 火災の発生 爆発 震度=1", "3", DIRECT),
        ("震度=3", "4-1", NONE),
        ("震度=4 火災種別=建物 建物の用途区分=ホテル", "4-1", DIRECT),
        ("災害種別=津波 タンク容量=900 漏えい", "4-1", DIRECT),
        ("災害種別=雪害 要救助者=5", "4-1", PREFECTURE),
        ("災害種別=その他の災害 死者=5", "4-1", PREFECTURE),
        ("床上浸水=2", "4-1", PREFECTURE),
        ("震度=5弱 電気=1200 水道=300 道路=2", "4-1", PREFECTURE),
        ("震度=5弱 電気=1200 水道=300 道路=2 橋りょう=1 河川=1 港湾=1", "4-2", PREFECTURE),
        ("災害種別=風水害 農業被害=5000", "4-2", NONE),
        ("様式=第4号様式(その2)", "4-2", NONE),
        ("様式=第1号様式(火災) 震度=5強", "1", DIRECT),
        ("様式=第3号様式(救急・救助事故・武力攻撃災害等) 火災種別=航空機", "3", DIRECT),
        ("119番通報の殺到", None, DIRECT),
    ],
)
def test_the_form_and_route_follow_from_the_kinds_present(facts, form, route):
    verdict = verdict_on(facts)
    assert (verdict.form, (verdict.report, verdict.direct)) == (form, route)


def test_heavy_casualties_of_no_known_kind_are_only_suspected():
    verdict = verdict_on("死者=6 負傷者=20")
    assert verdict.clauses(Standing.SUSPECTED) == ["2-1(1)ア", "2-1(1)イ"]
    assert verdict.clauses(Standing.MET) == []


def test_the_casualties_of_a_fire_are_not_also_a_rescue_accident():
    verdict = verdict_on("火災種別=建物 死者=6 負傷者=20 要救助者=8 自衛隊の災害派遣要請")
    assert [each.clause for each in verdict.findings] == ["2-1(1)ア", "2-1(1)イ", "2-1(1)ウ"]


def test_a_finding_names_the_facts_behind_it():
    (finding,) = verdict_on("火災種別=建物 死者=1 心肺停止=2 出火箇所=台所").findings
    assert finding.because == ("dead", "cardiac_arrest")


def test_the_clock_alone_meets_the_five_hour_clause_at_the_time_given_for_review():
    rescue = "事故災害種別=救助事故 覚知日時=09:50 救助完了=なし"
    early = verdict_on(rescue, at("14:49"))
    assert (early.report, early.review_at) == (False, at("14:50"))
    late = verdict_on(rescue, early.review_at)
    assert (late.clauses(Standing.MET), late.review_at) == (["2-2(4)"], None)


@pytest.mark.parametrize(
    "facts",
    [
        "事故災害種別=救助事故 救助完了",
        "事故災害種別=救助事故 救助完了日時=18:30",
        "事故災害種別=救助事故 要救助者=2 救助人員=2",
        "事故災害種別=救急事故",
        "火災種別=建物 要救助者=1",
    ],
)
def test_no_review_is_set_unless_a_rescue_is_going_on(facts):
    assert verdict_on(f"覚知日時=18:00 {facts}").review_at is None


def test_a_new_edition_takes_over_at_midnight_in_japan(monkeypatch):
    revised = replace(EDITIONS[0], name="改正版", starts_on=date(2030, 4, 1))
    monkeypatch.setattr(assessment, "EDITIONS", (EDITIONS[0], revised))
    moments = ["2011-03-11T14:46", "2030-03-31T14:59Z", "2030-03-31T15:00Z"]
    editions = [verdict_on("", parse_iso(moment)).edition for moment in moments]
    assert editions == ["令和3年5月", "令和3年5月", "改正版"]
