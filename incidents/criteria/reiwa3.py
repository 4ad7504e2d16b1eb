"""火災・災害等即報要領, 令和3年5月 edition, in the regulation's own order."""

from datetime import date, timedelta

from incidents.criteria import disaster_phrases as d
from incidents.criteria import kinds as k
from incidents.criteria import phrases as p
from incidents.criteria.casualties import casualties, deaths, injuries, people_to_rescue
from incidents.criteria.conditions import (
    any_given,
    at_least,
    one_of,
    presumed,
    shared,
    stated,
    suggests,
    unless,
    yes,
)
from incidents.criteria.edition import Clause, Edition, same_as, section
from incidents.criteria.relief_act import ENOUGH_HOUSEHOLDS_LOST
from incidents.criteria.rescue_time import rescue_lasting

LONG_RESCUE = timedelta(hours=5)

# Heavy casualties of no known kind are held to the lowest thresholds, which are the fire's.
FIRE_OR_ACCIDENT = shared(k.FIRE | k.ACCIDENT | suggests(k.NO_KIND))
FIFTEEN_CASUALTIES = shared(casualties(15))

# The formatter is off so that a clause stays one entry: id and title, then its condition.
# fmt: off
TRANSPORT_FIRES = (
    Clause("2-1(2)ア(ウ)a", "航空機火災",
           one_of("fire_type", "aircraft") | p.burning("aircraft", "aircraft")),
    Clause("2-1(2)ア(ウ)b", "タンカー火災", p.burning("ship", "tanker")),
    Clause("2-1(2)ア(ウ)c", "社会的影響度が高い船舶火災",
           (one_of("fire_type", "ship") | stated(p.burning("ship", "ship"))) & p.SOCIAL_IMPACT),
    Clause("2-1(2)ア(ウ)d", "トンネル内車両火災",
           (presumed(one_of("fire_type", "vehicle"))
            | stated(p.burning("vehicle", "car", "bus", "tank_lorry", "train")))
           & yes("in_tunnel")),
    Clause("2-1(2)ア(ウ)e", "列車火災", p.burning("vehicle", "train")),
)

COMPLEX_PLANT_ACCIDENTS = (
    Clause("2-1(2)イ(ア)", "特別防災区域内の危険物施設等の火災・爆発",
           k.COMPLEX & p.FIRE_OR_BLAST & p.HAZARDOUS_PLANT),
    Clause("2-1(2)イ(イ)", "特別防災区域内の応急措置を要する漏えい",
           k.COMPLEX & p.LEAK & (presumed(yes("urgent_measures")) | any_given("recovery_needed"))),
)

HAZMAT_CASUALTIES = (
    Clause("2-1(2)ウ(ア)", "危険物等の事故で死者・行方不明者",
           k.HAZMAT & (deaths(1) & p.NOT_BY_TRAFFIC | p.MISSING)),
    Clause("2-1(2)ウ(イ)", "危険物等の事故で負傷者5名以上", k.HAZMAT & injuries(5)),
)

NUCLEAR_ACCIDENTS = (
    Clause("2-1(2)エ(ア)", "原子力施設の爆発・火災・放射性物質等の漏えい",
           k.NUCLEAR & presumed(one_of("nuclear_site", "facility"))
           & (p.FIRE_OR_BLAST | p.RADIATION_LEAK | stated(p.LEAK) & presumed(p.RADIATION_LEAK))),
    Clause("2-1(2)エ(イ)", "放射性物質の輸送車両の火災・運搬事故の通報",
           k.NUCLEAR & (one_of("nuclear_site", "transport")
                        & (p.ON_FIRE | yes("nuclear_transport_notice")
                           | suggests(p.RADIATION_LEAK))
                        | any_given("nuclear_transport_notice"))),
    Clause("2-1(2)エ(ウ)", "原災法第10条の通報", k.NUCLEAR & yes("article_10_notice")),
    Clause("2-1(2)エ(エ)", "RI等取扱事業所の火災で放射線等の漏えい",
           k.NUCLEAR & one_of("nuclear_site", "isotope_site") & p.ON_FIRE & p.RADIATION_LEAK),
)

ATTACKS = (
    Clause("2-3(1)", "武力攻撃災害", one_of("rescue_type", "armed_attack")),
    Clause("2-3(2)", "緊急対処事態における災害", one_of("rescue_type", "emergency_response")),
)

SECTIONS = (
    # 第1の5(5), which holds whatever 第2 and 第3 say
    section(
        any_given("calls_flooding"),
        Clause("1-5(5)", "消防機関への通報の殺到", yes("calls_flooding")),
    ),
    # 第2の1 火災等即報
    section(
        FIRE_OR_ACCIDENT,
        Clause("2-1(1)ア", "死者3人以上", deaths(3)),
        Clause("2-1(1)イ", "死者及び負傷者の合計10人以上", casualties(10)),
        Clause("2-1(1)ウ", "自衛隊に災害派遣を要請", p.SDF_REQUESTED),
    ),
    section(
        k.FIRE,
        Clause("2-1(2)ア(ア)a", "特定防火対象物で死者の発生した火災",
               p.BUILDING & p.SPECIFIED_PREMISES & deaths(1)),
        Clause("2-1(2)ア(ア)b", "11階以上の階・地下街等の火災で利用者等が避難",
               p.BUILDING & (p.MAY_BE_TALL & at_least("fire_floor", 11)
                             | p.used_as("underground_mall")) & p.EVACUATED),
        Clause("2-1(2)ア(ア)c", "大使館・領事館・国指定重要文化財の火災",
               p.BUILDING & (yes("embassy") | yes("cultural_property"))),
        Clause("2-1(2)ア(ア)d", "特定違反対象物の火災", p.BUILDING & yes("violating_premises")),
        Clause("2-1(2)ア(ア)e", "建物焼損延べ面積3,000㎡以上",
               p.BUILDING & (at_least("burned_floor_m2", 3_000)
                             | suggests(p.WHOLLY_BURNED & at_least("total_floor_m2", 3_000)))),
        Clause("2-1(2)ア(ア)f", "他の建築物への延焼10棟以上",
               p.BUILDING & (stated(at_least("buildings_spread", 10))
                             | at_least("buildings_burned", 11)
                             | suggests(at_least("buildings_burned", 10)))),
        Clause("2-1(2)ア(ア)g", "建物火災で損害額1億円以上",
               p.BUILDING & (at_least("damage_yen", 100_000_000) | p.HEAVY_LOSS)),
        Clause("2-1(2)ア(イ)a", "林野火災で焼損面積10ha以上", p.FOREST & at_least("forest_ha", 10)),
        Clause("2-1(2)ア(イ)b", "林野火災で空中消火を要請・実施",
               p.FOREST & yes("aerial_firefighting")),
        Clause("2-1(2)ア(イ)c", "林野火災で住宅等へ延焼のおそれ",
               p.FOREST & (yes("homes_threatened")
                           | suggests(one_of("fire_type", "forest")
                                      & any_given("buildings_burned", "buildings_spread")))),
        *TRANSPORT_FIRES,
        Clause("2-1(2)ア(エ)", "特殊な原因・態様の火災", yes("special_fire")),
    ),
    section(
        k.ACCIDENT,
        *COMPLEX_PLANT_ACCIDENTS,
        Clause("2-1(2)イ(ウ)", "特定事業所内のその他の火災", k.COMPLEX & p.ON_FIRE,
               yields_to=("2-1(2)イ(ア)",)),
        *HAZMAT_CASUALTIES,
        Clause("2-1(2)ウ(ウ)", "危険物等の事故で住民等が避難・爆発で周辺に被害",
               k.HAZMAT & (p.EVACUATED | any_given("blast_damage")
                           | any_given("explosion") & yes("blast_damage"))),
        Clause("2-1(2)ウ(エ)", "500kL以上のタンクの火災・爆発・漏えい",
               k.HAZMAT & p.tank_of(500) & (p.FIRE_OR_BLAST | p.LEAK)),
        Clause("2-1(2)ウ(オ)", "海上・河川への危険物等の流出", k.HAZMAT & yes("spill_to_water")),
        Clause("2-1(2)ウ(カ)", "高速道路上等のタンクローリーの火災・漏えい",
               p.LORRY & (p.ON_FIRE | p.LEAK) & p.ON_HIGHWAY),
        *NUCLEAR_ACCIDENTS,
        Clause("2-1(2)オ", "社会的影響度が高いガス爆発・漏えい・異臭等",
               p.OTHER_ACCIDENT & p.SOCIAL_IMPACT),
    ),
    section(
        FIRE_OR_ACCIDENT,
        Clause("2-1(2)カ", "消火活動等に伴う消防職団員の重大事故",
               p.judged_serious("crew_accident", "crew_dead", "fire_aircraft_crashed")),
        Clause("2-1(3)", "社会的影響度が高い火災・事故", p.SOCIAL_IMPACT, yields_to=("2-1",)),
    ),
    # 第2の2 救急・救助事故即報
    section(
        k.RESCUE,
        Clause("2-2(1)", "死者5人以上の救急事故", deaths(5)),
        Clause("2-2(2)", "死者及び負傷者の合計15人以上の救急事故", FIFTEEN_CASUALTIES),
        Clause("2-2(3)", "要救助者5人以上の救助事故",
               (p.RESCUE_WORK | any_given("missing", "left_behind", "many_trapped"))
               & people_to_rescue(5)),
        Clause("2-2(4)", "覚知から救助完了まで5時間以上",
               p.RESCUE_WORK & rescue_lasting(LONG_RESCUE)),
        Clause("2-2(5)", "消防防災ヘリ・消防用自動車等の重大事故",
               p.judged_serious("fleet_accident", "fire_aircraft_crashed")),
        Clause("2-2(6)", "救急・救助活動に伴う消防職団員の重大事故",
               p.judged_serious("crew_accident", "crew_dead")),
        Clause("2-2(7)", "自衛隊に災害派遣を要請", p.SDF_REQUESTED),
        Clause("2-2(8)", "社会的影響度が高い救急・救助事故", p.SOCIAL_IMPACT, yields_to=("2-2",)),
        last_resort_for=k.RESCUE_WITHIN_ANOTHER,
    ),
    # 第2の3 武力攻撃災害等即報
    section(k.ATTACK, *ATTACKS),
    # 第2の4 災害即報
    section(
        k.DISASTER,
        Clause("2-4(1)ア", "災害救助法の適用基準に合致",
               yes("relief_act") | any_given("relief_act_count") | ENOUGH_HOUSEHOLDS_LOST),
        Clause("2-4(1)イ", "災害対策本部を設置", yes("headquarters_set_up")),
        Clause("2-4(1)ウ", "2都道府県以上にまたがる大きな被害", yes("wide_area")),
        Clause("2-4(1)エ", "特別警報の発表",
               yes("special_warning") | stated(one_of("tsunami_alert", "major")
                                               | one_of("volcanic_alert", "residential"))),
        Clause("2-4(1)オ", "自衛隊に災害派遣を要請", p.SDF_REQUESTED),
        Clause("2-4(2)ア(ア)", "震度5弱以上", d.EARTHQUAKE & d.intensity_from("5弱")),
        Clause("2-4(2)ア(イ)", "地震による人的被害・住家被害", d.or_untold(d.EARTHQUAKE) & d.HARM),
        Clause("2-4(2)イ(ア)", "津波警報・津波注意報の発表",
               (d.TSUNAMI | d.EARTHQUAKE) & k.TSUNAMI_ALERT),
        Clause("2-4(2)イ(イ)", "津波による人的被害・住家被害", d.or_untold(d.BY_TSUNAMI) & d.HARM),
        Clause("2-4(2)ウ(ア)", "崖崩れ・土石流等による人的被害・住家被害",
               d.storm_with("landslide", any_given("landslide")) & d.HARM),
        Clause("2-4(2)ウ(イ)", "洪水・浸水・高潮等による人的被害・住家被害",
               d.storm_with("flood", d.FLOODED) & d.HARM),
        Clause("2-4(2)ウ(ウ)", "強風・竜巻等による人的被害・住家被害",
               d.storm_with("wind", any_given("wind")) & d.HARM),
        Clause("2-4(2)エ(ア)", "積雪・雪崩等による人的被害・住家被害",
               d.or_untold(d.SNOW) & d.HARM),
        Clause("2-4(2)エ(イ)", "積雪・凍結・雪崩等による孤立集落",
               d.or_untold(d.SNOW) & yes("isolated")),
        Clause("2-4(2)オ(ア)", "噴火警報の発表", d.VOLCANO & k.VOLCANIC_ALERT),
        Clause("2-4(2)オ(イ)", "噴火による人的被害・住家被害", d.or_untold(d.VOLCANO) & d.HARM),
        Clause("2-4(3)", "社会的影響度が高い災害", p.SOCIAL_IMPACT, yields_to=("2-4",)),
    ),
    # 第3の1 火災等即報
    section(k.FIRE, Clause("3-1(1)", "交通機関の火災", same_as(*TRANSPORT_FIRES))),
    section(
        k.ACCIDENT,
        Clause("3-1(2)", "特別防災区域内の火災・爆発・漏えい", same_as(*COMPLEX_PLANT_ACCIDENTS)),
        Clause("3-1(3)ア", "危険物等の事故で死者・行方不明者・負傷者5名以上",
               same_as(*HAZMAT_CASUALTIES)),
        Clause("3-1(3)イ", "危険物等の施設の火災・爆発で500㎡程度以上に影響",
               p.AT_FACILITY & p.FIRE_OR_BLAST
               & (at_least("affected_m2", 500) | suggests(at_least("burned_floor_m2", 500)))),
        Clause("3-1(3)ウ(ア)", "海上・河川へ流出し防除・回収等を要する漏えい",
               p.AT_FACILITY_OR_IN_CARRIAGE & yes("spill_to_water")
               & presumed(yes("recovery_needed"))),
        Clause("3-1(3)ウ(イ)", "500kL以上のタンクからの漏えい等",
               k.HAZMAT & p.LEAK & p.tank_of(500)),
        Clause("3-1(3)エ", "タンクローリーの漏えいで住民の避難・全面通行禁止等",
               p.LORRY & p.LEAK & p.IN_TOWN_OR_ON_HIGHWAY & (p.EVACUATED | yes("road_closed"))),
        Clause("3-1(3)オ", "市街地・高速道路上のタンクローリーの火災",
               p.LORRY & p.ON_FIRE & p.IN_TOWN_OR_ON_HIGHWAY),
        Clause("3-1(4)", "原子力災害等", same_as(*NUCLEAR_ACCIDENTS)),
    ),
    section(
        k.FIRE,
        Clause("3-1(5)", "ホテル・病院・映画館・百貨店の火災",
               (p.BUILDING | suggests(one_of("fire_type", "other") & any_given("building_use")))
               & (p.used_as("hotel", "hospital", "cinema", "department_store")
                  | suggests(p.used_as("inn", "clinic")))),
    ),
    section(
        k.ACCIDENT,
        Clause("3-1(6)", "社会的影響度が高い爆発・異臭等の事故",
               (any_given("explosion", "odour") | suggests(p.OTHER_ACCIDENT)) & p.SOCIAL_IMPACT),
    ),
    # 第3の2 救急・救助事故即報
    section(
        k.RESCUE | (k.MASS_CASUALTY_SETTING | suggests(p.PUBLIC_VENUE)) & unless(k.ATTACK),
        Clause("3-2(1)", "列車・航空機・船舶の衝突・転覆等で死傷者15人以上",
               FIFTEEN_CASUALTIES & p.vehicle("train", "aircraft", "ship", "tanker") & p.WRECKED),
        Clause("3-2(2)", "バスの転落等で死傷者15人以上",
               FIFTEEN_CASUALTIES & p.vehicle("bus") & (p.WRECKED | suggests(k.FIRE))),
        Clause("3-2(3)", "ハイジャックで死傷者15人以上", FIFTEEN_CASUALTIES & yes("hijack")),
        Clause("3-2(4)", "不特定多数の者が集まる場所で死傷者15人以上",
               FIFTEEN_CASUALTIES & p.CROWDED_PLACE),
        Clause("3-2(5)", "社会的影響度が高い事故で死傷者15人以上",
               FIFTEEN_CASUALTIES & p.SOCIAL_IMPACT, yields_to=("3-2",)),
    ),
    # 第3の3 武力攻撃災害等即報
    section(k.ATTACK, Clause("3-3", "武力攻撃災害等", same_as(*ATTACKS))),
    # 第3の4 災害即報
    section(
        k.DISASTER,
        Clause("3-4(1)", "震度5強以上", d.EARTHQUAKE & d.intensity_from("5強")),
        Clause("3-4(2)", "津波・風水害・火山災害で死者・行方不明者",
               (d.BY_TSUNAMI | d.STORM | d.VOLCANO | d.OF_UNTOLD_TYPE) & d.DEAD_OR_MISSING
               | d.EARTHQUAKE & stated(d.DEAD_OR_MISSING) & k.TSUNAMI_ALERT
               & presumed(yes("tsunami_struck"))),
    ),
)
# fmt: on

REIWA_3 = Edition("令和3年5月", date(2021, 5, 1), SECTIONS, LONG_RESCUE)
