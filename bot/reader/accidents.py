"""A specific accident: at a petrochemical complex, with hazardous materials, nuclear, or of gas."""

from dataclasses import replace

from bot.reader.fires import fire_named, read_burning
from bot.reader.materials import FACILITY_KINDS, SUBSTANCE_CLASSES, SUBSTANCES, read_materials
from bot.reader.nuclear import ARTICLE_10, NUCLEAR_SITES, RADIATION, read_nuclear
from bot.reader.patterns import ALONG, NEAR
from bot.reader.premises import building_named, is_only_mentioned, vehicle_named
from bot.reader.rescues import read_crowded_place
from bot.reader.scan import HIDDEN, Scan
from bot.reader.signs import Claim, claim_of, first_claim, read_signs
from bot.reader.stance import Stance, stance_after

_EXPLOSION = r"爆発(?![音物的])|破裂|爆燃"
_LEAK = (
    r"(?:ガス|水素|塩素)[がの]?(?:発生|充満)|漏えい|漏れ|漏出|漏油|流出|噴出|にじ[むみん]"
    r"|流れ[出込]|あふれ|(?<=[油ン酸液]が)(?:流れ|こぼれ)"
)
_ODOUR = r"異臭|刺激臭|悪臭|ガス臭"

_HAZMAT_SITE = (
    rf"{FACILITY_KINDS}|(?:危険物|高圧ガス|可燃性ガス|毒劇?物|劇物|火薬類?)(?:等)?(?:の"
    rf"|を)?(?:施設|倉庫|タンク|工場|貯蔵|保管|取り?扱|製造|運搬|輸送|積|に係る|事故|火災)"
    r"|(?:ガソリン|セルフ)スタンド|給油所|製油所|油槽所|充[填て]ん?所|化学(?:工場|プラント)|火薬庫"
    r"|(?:花火|煙火)(?:工場|製造)|タンクローリー?|ローリー"
    r"|(?:屋外|貯蔵|地下|石油|[重軽原]油|ガソリン|ナフサ|ガス|LPG|LNG)タンク"
    r"|タンカー(?=[^\n。、 ]{0,6}爆発)|kLの?[^\n。、 ]{0,6}タンク"
)
_COMPLEX = (
    r"(?:石油)?コンビナート(?:等特別防災区域)?(?!(?:等特別防災)?(?:区域)?の?外|等特別)内?"
    r"|特別防災区域(?!の?外)内?|特防区域(?!の?外)内?|特定事業所|石コン"
)
_WATERS = r"(?:河川|川|海上?|海域|湾内?|港内|運河|水路|湖)"

_SIGNS = {
    "explosion": _EXPLOSION,
    "leak": _LEAK,
    "odour": _ODOUR,
    "urgent_measures": (
        r"応急(?:措置|処置)|緊急(?:遮断|停止|措置)|土のう|泡(?:シール|被覆)|中和(?:作業|処理)"
    ),
    "spill_to_water": (
        rf"{_WATERS}(?:等|など)?(?:へ|に|まで)?[のもは]?(?:[^\n。、 ]{{0,14}}?)(?:流出|流入"
        rf"|流れ[出込]|漏えい|漏れ|油膜|拡散|油が浮|流れ[たて])"
        rf"|(?:流出|漏えい|漏れ)し?て?、?{NEAR}{{0,10}}?{_WATERS}"
        r"(?:へ|まで|に(?=達|到達|入))(?![のはも])"
    ),
    "recovery_needed": (
        r"オイルフェンス|吸着(?:マット|材|剤)|油処理剤|防除(?:・回収)?(?:作業)?|回収(?:作業)?"
    ),
    "on_highway": (
        r"高速(?:道路?)?(?!船|バス|増殖)上?|自動車(?:専用)?道|首都高"
        r"|(?:東名|名神|東北|関越|中央|常磐|山陽|中国|九州|北陸|圏央)(?:道|(?=[上下]り))"
    ),
    "in_urban_area": r"市街地|住宅(?:街|密集地|地)|繁華街|商店街",
    "road_closed": r"(?:全面|全線|上下線)?(?:通行止め?|通行禁止)|(?:道路|全面)[をが]?(?:封鎖|閉鎖)",
}
_BLAST_DAMAGE = (
    rf"(?:周辺|周囲|近隣|付近|隣接|近く|隣|爆風|半径|敷地外){ALONG}{{0,8}}?(?:建物|住宅|民家|家屋|店舗|ビル"
    rf"|工場|ガラス|窓){NEAR}{{0,14}}?(?:被害|破損|損壊|損傷|割れ|[全半倒]壊)"
)
_IN_BULK = r"(?<!燃料)(?<!ホーム)(?<!ポリ)タンク(?!車)|プラント|貯蔵|を(?:取り?)?扱|を(?:製造|保管)"
_HAZMAT = Claim("accident_class", "hazmat", (0, 0))
"""Told by the substance, whose words other readers take."""
_CUES = (
    "コン 発生 充満 爆 破裂 漏 流 噴出 臭 危険物 ガス 毒 劇物 火薬 花火 煙火 タンク ローリ 油"
    " 扱 製造 保管 貯蔵 スタンド ガソリン 化学"
    " 所 コンビナート 区域 原 放射 核 RI 条 事象 事態 燃料 ウラン"
)


def accident_class(scan: Scan, fire: Claim | None) -> Claim | None:
    if not scan.mentions(_CUES):
        return None
    mishap = claim_of(scan, "accident_class", "other", f"{_EXPLOSION}|{_LEAK}|{_ODOUR}")
    happened = (
        mishap or fire or scan.known.flag("burning") or scan.first("事故|横転|衝突|追突|被ばく")
    )
    nuclear = _site(scan, "nuclear", "|".join(NUCLEAR_SITES.values())) if happened else None
    nuclear = nuclear or claim_of(
        scan, "accident_class", "nuclear", f"{ARTICLE_10}|{RADIATION}|原子力災害"
    )
    if nuclear or not happened:
        return nuclear
    building = building_named(scan)
    # A household's own kerosene or propane is not a place that stores or handles them.
    at_home = building and building.burns and building.value in ("dwelling", "apartment")
    site = _site(scan, "complex", _COMPLEX) or (
        None if at_home else _site(scan, "hazmat", _HAZMAT_SITE)
    )
    if site:
        return site
    substance = first_claim(scan, "", SUBSTANCES) or first_claim(scan, "", SUBSTANCE_CLASSES)
    if substance and (mishap or fire) and not at_home and scan.first(_IN_BULK):
        return _HAZMAT
    if mishap is None or (fire and fire.span < mishap.span):
        return None  # Things burst and leak in any fire.
    if substance:
        return _class_by_substance(scan, substance, mishap, indoors=bool(building or fire))
    if scan.first(rf"(?:油|薬品){ALONG}{{0,12}}(?:{_LEAK})"):
        return replace(_HAZMAT, suspected=True)
    if fire and (fire.headline or building) and not scan.mentions("ガス 薬品"):
        return None  # Nothing says that the blast was of gas or of a hazardous material.
    is_water = scan.mentions("水道 配水管")
    return mishap if scan.first(f"{_EXPLOSION}|{_ODOUR}|ガス|薬品") and not is_water else None


def _class_by_substance(
    scan: Scan, substance: Claim, mishap: Claim, *, indoors: bool
) -> Claim | None:
    if scan.mentions("工場 プラント 事業所 タンク 倉庫 製造 研究"):
        return _HAZMAT
    if indoors or substance.value == "flammable_gas":
        return mishap
    own_fuel = scan.mentions("交通事故 衝突 追突") and not scan.first(_SIGNS["spill_to_water"])
    return None if own_fuel else _HAZMAT


def _site(scan: Scan, value: str, words: str) -> Claim | None:
    for found in scan.find(words):
        stance = stance_after(scan.text, found.end())[0]
        unharmed = scan.after(found.end(), rf"{NEAR}{{0,6}}(?:異常|被害|影響|延焼)[はも]?な")
        crashed_into = scan.after(found.end(), "に(?:衝突|追突|引火|延焼し)")
        if (
            stance is not Stance.NO
            and not unharmed
            and (crashed_into or not is_only_mentioned(scan, found.span()))
        ):
            return Claim("accident_class", value, found.span())
    return None


def read_accident(scan: Scan) -> None:
    fire = fire_named(scan)
    if fire and (fire.headline or "burning" not in scan.known):
        scan.put("burning", True, suspected=fire.suspected)
        read_burning(scan)
    elif denied := scan.first(
        r"(?:火災|出火|引火)(?:の発生)?[はも]?(?:な[しい]|して(?:い?ない|いません))"
    ):
        scan.put("burning", False, denied.span())
    read_signs(scan, _SIGNS)
    read_materials(scan)
    if scan.value("explosion"):
        read_signs(scan, {"blast_damage": _BLAST_DAMAGE})
    for key in ("blast_damage", "spill_to_water", "recovery_needed", "urgent_measures"):
        scan.kept += [s for s in scan.evidence.get(key, []) if scan.text[s[0]] != HIDDEN]
    if scan.first(r"(?:片側|一部|車線)[^\n。、 ]{0,4}通行止"):
        scan.changes.pop("road_closed", None)
    read_signs(
        scan,
        {
            "deaths_by_traffic": (
                r"(?:交通事故|衝突|追突)(?:の衝撃)?(?:による|により|で)(?=[^\n。、 ]{0,8}死[者亡])"
                r"|死(?:者|亡|因)[^\n。、 ]{0,6}交通事故"
            )
        },
    )
    vehicle = vehicle_named(scan)
    if vehicle and (vehicle.value == "tank_lorry" or "vehicle" not in scan.known):
        scan.put("vehicle", vehicle.value, vehicle.span)
    building = building_named(scan)
    if (
        building
        and "building_use" not in scan.known
        and not scan.before(building.span[0], rf"(?:周辺|周囲|近隣|付近|搬送){ALONG}{{0,8}}")
    ):
        scan.put("building_use", building.value)
    if scan.value("accident_class") == "other":
        read_crowded_place(scan)
    if scan.value("accident_class") == "nuclear":
        read_nuclear(scan)
