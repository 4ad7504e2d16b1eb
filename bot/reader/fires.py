"""A fire: what burns, on which floor, and what the criteria ask about it."""

from bot.reader.patterns import ALONG, NEAR
from bot.reader.premises import Named, building_named, is_only_mentioned, vehicle_named
from bot.reader.scan import Scan
from bot.reader.signs import Claim, claim_of, first_claim, read_signs
from bot.reader.stance import Stance, stance_after

FIRE = r"火災(?![ :]?\d{1,4}件|報知|警報|保険|予防|感知|警戒|現場へ)|火事|出火|炎上|発火|引火|放火|火が出|火の手|燃え(?:て|た|る|上|広)|ぼや"
_AFTERMATH = r"[全半類延]焼|部分焼|焼[損失死]|焼け[跡た]|を焼[いき]|鎮火|鎮圧|消火活動|空中消火"

_TYPES = {
    "forest": rf"(?:林野|山林|森林|原野|雑木林|竹林|山中|裏山)(?:火災|{NEAR}{{0,12}}?(?:火災|出火|燃え|焼))|山火事|山(?:が燃え|から出火|で火[災事])",
    "building": r"建物(?:火災|から出火)",
    "other": r"その他の?火災|(?:枯れ?草|下草|ごみ|ゴミ|廃材|廃棄物|スクラップ|電柱|河川敷|資材置き?場)[^\n。、 ]{0,6}(?:火災|出火|燃え)",
}
_TYPE_OF_VEHICLE = {"aircraft": "aircraft", "tanker": "ship", "ship": "ship"}

_SIGNS = {
    "specified_premises": r"(?<!非)特定防火対象物|(?<!非)特防(?!区)",
    "violating_premises": r"特定違反(?:防火)?[対對]象物|重大違反対象物",
    "aerial_firefighting": rf"空中消火|(?:ヘリ|上空から){NEAR}{{0,10}}(?:散水|消火|放水)",
    "special_fire": r"特殊な?(?:原因|態様|火災)|(?:毒性|有毒)ガス[がの]?(?:発生|放出)",
}
_PLACES = {
    "embassy": r"大使館|領事館|大使公邸",
    "cultural_property": r"(?<![県市町村都府道]指定)(?<![県市町村都府道]指定の)(?:国指定の?)?(?:重要文化財|重文)|国宝",
    "in_tunnel": r"トンネル(?![^\n。、 ]{0,2}(?:出口|入口|坑口|を出|を抜|の?外))内?|隧道",
}
_HOMES = r"(?:住宅|民家|人家|住家|集落|家屋|建物|市街地)(?:地|街|等|など|方向|方面|付近|\d{1,4}[棟軒戸])?"
_THREAT = rf"{_HOMES}(?:へ|に|まで)?[のもは]?(?:火[がの]手?が?)?(?:延焼|類焼|燃え移|迫|接近|飛び火)|{_HOMES}まで(?:あと|残り)?約?\d{{1,3}}(?:m|メートル)"


def fire_named(scan: Scan) -> Claim | None:
    named = claim_of(scan, "burning", True, FIRE)
    named = named or claim_of(scan, "burning", True, _AFTERMATH, headline=False)
    return named and named.leaving_words()


def read_fire(scan: Scan) -> None:
    _read_type(scan)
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
        called = scan.first(rf"(?<!ドクター)ヘリ{NEAR}{{0,8}}(?:要請|出動)")
        if called and "aerial_firefighting" not in scan.known:
            if stance_after(scan.text, called.end())[0] in (Stance.YES, Stance.MAYBE):
                scan.put("aerial_firefighting", True, suspected=True)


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


def _read_type(scan: Scan) -> None:
    building, vehicle = building_named(scan), vehicle_named(scan)
    claim = first_claim(scan, "fire_type", _TYPES)
    if claim and claim.value == "forest" and building and building.at_the_fire:
        if building.span < claim.span and "林野" not in scan.text[slice(*claim.span)]:
            claim = None
    fresh = scan.value("fire_type") is None
    if claim is None and vehicle and (vehicle.at_the_fire or (fresh and not building)):
        in_building = building and building.at_the_fire and building.value != "station"
        if not (
            in_building
            and building
            and (
                building.span > vehicle.span
                or vehicle.value == "car"
                and not scan.mentions("車両火災")
            )
        ):
            kind = _TYPE_OF_VEHICLE.get(vehicle.value, "vehicle")
            claim = Claim("fire_type", kind, vehicle.span, _is_headline(scan, vehicle.span[1]))
    if claim is None and building:
        claim = Claim("fire_type", "building", building.span, _is_headline(scan, building.span[1]))
    if claim is None and (built := scan.first(r"建物|\d階|平屋|木造|鉄骨|\d棟|文化財|国宝|対象物")):
        claim = Claim("fire_type", "building", (built.start(), built.start()), headline=False)
    if claim:
        claim.settle(scan)
        if claim.span[1] - claim.span[0] > 7:
            scan.kept.append(claim.span)
    kind = claim.value if claim and claim.headline else scan.value("fire_type")
    if kind != scan.value("fire_type"):
        return
    if kind == "building" and building:
        if building.at_the_fire or _may_name_the_premises(scan, building):
            doubted = not building.at_the_fire and bool(
                scan.before(building.span[0], rf"(?:搬送|症|傷){ALONG}{{0,12}}")
            )
            if not (doubted and building.value in ("hospital", "clinic")):
                Claim(
                    "building_use",
                    building.value,
                    building.span,
                    _is_headline(scan, building.span[1]),
                ).settle(scan)
                if scan.value("building_use") == building.value and scan.value("occupancy") is None:
                    scan.put("occupancy", scan.typed(building.span))
    elif kind in ("vehicle", "ship", "aircraft") and vehicle:
        if _TYPE_OF_VEHICLE.get(vehicle.value, "vehicle") == kind:
            Claim(
                "vehicle",
                vehicle.value,
                vehicle.span,
                vehicle.at_the_fire and vehicle.value != "car",
            ).settle(scan)


def _may_name_the_premises(scan: Scan, building: Named) -> bool:
    """A hospital that is named later on, or amid a disaster, is more likely treating someone."""
    if building.value in ("hospital", "clinic") and (scan.known or scan.value("disaster_type")):
        return bool(
            scan.before(building.span[0], "(?:用途|建物)[はが: ]")
            or scan.after(building.span[1], "(?:です|と判明)")
        )
    return "building_use" not in scan.known


def _is_headline(scan: Scan, end: int) -> bool:
    return bool(
        scan.after(end, rf"{NEAR}{{0,12}}?(?:火災|火事|出火)")
        or scan.after(end, "です|でした|と判明|に訂正")
        or scan.before(end, rf"では?なく、?{NEAR}{{1,10}}")
        or scan.before(end, rf"火元{ALONG}{{0,16}}")
    )


def _read_threat(scan: Scan) -> None:
    """The fact is itself a risk, so 「おそれ」 states it rather than doubts it."""
    for found in scan.find(_THREAT):
        stance, end = stance_after(scan.text, found.end())
        if stance is not Stance.UNKNOWN:
            scan.put("homes_threatened", stance is not Stance.NO, (found.start(), end))
