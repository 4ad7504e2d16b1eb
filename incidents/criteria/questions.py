"""The open questions: which unknown facts could change the form or the route, and in what order."""

from collections.abc import Mapping

from incidents.catalogue import CATALOGUE
from incidents.criteria.conditions import OPEN, Case, Outcome, stated, unknown
from incidents.criteria.kinds import CLASSED_ACCIDENT
from incidents.criteria.phrases import used_as
from incidents.criteria.verdict import OpenQuestion, goes_direct
from incidents.terms import Form

# Most decisive first: the kind, then what comes up only when one answer settles a clause,
# then what is common, and last what is rare.
WORDING = {
    "form": "火災、危険物等の事故、救急・救助事故、災害のどれですか？",
    "accident_class": "コンビナート区域内、危険物等、原子力、その他のどの事故ですか？",
    "disaster_type": "災害の種別は何ですか？",
    "nuclear_site": "原子力施設、輸送中、RI等取扱事業所のどこでの事故ですか？",
    "fire_type": "火災の種別は何ですか？",
    "rescue_type": "救急事故と救助事故のどちらですか？",
    "intensity": "区域内の最大震度はいくつですか？",
    "rescue_finished_at": "救助が完了していれば、何時何分でしたか？",
    "recovery_needed": "防除・回収等の活動は必要ですか？",
    "urgent_measures": "漏えいへの応急措置は必要ですか？",
    "deaths_by_traffic": "死者は交通事故によるものですか？",
    "tsunami_struck": "津波による被害はありますか？",
    "vehicle_wrecked": "衝突・転覆・転落等による事故ですか？",
    "radiation_leak": "放射性物質や放射線の漏えいはありますか？",
    "on_highway": "現場は高速道路上ですか？",
    "in_urban_area": "現場は市街地ですか？",
    "building_use": "建物の用途は何ですか？",
    "dead": "死者は何人ですか？",
    "injured": "負傷者は何人ですか？",
    "missing": "行方不明者は何人ですか？",
    "rescue_targets": "要救助者は何人ですか？",
    "specified_premises": "建物は特定防火対象物ですか？",
    "burning": "火災は発生していますか？",
    "leak": "漏えいはありますか？",
    "explosion": "爆発はありましたか？",
    "spill_to_water": "海上や河川への流出はありますか？",
    "road_closed": "道路を全面通行禁止にしていますか？",
    "evacuated": "利用者や付近の住民は避難しましたか？",
    "vehicle": "交通機関が関係していれば、その種類は何ですか？",
    "in_tunnel": "現場はトンネル内ですか？",
    "crowded_place": "駅や百貨店など、不特定多数の人が集まる場所ですか？",
    "facility_class": "危険物施設や高圧ガス施設ですか？",
    "tank_kl": "タンクの事故であれば、容量は何kLですか？",
    "affected_m2": "影響が及んだ区域は約何㎡ですか？",
    "blast_damage": "爆発で周辺の建物等に被害はありましたか？",
    "nuclear_transport_notice": "事業者から運搬中の事故の通報はありましたか？",
    "article_10_notice": "原災法第10条の通報はありましたか？",
    "aware_at": "覚知は何時何分ですか？",
    "homes_damage_reported": "住家の被害はありますか？",
    "tsunami_alert": "津波警報・津波注意報は出ていますか？",
    "volcanic_alert": "噴火警報は出ていますか？",
    "isolated": "孤立した集落はありますか？",
    "headquarters_set_up": "災害対策本部を設置しましたか？(警戒本部は除きます)",
    "special_warning": "特別警報は出ていますか？",
    "population": "市町村の人口は何人ですか？",
    "aerial_firefighting": "空中消火を要請または実施しましたか？",
    "homes_threatened": "住宅等へ延焼するおそれはありますか？",
    "forest_ha": "林野の焼損面積は約何haですか？",
    "fire_floor": "出火したのは何階ですか？",
    "buildings_burned": "焼損は火元を含めて何棟ですか？",
    "burned_floor_m2": "焼損床面積は約何㎡ですか？",
    "social_impact": "全国ニュースになるなど、社会的影響は大きいですか？",
    "damage_yen": "損害額の見込みはいくらですか？",
    "sdf_requested": "自衛隊に災害派遣を要請しましたか？",
    "relief_act": "災害救助法の適用基準に達していますか？",
    "wide_area": "2都道府県以上にまたがる大きな災害ですか？",
    "crew_accident": "消防職員・消防団員の重大事故はありましたか？",
    "fleet_accident": "消防ヘリや消防車両の重大事故はありましたか？",
    "violating_premises": "建物は特定違反対象物ですか？",
    "cultural_property": "国指定の重要文化財ですか？",
    "special_fire": "毒性ガスの放出など、特殊な原因・態様の火災ですか？",
    "hijack": "ハイジャックによるものですか？",
    "embassy": "大使館・領事館ですか？",
}
_RANK = {key: rank for rank, key in enumerate(WORDING)}

# A rare question becomes a pressing one once this other fact is known.
_PROMPTED_BY = {"crew_accident": "crew_injured", "fire_floor": "floors_above"}

_MAY_HOLD_HAZMAT = unknown("facility_class") & stated(used_as("factory", "warehouse"))


def open_questions(
    case: Case, form: Form | None, outcomes: Mapping[str, Outcome]
) -> tuple[OpenQuestion, ...]:
    holding = {clause: outcome for clause, outcome in outcomes.items() if outcome.holds}
    direct = {clause: outcome for clause, outcome in holding.items() if goes_direct(clause)}
    deciding = _doubted(holding) | _doubted(direct)
    if not direct:
        deciding |= {
            clause: outcome
            for clause, outcome in outcomes.items()
            if outcome.level == OPEN and (not holding or goes_direct(clause))
        }

    clauses_by_key: dict[str, dict[str, None]] = {key: {} for key in _about_the_form(case, form)}
    for clause, outcome in deciding.items():
        for key in outcome.asks:
            clauses_by_key.setdefault(key, {})[clause] = None
    return tuple(
        OpenQuestion(key, _wording(key), tuple(clauses_by_key[key]))
        for key in sorted(clauses_by_key, key=lambda key: _rank(case, key))
    )


def _doubted(holding: dict[str, Outcome]) -> dict[str, Outcome]:
    """The clauses behind an obligation, if answers could still rule out every one of them."""
    return holding if all(outcome.asks for outcome in holding.values()) else {}


def _about_the_form(case: Case, form: Form | None) -> tuple[str, ...]:
    if form is None:
        return ("form",)
    undecided = form is Form.FIRE and "form" not in case.keys and not CLASSED_ACCIDENT.holds(case)
    return ("facility_class",) if undecided and _MAY_HOLD_HAZMAT.holds(case) else ()


def _rank(case: Case, key: str) -> float:
    if key in _PROMPTED_BY and case.facts.value(_PROMPTED_BY[key]):
        return _RANK["injured"] + 0.5
    return _RANK.get(key, len(_RANK))


def _wording(key: str) -> str:
    return WORDING.get(key) or f"{CATALOGUE[key].label}を教えてください。"
