import pytest

from incidents.criteria import extra_items
from tests.support.labelled_facts import labelled, verdict_on


@pytest.mark.parametrize(
    ("facts", "keys"),
    [
        ("", ""),
        ("火災種別=建物 死者=2", ""),
        ("火災種別=建物 死者=3", "surroundings fire_protection discovery escape"),
        ("火災種別=建物 死者=3 避難の状況=自力避難", "surroundings fire_protection discovery"),
        (
            "火災種別=建物 焼損棟数=11 損害額=100000000",
            "discovery spread_reason burned_district victim_care measures",
        ),
        (
            "火災種別=林野 空中消火の要請・実施 自衛隊の災害派遣要請",
            "forest_situation vegetation aerial_details sdf_details",
        ),
        ("火災の発生 交通機関の種類=列車", "vehicle_details vehicle_damage"),
        ("原災法第10条の通報", "exposed contaminated nuclear_protection"),
        ("特別防災区域=臨海地区 施設の区分=危険物施設", "site_class hazmat_facility_kind"),
        ("事故災害種別=救助事故 救助人員=1", "awaiting_rescue"),
        ("震度=5弱", ""),
        ("震度=5強", "emergency_calls"),
        ("震度=5強 119番通報の状況=多数", ""),
        ("特別警報 災害対策本部の設置", "measures headquarters"),
        ("様式=第4号様式(その2) 災害救助法の適用基準に合致", "relief_act_municipalities"),
    ],
)
def test_the_filling_instructions_ask_for_more_in_some_incidents(facts, keys):
    assert extra_items(labelled(facts), verdict_on(facts)) == tuple(keys.split())
