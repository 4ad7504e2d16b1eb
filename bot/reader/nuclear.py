"""Accidents at nuclear plants, in carrying radioactive material, and where isotopes are used."""

from bot.reader.materials import SUBSTANCE_CLASSES
from bot.reader.patterns import NEAR
from bot.reader.scan import Scan
from bot.reader.signs import Claim, first_claim, read_signs

_RADIOACTIVE = r"放射性(?:物質|廃棄物|同位元素|輸送物)|核燃料(?:物質)?|使用済み?(?:核)?燃料|ウラン"
NUCLEAR_SITES = {
    "transport": rf"(?:{_RADIOACTIVE}){NEAR}{{0,6}}(?:輸送|運搬|積[んみ載]|運ん|運ぶ)",
    "facility": (
        r"原子力(?:発電所|施設|研究|事業所)|原発(?!の?(?:訓練|事故を想定|性))|原子炉"
        r"|再処理(?:工場|施設)|核燃料(?:加工|施設|工場)"
    ),
    "isotope_site": (
        r"放射性同位元素等?(?:の|を)?(?:取り?扱|使用)(?:事業所|施設)?"
        r"|(?<![A-Z])RI ?(?:施設|取扱|事業所|実験|管理区域|使用|室)|ラジオアイソトープ"
    ),
}
ARTICLE_10 = (
    r"(?:原災法|原子力災害対策特別措置法)の?第?1[05]条(?:の?通報)?|第?1[05]条の?(?:通報|事象)"
    r"|基準値?(?:以上|を超える)の?放射線|特定事象|施設敷地緊急事態|全面緊急事態"
)
RADIATION = (
    r"(?:放射性物質|放射性同位元素|放射線|放射能|RI)(?:等|[・や]放射線"
    r"|(?:及び|又は)放射線)?[のがは]?(?:[外内]部への?|環境への?|[^\n。、 ]{1,6}[にへ])?(?:漏えい"
    r"|漏れ|放出|漏出|飛散)"
)


def read_nuclear(scan: Scan) -> None:
    site = first_claim(scan, "nuclear_site", NUCLEAR_SITES)
    if site is None and (isotope := scan.first(SUBSTANCE_CLASSES["radioisotope"])):
        site = Claim("nuclear_site", "isotope_site", isotope.span(), headline=False)
    if site:
        site.settle(scan)
    read_signs(scan, {"radiation_leak": RADIATION, "article_10_notice": ARTICLE_10})
    if scan.value("nuclear_site") == "transport" and (
        crash := scan.first("事故|横転|衝突|追突|転落|落下")
    ):
        told = scan.mentions("通報 連絡")
        scan.put("nuclear_transport_notice", True, crash.span(), suspected=not told)
