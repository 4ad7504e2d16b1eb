"""A specific accident: at a petrochemical complex, with hazardous materials, nuclear, or of gas."""

from bot.reader.fires import fire_named, read_burning
from bot.reader.patterns import ALONG, NEAR
from bot.reader.premises import building_named, is_only_mentioned, vehicle_named
from bot.reader.rescues import read_crowded_place
from bot.reader.scan import HIDDEN, Scan
from bot.reader.signs import Claim, claim_of, first_claim, read_signs
from bot.reader.stance import Stance, stance_after

_EXPLOSION = r"爆発(?![音物的])|破裂|爆燃"
_LEAK = r"(?:ガス|水素|塩素)[がの]?(?:発生|充満)|漏えい|漏れ|漏出|漏油|流出|噴出|にじ[むみん]|流れ[出込]|あふれ"
_ODOUR = r"異臭|刺激臭|悪臭|ガス臭"

_SUBSTANCES = {
    "hazardous": r"ガソリン(?!スタンド)|[ABC]?重油|軽油|灯油(?!ストーブ)|原油|ナフサ|潤滑油|廃油|ジェット燃料|燃料油|トルエン|ベンゼン|キシレン"
    r"|[メエ]タノール|アセトン|シンナー|アクリル酸|マグネシウム|(?:有機)?溶剤",
    "pressurised_gas": r"LPG|LNG|LPガス|液化(?:石油|天然)ガス|液[化体](?:酸素|窒素)",
    "flammable_gas": r"都市ガス|プロパン(?:ガス)?|(?<![化酸])水素(?:ガス)?|メタン(?:ガス)?|アセチレン|エチレン|ブタン",
    "poison": r"塩素(?:ガス)?|アンモニア|[硫塩硝]酸|硫化水素|フッ化水素|フッ酸|塩化水素|シアン(?:化(?:水素|ナトリウム|合物))?|次亜塩素酸|農薬|[苛か]性ソーダ|水酸化ナトリウム|ホスゲン",
}
_SUBSTANCE_CLASSES = {
    "hazardous": r"危険物|第\d類",
    "combustible": r"指定可燃物",
    "pressurised_gas": r"高圧ガス",
    "flammable_gas": r"可燃性ガス",
    "poison": r"毒劇物|毒物|劇物|[有毒][毒性]ガス",
    "radioisotope": r"放射性同位元素|(?<![A-Z])RI(?![A-Z])",
    "other": r"火薬|化学(?:物質|薬品)",
}
_FACILITY_KINDS = (
    r"(?:屋[外内]|地下|移動|簡易)(?:タンク)?貯蔵所|(?:給油|一般|移送|販売)取扱所|(?<=危険物)製造所"
)
_HAZMAT_SITE = (
    rf"{_FACILITY_KINDS}|(?:危険物|高圧ガス|可燃性ガス|毒劇?物|劇物|火薬類?)(?:等)?(?:の|を)?(?:施設|倉庫|タンク|工場|貯蔵|保管|取り?扱|製造|運搬|輸送|積|に係る|事故|火災)"
    r"|ガソリンスタンド|給油所|製油所|油槽所|充[填て]ん?所|化学(?:工場|プラント)|火薬庫|(?:花火|煙火)(?:工場|製造)|タンクローリー?|ローリー"
    r"|(?:屋外|貯蔵|地下|石油|[重軽原]油|ガソリン|ナフサ|ガス|LPG|LNG)タンク|タンカー(?=[^\n。、 ]{0,6}爆発)|kLの?[^\n。、 ]{0,6}タンク"
)
_COMPLEX = r"(?:石油)?コンビナート(?:等特別防災区域)?(?!(?:等特別防災)?(?:区域)?の?外|等特別)内?|特別防災区域(?!の?外)内?|特防区域(?!の?外)内?|特定事業所|石コン"
_RADIOACTIVE = r"放射性(?:物質|廃棄物|同位元素|輸送物)|核燃料(?:物質)?|使用済み?(?:核)?燃料|ウラン"
_NUCLEAR_SITES = {
    "transport": rf"(?:{_RADIOACTIVE}){NEAR}{{0,6}}(?:輸送|運搬|積[んみ載]|運ん|運ぶ)",
    "facility": r"原子力(?:発電所|施設|研究|事業所)|原発|原子炉|再処理(?:工場|施設)|核燃料(?:加工|施設|工場)",
    "isotope_site": r"放射性同位元素等?(?:の|を)?(?:取り?扱|使用)(?:事業所|施設)?|(?<![A-Z])RI ?(?:施設|取扱|事業所|実験|管理区域|使用|室)|ラジオアイソトープ",
}
_ARTICLE_10 = r"(?:原災法|原子力災害対策特別措置法)の?第?1[05]条(?:の?通報)?|第?1[05]条の?(?:通報|事象)|基準値?(?:以上|を超える)の?放射線|特定事象|施設敷地緊急事態|全面緊急事態"
_RADIATION = r"(?:放射性物質|放射性同位元素|放射線|放射能|RI)(?:等|[・や]放射線|(?:及び|又は)放射線)?[のがは]?(?:[外内]部への?|環境への?|[^\n。、 ]{1,6}[にへ])?(?:漏えい|漏れ|放出|漏出|飛散)"
_WATERS = r"(?:河川|川|海上?|海域|湾内?|港内|運河|水路|湖)"

_SIGNS = {
    "explosion": _EXPLOSION,
    "leak": _LEAK,
    "odour": _ODOUR,
    "urgent_measures": r"応急(?:措置|処置)|緊急(?:遮断|停止|措置)|土のう|泡(?:シール|被覆)|中和(?:作業|処理)",
    "spill_to_water": rf"{_WATERS}(?:等|など)?(?:へ|に|まで)?[のもは]?(?:[^\n。、 ]{{0,14}}?)(?:流出|流入|流れ[出込]|漏えい|漏れ出|油膜|拡散)",
    "recovery_needed": r"オイルフェンス|吸着(?:マット|材|剤)|油処理剤|防除(?:・回収)?(?:作業)?|回収(?:作業)?",
    "on_highway": r"高速(?:道路?)?(?!船|バス|増殖)上?|自動車(?:専用)?道|首都高|(?:東名|名神|東北|関越|中央|常磐|山陽|中国|九州|北陸|圏央)(?:道|(?=[上下]り))",
    "in_urban_area": r"市街地|住宅(?:街|密集地|地)|繁華街|商店街",
    "road_closed": r"(?:全面|全線|上下線)?(?:通行止め?|通行禁止)|(?:道路|全面)[をが]?(?:封鎖|閉鎖)",
}
_BLAST_DAMAGE = rf"(?:周辺|周囲|近隣|付近|隣接|近く|隣|爆風){ALONG}{{0,8}}?(?:建物|住宅|民家|家屋|店舗|ビル|工場|ガラス|窓){NEAR}{{0,14}}?(?:被害|破損|損壊|損傷|割れ|[全半倒]壊)"
_SITE_CLASSES = {
    "layout_first": r"レイアウト(?:第1種|第一種)?(?:事業所)?",
    "first": r"第[1一]種(?:特定)?事業所",
    "second": r"第[2二]種(?:特定)?事業所",
}
_FACILITY_CLASSES = {
    "mixed": r"高危混在施設",
    "pressurised_gas": r"高圧ガス(?:製造|貯蔵)?(?:施設|設備|タンク)|(?:LPG|LNG|ガス)タンク|充[填て]ん?所",
    "hazardous": rf"危険物(?:施設|タンク|倉庫)|{_FACILITY_KINDS}|ガソリンスタンド|給油所|油槽所|(?:屋外|石油|[重軽原]油|ガソリン|ナフサ)タンク",
    "other": rf"(?:事務所|事務棟|管理棟|食堂|休憩所|詰所|更衣室|守衛所)(?={NEAR}{{0,8}}(?:火災|出火))",
}
_CUES = "コン 発生 充満 爆 破裂 漏 流 噴出 臭 危険物 ガス 毒 劇物 火薬 花火 煙火 タンク ローリ 油 ガソリン 化学 所 コンビナート 区域 原 放射 核 RI 条 事象 事態 燃料 ウラン"


def accident_class(scan: Scan, fire: Claim | None) -> Claim | None:
    if not scan.mentions(_CUES):
        return None
    mishap = claim_of(scan, "accident_class", "other", f"{_EXPLOSION}|{_LEAK}|{_ODOUR}")
    happened = (
        mishap or fire or scan.known.flag("burning") or scan.first("事故|横転|衝突|追突|被ばく")
    )
    nuclear = _site(scan, "nuclear", "|".join(_NUCLEAR_SITES.values())) if happened else None
    nuclear = nuclear or claim_of(
        scan, "accident_class", "nuclear", f"{_ARTICLE_10}|{_RADIATION}|原子力災害"
    )
    if nuclear or not happened:
        return nuclear
    if site := _site(scan, "complex", _COMPLEX) or _site(scan, "hazmat", _HAZMAT_SITE):
        return site
    substance = first_claim(scan, "", _SUBSTANCES) or first_claim(scan, "", _SUBSTANCE_CLASSES)
    if (
        substance
        and (mishap or fire)
        and scan.first(r"(?<!燃料)(?<!ホーム)(?<!ポリ)タンク(?!車)|プラント|貯蔵")
    ):
        return Claim("accident_class", "hazmat", (0, 0))
    if mishap is None or (fire and fire.span < mishap.span):
        return None
    building = building_named(scan)
    industrial = scan.mentions("工場 プラント 事業所 タンク 倉庫 製造 研究")
    if substance and (industrial or not (building or fire or substance.value == "flammable_gas")):
        if (
            industrial
            or not scan.mentions("交通事故 衝突 追突")
            or scan.first(_SIGNS["spill_to_water"])
        ):
            return Claim("accident_class", "hazmat", (mishap.span[0], mishap.span[0]))
        return None
    if not substance and not scan.first(f"{_EXPLOSION}|{_ODOUR}|ガス|薬品|油"):
        return None  # Water, or a bridge, can 流出 too.
    if not substance and scan.first(rf"(?:油|薬品){ALONG}{{0,12}}(?:{_LEAK})"):
        return Claim("accident_class", "hazmat", (mishap.span[0], mishap.span[0]), suspected=True)
    return mishap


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
    if (fire := fire_named(scan)) and fire.headline or (fire and "burning" not in scan.known):
        scan.put("burning", True, suspected=fire.suspected)
        read_burning(scan)
    elif denied := scan.first(
        r"(?:火災|出火|引火)(?:の発生)?[はも]?(?:な[しい]|して(?:い?ない|いません))"
    ):
        scan.put("burning", False, denied.span())
    read_signs(scan, _SIGNS)
    _read_materials(scan)
    if scan.value("explosion"):
        read_signs(scan, {"blast_damage": _BLAST_DAMAGE})
    for key in ("blast_damage", "spill_to_water", "recovery_needed", "urgent_measures"):
        scan.kept += [s for s in scan.evidence.get(key, []) if scan.text[s[0]] != HIDDEN]
    if scan.first(r"(?:片側|一部|車線)[^\n。、 ]{0,4}通行止"):
        scan.changes.pop("road_closed", None)
    read_signs(
        scan,
        {
            "deaths_by_traffic": r"(?:交通事故|衝突|追突)(?:の衝撃)?(?:による|により|で)(?=[^\n。、 ]{0,8}死[者亡])|死(?:者|亡|因)[^\n。、 ]{0,6}交通事故"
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
        _read_nuclear(scan)


def _read_materials(scan: Scan) -> None:
    named = first_claim(scan, "substance_class", _SUBSTANCES, headline=False)
    if named and scan.value("substance") is None:
        scan.put("substance", scan.typed(named.span), named.span)
    for claim in (
        first_claim(scan, "substance_class", _SUBSTANCE_CLASSES, headline=False) or named,
        first_claim(scan, "facility_class", _FACILITY_CLASSES, headline=False),
        first_claim(scan, "site_class", _SITE_CLASSES),
    ):
        if claim:
            claim.settle(scan)
    if (kind := scan.first(_FACILITY_KINDS)) and scan.value("hazmat_facility_kind") is None:
        scan.put("hazmat_facility_kind", scan.typed(kind.span()), kind.span())


def _read_nuclear(scan: Scan) -> None:
    site = first_claim(scan, "nuclear_site", _NUCLEAR_SITES)
    if site is None and (isotope := scan.first(_SUBSTANCE_CLASSES["radioisotope"])):
        site = Claim("nuclear_site", "isotope_site", isotope.span(), headline=False)
    if site:
        site.settle(scan)
    read_signs(scan, {"radiation_leak": _RADIATION, "article_10_notice": _ARTICLE_10})
    if scan.value("nuclear_site") == "transport" and (
        crash := scan.first("事故|横転|衝突|追突|転落|落下")
    ):
        told = scan.mentions("通報 連絡")
        scan.put("nuclear_transport_notice", True, crash.span(), suspected=not told)
