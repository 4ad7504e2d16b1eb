"""An ambulance or rescue accident, or an armed attack."""

from bot.reader.patterns import NEAR
from bot.reader.premises import building_named, is_only_mentioned, vehicle_named
from bot.reader.scan import Scan
from bot.reader.signs import Claim, first_claim, read_signs

_ATTACKS = {
    "emergency_response": r"緊急対処事態(?!等?への)(?:における災害)?|テロ(?!ップ)(?:攻撃|事件|災害)?|武力攻撃に準ずる|サリン",
    "armed_attack": r"武力攻撃(?!事態等?(?:又は緊急対処事態)?への)(?:災害|事態)?|(?:弾道)?ミサイル|空爆|空襲|砲撃|爆撃|着弾|ゲリラ(?!豪雨|雷雨)",
}
_NAMED = {
    "rescue": r"(?:救急・?)?救助(?:事故|事案)|(?:水難|山岳|交通)救助",
    "ambulance": r"救急(?:事故|事案)|集団(?:救急|災害)|多数傷病者",
}
_WRECK = r"衝突|追突|激突|転覆|転落|脱線|墜落|横転|沈没|座礁|不時着|オーバーラン|着陸(?:に)?失敗"
_SUGGESTED = {
    "rescue": r"要救助?者?(?!急)|要救護|救[助出](?!法|隊|工作)|閉じ込め|遭難|水難|滑落|生き?埋め|下敷き|挟まれ|取り残され|転覆|沈没|墜落|陥没|崩落|溺れ|宙[づ吊]り",
    "ambulance": rf"{_WRECK}|事故|熱中症|中毒|体調不良|気分不良|急病|傷病者|将棋倒し|雑踏|[ハバシ][イスー]ジャック|乗っ取|刺され|切りつけ|通り魔|はねられ|突っ込|玉突き|トリアージ|催涙|を訴え",
}
_FLEET = r"(?:消防防災|消防|防災)(?:ヘリ(?:コプター)?|航空隊の?ヘリ)|(?:消防|救急|ポンプ|はしご|救助工作|化学|指揮)(?:用?自動)?車両?|消防艇|公用車"
_CROWDED = (
    r"駅(?:構内|の?ホーム|の?階段|の?改札|の?コンコース|ビル|の?エスカレーター|で)|空港|映画館|百貨店|デパート|劇場|地下街|ショッピング(?:センター|モール)|商業施設"
    r"|遊園地|テーマパーク|スタジアム|競技場|球場|アリーナ|(?:イベント|コンサート|ライブ|祭り?|花火大会)の?会場|花火大会|ライブハウス|初詣|不特定多数[^\n。、 ]{0,12}"
)
_FINISHED = r"救[助出](?:活動)?[がをは]?(?:完了|終了)|全員[をが]?救[助出](?:済み?|完了)?"
_UNFINISHED = r"救[助出](?:活動|作業)?[をは]?(?:継続中?|続行|中(?!止)|難航)|救[助出](?:活動|作業)が(?:続|難航)"


def rescue_type(scan: Scan) -> Claim | None:
    return (
        first_claim(scan, "rescue_type", _ATTACKS)
        or first_claim(scan, "rescue_type", _NAMED)
        or _suggested(scan)
    )


def _suggested(scan: Scan) -> Claim | None:
    claim = first_claim(scan, "rescue_type", _SUGGESTED, headline=False)
    # The word itself tells what happened, which the type alone does not: it stays unread.
    return claim and Claim(claim.key, claim.value, (claim.span[0], claim.span[0]), headline=False)


def read_rescue(scan: Scan) -> None:
    _read_vehicle(scan)
    read_signs(
        scan, {"hijack": r"ハイジャック|(?:機|便)[がを]?乗っ取", "rescue_finished": _FINISHED}
    )
    if going_on := scan.first(_UNFINISHED):
        scan.put("rescue_finished", False, going_on.span())
    if needed := scan.first(
        r"救助(?:活動)?[はの]?(?:(不要|必要な[しい])|必要|を要す|要(?![否請救]))"
    ):
        scan.put("rescue_needed", not needed[1], needed.span())
    for found in scan.find(_CROWDED):
        if not is_only_mentioned(scan, found.span()):
            scan.put("crowded_place", True)
    building = building_named(scan)
    if (
        building
        and "building_use" not in scan.known
        and building.value not in ("hospital", "clinic")
    ):
        scan.put("building_use", building.value)


def _read_vehicle(scan: Scan) -> None:
    for fleet in scan.find(
        rf"(?:{_FLEET})(?:[がのと]|\d{{1,2}}[台機]が|に係る)(?:{NEAR}{{0,16}}?)(?P<how>{_WRECK}|(?:重大)?事故)|(?:{_FLEET})(?P<short>{_WRECK}|重大事故|事故)"
    ):
        if fleet["how"] in ("墜落", "不時着") or fleet["short"] in ("墜落", "不時着"):
            scan.put("fire_aircraft_crashed", True)
        elif "重大事故" not in fleet[0] and not scan.mentions(
            "死 重症 重傷 重体 心肺 横転 転落 大破"
        ):
            continue
        if "重大事故" in fleet[0]:
            scan.put("fleet_accident", True)
        elif "fleet_accident" not in scan.known and not scan.after(fleet.end(), "現場"):
            scan.put("fleet_accident", True, suspected=True)
    vehicle = vehicle_named(scan)
    if vehicle and "vehicle" not in scan.known:
        scan.put("vehicle", vehicle.value)
    if scan.value("vehicle") and scan.first(_WRECK):
        scan.put("vehicle_wrecked", True)
