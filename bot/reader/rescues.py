"""An ambulance or rescue accident, or an armed attack."""

from dataclasses import replace

from bot.reader.patterns import NEAR
from bot.reader.premises import building_named, is_only_mentioned, vehicle_named
from bot.reader.scan import Scan
from bot.reader.signs import Claim, claim_of, first_claim, read_signs
from bot.reader.stance import Stance, stance_after

_ATTACKS = {
    "emergency_response": (
        r"緊急対処事態(?!等?への)(?:における災害)?|テロ(?!ップ)(?:攻撃|事件|災害)?"
        r"|武力攻撃に準ずる|サリン"
    ),
    "armed_attack": (
        r"武力攻撃(?!事態等?(?:又は緊急対処事態)?への)(?:災害|事態)?|(?:弾道)?ミサイル(?!発射)"
        r"|空爆|空襲|砲撃|爆撃|着弾|ゲリラ(?!豪雨|雷雨)"
    ),
}
_NAMED = {
    "rescue": r"(?:救急・?)?救助(?:事故|事案)|(?:水難|山岳|交通)救助",
    "ambulance": r"救急(?:事故|事案)|集団(?:救急|災害)|多数傷病者",
}
_WRECK = r"衝突|追突|激突|転覆|転落|脱線|墜落|横転|沈没|座礁|不時着|オーバーラン|着陸(?:に)?失敗"
_SUGGESTED = {
    "rescue": (
        r"要救助?者?(?!急)|要救護|救[助出](?!法|隊|工作)|閉じ込め|遭難|水難|滑落|生き?埋め|下敷き"
        r"|挟まれ|取り残され|転覆|沈没|墜落|陥没|崩落|落盤|埋ま[っり]|流され|捜索|下山でき"
        r"|孤立(?=[^\n。]{0,20}救助)|溺れ|宙[づ吊]り"
    ),
    "ambulance": (
        rf"{_WRECK}|事故|熱中症|中毒|体調不良|気分不良|急病|傷病者|将棋倒し|群[衆集]雪崩|雑踏"
        rf"|[ハバシ][イスー]ジャック|乗っ取|刺され|切りつけ|通り魔|はねられ|突っ込|玉突き"
        rf"|(?:バス|列車|電車)[がは]?[^\n。、 ]{{0,4}}落ち"
        rf"|トリアージ|催涙|急ブレーキ|急停[止車]|転倒|乱気流|刃物|落雷|接触|[ハバ]チに|蜂に|倒れ|を訴え"
    ),
}
_HOW_HURT = (
    r"殺傷|傷害|事件|襲[わ撃]|発砲|銃撃|[をに]はね|ひかれ|轢|暴走|逆走|脱輪|落下|倒壊|崩[壊れ]"
    r"|感電|酸欠|[か噛咬]まれ|低体温|過呼吸|詰まら|巻き込ま|ぶつか|破[断損]|故障|スプレー|落石|落盤"
    r"|クマ|熊|イノシシ"
)
"""Words that name an accident only when somebody is hurt."""
_FLEET = (
    r"(?:消防防災|消防|防災)(?:ヘリ(?:コプター)?|航空隊の?ヘリ)"
    r"|(?:消防|救急|ポンプ|はしご|救助工作|化学|指揮)(?:用?自動)?車両?|消防艇|公用車"
)
_CROWDED = (
    r"駅(?:構内|の?ホーム|の?階段|の?改札|の?コンコース|ビル|の?エスカレーター|で)|空港|映画館"
    r"|百貨店|デパート|劇場|地下街|ショッピング(?:センター|モール)|商業施設"
    r"|遊園地|テーマパーク|スタジアム|競技場|球場|アリーナ"
    r"|(?:イベント|コンサート|ライブ|祭り?|花火大会)の?会場|花火大会|ライブハウス|初詣"
    r"|[夏秋]祭|祭[り礼]で|ドーム|動物園|水族館|博物館|美術館|展示場|アウトレット|フェス"
    r"|不特定多数[^\n。、 ]{0,12}"
)
_DURATION = (
    r"(?:覚知(?:から|後)|救[助出](?:完了|活動)?(?:まで|に|は)|所要時間)[^\n。\d]{0,10}"
    r"(?P<hours>\d{1,3}(?:\.\d)?)時間(?:(?P<half>半)|(?P<minutes>\d\d?)分)?(?!未満|以内)"
    r"(?:以上)?[をが]?(?:要[しす]る?|経過|かか[るっり]|超え?る?)?"
)
_FINISHED = r"救[助出](?:活動)?[がをは]?(?:完了|終了)(?!まで)|全員[をが]?救[助出](?:済み?|完了)?"
_UNFINISHED = (
    r"活動[をは]?継続中?|捜索(?:活動)?[をは]?(?:継続中?|中(?![止断]))"
    r"|救[助出](?:活動|作業)?[をは]?(?:継続中?|続行|中(?!止)|難航|できて?い?な|できず|に至って)"
    r"|救[助出](?:活動|作業)が(?:続|難航)"
)


def rescue_type(scan: Scan) -> Claim | None:
    return (
        first_claim(scan, "rescue_type", _ATTACKS)
        or first_claim(scan, "rescue_type", _NAMED)
        or _suggested(scan)
    )


def _suggested(scan: Scan) -> Claim | None:
    claim = first_claim(scan, "rescue_type", _SUGGESTED, headline=False)
    if claim is None and scan.first(
        "[負死重軽]傷|[重軽等]症|死[者亡]|けが|搬送(?!先)|心肺|CPA|重体"
    ):
        setting = vehicle_named(scan) or scan.first(_CROWDED) or scan.first(_HOW_HURT)
        claim = Claim("rescue_type", "ambulance", (0, 0)) if setting else None
    return claim and replace(claim, headline=False).leaving_words()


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
    read_crowded_place(scan)
    if scan.mentions("時間"):
        _read_duration(scan)
    building = building_named(scan)
    if (
        building
        and "building_use" not in scan.known
        and building.value not in ("hospital", "clinic")
    ):
        scan.put("building_use", building.value)


def read_crowded_place(scan: Scan) -> None:
    if any(not is_only_mentioned(scan, found.span()) for found in scan.find(_CROWDED)):
        scan.put("crowded_place", True)


def _read_duration(scan: Scan) -> None:
    for found in scan.find(_DURATION):
        minutes = 30 if found["half"] else int(found["minutes"] or 0)
        hours = float(found["hours"]) + minutes / 60
        stance, end = stance_after(scan.text, found.end())
        if stance in (Stance.YES, Stance.MAYBE):
            span = (found.start(), end)
            scan.put("rescue_hours", round(hours, 2), span, suspected=stance is Stance.MAYBE)


def _read_vehicle(scan: Scan) -> None:
    for fleet in scan.find(
        rf"(?:{_FLEET})(?:[がのと]|\d{{1,2}}[台機]が|に係る)(?:{NEAR}{{0,16}}?)(?P<how>{_WRECK}"
        rf"|(?:重大)?事故)(?!現場|者|した[男女人登作乗小漁])"
        rf"|(?:{_FLEET})(?P<short>{_WRECK}|重大事故|事故)"
    ):
        if fleet["how"] in ("墜落", "不時着") or fleet["short"] in ("墜落", "不時着"):
            scan.put("fire_aircraft_crashed", True)
        elif "重大事故" not in fleet[0] and not scan.mentions(
            "死 重症 重傷 重体 心肺 横転 転落 大破"
        ):
            continue
        if "重大事故" in fleet[0]:
            scan.put("fleet_accident", True)
        elif "fleet_accident" not in scan.known:
            scan.put("fleet_accident", True, suspected=True)
    vehicle = vehicle_named(scan)
    if vehicle and scan.known.text("vehicle") in (None, "car"):
        scan.put("vehicle", vehicle.value)
    read_wreck(scan)


def read_wreck(scan: Scan) -> None:
    """A crash of public transport, which has criteria of its own whatever caused or followed it."""
    if not scan.mentions(
        "衝突 追突 激突 転覆 転落 脱線 墜落 横転 沈没 座礁 不時着 オーバーラン 着陸"
    ):
        return
    vehicle = vehicle_named(scan)
    if vehicle and vehicle.value != "car" and scan.value("vehicle") is None:
        scan.put("vehicle", vehicle.value)
    if scan.value("vehicle") and claim_of(scan, "vehicle_wrecked", True, _WRECK):
        scan.put("vehicle_wrecked", True)
