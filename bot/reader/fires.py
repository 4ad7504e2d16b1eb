"""A fire: what burns, on which floor, and what the criteria ask about it."""

from bot.reader.fire_types import read_what_burns
from bot.reader.patterns import NEAR
from bot.reader.premises import is_only_mentioned
from bot.reader.scan import Scan
from bot.reader.signs import Claim, claim_of, read_signs, suspect
from bot.reader.stance import Stance, stance_after

FIRE = (
    r"火災(?![ :]?\d{1,4}件|報知|警報|保険|予防|感知|警戒|現場へ)|火事|出火|炎上|発火|引火|放火"
    r"|不審火|失火|小火|野火|大火(?!傷)|煙と[火炎]|炎が(?:上|見|出|噴)|火柱"
    r"|火が出|火の手|燃え(?!ない|ず|る?ごみ)|火[がを](?:上|噴|つ[きいけ]|付[きいけ]|放)|ぼや"
)
_AFTERMATH = (
    r"[全半類延]焼|部分焼|焼[損失死]|火元|を焦が|焼け[跡た]|を焼[いき]|鎮火|鎮圧|消火活動|空中消火"
)

_SIGNS = {
    "specified_premises": r"(?<!非)特定防火対象物|(?<!非)特防(?!区)",
    "violating_premises": r"特定違反(?:防火)?[対對]象物|重大違反対象物",
    "aerial_firefighting": rf"空中消火|(?:ヘリ|上空から){NEAR}{{0,10}}(?:散水|消火|放水)",
    "special_fire": r"特殊な?(?:原因|態様|火災)|(?:毒性|有毒)ガス[がの]?(?:発生|放出)",
}
_PLACES = {
    "embassy": r"大使館|領事館|大使公邸",
    "cultural_property": (
        r"(?<![県市町村都府道]指定)(?<![県市町村都府道]指定の)(?:国指定の?)?(?:重要文化財|重文)"
        r"|国宝"
    ),
    "in_tunnel": r"トンネル(?![^\n。、 ]{0,2}(?:出口|入口|坑口|を出|を抜|の?外))内?|隧道",
}
_HOMES = (
    r"(?:住宅|民家|人家|住家|集落|家屋|建物|市街地)(?:地|街|等|など|方向|方面|付近"
    r"|\d{1,4}[棟軒戸])?"
)
_THREAT = (
    rf"{_HOMES}(?:へ|に|まで)?[のもは]?(?:火[がの]手?が?)?(?:延焼|類焼|燃え移|迫|近づ|接近|飛び火)"
    rf"|{_HOMES}まで(?:あと|残り)?約?\d{{1,3}}(?:m|メートル)"
)


def fire_named(scan: Scan) -> Claim | None:
    named = claim_of(scan, "burning", True, FIRE)
    named = named or claim_of(scan, "burning", True, _AFTERMATH, headline=False)
    return named and named.leaving_words()


def read_fire(scan: Scan) -> None:
    read_what_burns(scan)
    read_burning(scan)
    read_signs(scan, _SIGNS)
    if denied := scan.first("非特定防火対象物|非特防"):
        scan.put("specified_premises", False, denied.span())
    for key, words in _PLACES.items():
        for found in scan.find(words):
            if not is_only_mentioned(scan, found.span()) or scan.after(
                found.end(), "[にへ]も?(?:延焼|燃え移)"
            ):
                scan.put_flag(key, found.span())
    if scan.value("fire_type") == "forest":
        _read_threat(scan)
        suspect(
            scan,
            "aerial_firefighting",
            rf"(?<!ドクター)ヘリ{NEAR}{{0,8}}(?:要請|出動|呼[びんぶ]|依頼|投入)",
        )


def read_burning(scan: Scan) -> None:
    """Words of fire say nothing new once the fire is on record."""
    if scan.value("extinguished_at") is None and scan.first("鎮火(?:しま?し?た|済|$|[ 、。])"):
        scan.tell("鎮火の時刻が分かれば「22:15鎮火」のように送ってください。")
    if scan.value("burning"):
        for found in scan.find(FIRE):
            if (
                found[0] not in ("放火", "ぼや")
                and stance_after(scan.text, found.end())[0] is Stance.YES
            ):
                scan.use(found.span())


def _read_threat(scan: Scan) -> None:
    """The fact is itself a risk, so 「おそれ」 states it rather than doubts it."""
    for found in scan.find(_THREAT):
        stance, end = stance_after(scan.text, found.end())
        if stance is not Stance.UNKNOWN:
            scan.put("homes_threatened", stance is not Stance.NO, (found.start(), end))
