"""The substance in an accident, and the kind of plant that held it."""

from bot.reader.patterns import NEAR
from bot.reader.scan import Scan
from bot.reader.signs import first_claim

SUBSTANCES = {
    "hazardous": (
        r"ガソリン(?!スタンド)|[ABC]?重油|軽油|灯油(?!ストーブ)|原油|ナフサ|潤滑油|廃油"
        r"|ジェット燃料|燃料油|トルエン|ベンゼン|キシレン"
        r"|[メエ]タノール|アセトン|シンナー|アクリル酸|マグネシウム|(?:有機)?溶剤"
    ),
    "pressurised_gas": r"LPG|LNG|LPガス|液化(?:石油|天然)ガス|液[化体](?:酸素|窒素)",
    "flammable_gas": (
        r"都市ガス|プロパン(?:ガス)?|(?<![化酸])水素(?:ガス)?|メタン(?:ガス)?|アセチレン|エチレン"
        r"|ブタン"
    ),
    "poison": (
        r"塩素(?:ガス)?|アンモニア|[硫塩硝]酸|硫化水素|フッ化水素|フッ酸|塩化水素"
        r"|シアン(?:化(?:水素|ナトリウム|合物))?|次亜塩素酸|農薬|[苛か]性ソーダ|水酸化ナトリウム"
        r"|ホスゲン"
    ),
}
SUBSTANCE_CLASSES = {
    "hazardous": r"危険物|第\d類",
    "combustible": r"指定可燃物",
    "pressurised_gas": r"高圧ガス",
    "flammable_gas": r"可燃性ガス",
    "poison": r"毒劇物|毒物|劇物|[有毒][毒性]ガス",
    "radioisotope": r"放射性同位元素|(?<![A-Z])RI(?![A-Z])",
    "other": r"火薬|化学(?:物質|薬品)",
}
FACILITY_KINDS = (
    r"(?:屋[外内]|地下|移動|簡易)(?:タンク)?貯蔵所|(?:給油|一般|移送|販売)取扱所|(?<=危険物)製造所"
)
_SITE_CLASSES = {
    "layout_first": r"レイアウト(?:第1種|第一種)?(?:事業所)?",
    "first": r"第[1一]種(?:特定)?事業所",
    "second": r"第[2二]種(?:特定)?事業所",
}
_FACILITY_CLASSES = {
    "mixed": r"高危混在施設",
    "pressurised_gas": (
        r"高圧ガス(?:製造|貯蔵)?(?:施設|設備|タンク)|(?:LPG|LNG|ガス)タンク|充[填て]ん?所"
    ),
    "hazardous": (
        rf"危険物(?:施設|タンク|倉庫)|{FACILITY_KINDS}|ガソリンスタンド|給油所|油槽所"
        rf"|(?:屋外|石油|[重軽原]油|ガソリン|ナフサ)タンク"
    ),
    "other": (
        rf"(?:事務所|事務棟|管理棟|食堂|休憩所|詰所|更衣室|守衛所)(?={NEAR}{{0,8}}(?:火災|出火))"
    ),
}


def read_materials(scan: Scan) -> None:
    named = first_claim(scan, "substance_class", SUBSTANCES, headline=False)
    if named and scan.value("substance") is None:
        scan.put("substance", scan.typed(named.span), named.span)
    for claim in (
        first_claim(scan, "substance_class", SUBSTANCE_CLASSES, headline=False) or named,
        first_claim(scan, "facility_class", _FACILITY_CLASSES, headline=False),
        first_claim(scan, "site_class", _SITE_CLASSES),
    ):
        if claim:
            claim.settle(scan)
    if (kind := scan.first(FACILITY_KINDS)) and scan.value("hazmat_facility_kind") is None:
        scan.put("hazmat_facility_kind", scan.typed(kind.span()), kind.span())
