"""What is on fire: the type of fire, and the use of the building or the kind of vehicle."""

from bot.reader.patterns import ALONG, NEAR, compiled
from bot.reader.premises import Named, building_named, vehicle_named
from bot.reader.scan import Scan, Span
from bot.reader.signs import Claim, first_claim

_TYPES = {
    "forest": (
        rf"(?:林野|山林|森林|原野|雑木林|竹林|山中|裏山){NEAR}{{0,12}}?(?:火災|出火|燃え|焼)"
        rf"|(?:林野|山林|森林|山)[にへ](?:拡大|広が|燃え移|燃え広|延焼)"
        rf"(?![^\n。、 ]{{0,6}}(?:な[しい]|おそれ))"
        rf"|山火事|山(?:が燃え|から出火|で火[災事])"
    ),
    "building": r"建物(?:火災|から出火)",
    "other": (
        rf"その他の?火災|沿線火災|(?:枯れ?草|下草|ごみ|ゴミ|廃材|廃棄物|スクラップ|電柱|河川敷"
        rf"|資材置き?場){NEAR}{{0,6}}(?:火災|出火|燃え)"
    ),
}
_SPREADS = "[にへ]も?(?:拡大|広が|燃え|延焼)"
_TYPE_NAMES = ("林野火災", "山林火災", "山火事", "建物火災", "その他火災", "その他の火災")
_TYPE_OF_VEHICLE = {"aircraft": "aircraft", "tanker": "ship", "ship": "ship"}
_OF_A_BUILDING = r"建物|\d階|平屋|木造|鉄骨|\d棟|文化財|国宝|対象物|号室"
_INSIDE = r"内|の?(?:地下|\d{1,3}階)"
_ROOMS_ON_BOARD = ("restaurant", "shop")
_DIRECT_PREMISES = ("hotel", "hospital", "cinema", "department_store")
_WHERE_PEOPLE_ARE_TREATED = ("hospital", "clinic")


def read_what_burns(scan: Scan) -> None:
    building, vehicle = building_named(scan), vehicle_named(scan)
    claim = _type_claimed(scan, building, vehicle)
    if claim:
        claim.settle(scan)
    fire_type = scan.value("fire_type")
    if claim and claim.headline and claim.value != fire_type:
        return  # The officer has been asked which it is.
    if fire_type == "building" and building and _is_the_premises(scan, building):
        Claim(
            "building_use", building.value, building.span, _is_outright(scan, building.span)
        ).settle(scan)
        if scan.value("building_use") == building.value and scan.value("occupancy") is None:
            scan.put("occupancy", scan.typed(building.span))
    elif vehicle and fire_type == _TYPE_OF_VEHICLE.get(vehicle.value, "vehicle"):
        outright = vehicle.burns and vehicle.value != "car"
        Claim("vehicle", vehicle.value, vehicle.span, outright).settle(scan)


def _type_claimed(scan: Scan, building: Named | None, vehicle: Named | None) -> Claim | None:
    named = first_claim(scan, "fire_type", _TYPES)
    spreading = named and compiled(_SPREADS).search(scan.text, *named.span)
    if named and spreading and scan.known.text("fire_type") == "building":
        return None  # It is still the same building fire.
    if named and not (building and _burns_first(scan, building, named)):
        is_the_name = scan.text[slice(*named.span)] in _TYPE_NAMES
        return named if is_the_name else named.leaving_words()
    if vehicle and _is_the_vehicle(scan, vehicle, building):
        fire_type = _TYPE_OF_VEHICLE.get(vehicle.value, "vehicle")
        return Claim("fire_type", fire_type, vehicle.span, _is_outright(scan, vehicle.span))
    if building:
        outright = _is_outright(scan, building.span)
        return Claim("fire_type", "building", building.span, outright).leaving_words()
    built = scan.first(_OF_A_BUILDING)
    return built and Claim("fire_type", "building", built.span(), headline=False).leaving_words()


def _burns_first(scan: Scan, building: Named, other: Claim) -> bool:
    """「住宅火災 山林も焼損」 and 「病院内のごみ箱から出火」 are fires in buildings."""
    if building.fire_at is None or other.value == "building":
        return False
    return building.fire_at < other.span[0] or bool(scan.after(building.span[1], _INSIDE))


def _is_the_vehicle(scan: Scan, vehicle: Named, building: Named | None) -> bool:
    if vehicle.fire_at is None:
        return building is None and scan.value("fire_type") is None
    if building is None or building.fire_at is None:
        return True
    if vehicle.fire_at != building.fire_at:
        return vehicle.fire_at < building.fire_at
    if vehicle.value in ("aircraft", "train", "tanker") and building.span < vehicle.span:
        return building.value not in _DIRECT_PREMISES  # A hangar does not hide an aircraft fire.
    if building.span < vehicle.span:  # 「百貨店のトラック」, but 「倉庫内のトラック」
        return not scan.after(building.span[1], _INSIDE)
    on_board = vehicle.value in ("ship", "tanker", "train") and building.value in _ROOMS_ON_BOARD
    on_board |= vehicle.value in ("ship", "tanker") and building.value in ("warehouse", "theatre")
    return on_board and bool(scan.after(vehicle.span[1], "内?の"))


def _is_the_premises(scan: Scan, building: Named) -> bool:
    """A hospital that is named later on, or beside a casualty, is more likely treating someone."""
    start, _ = building.span
    if building.burns or _is_outright(scan, building.span):
        return True
    if building.value in _WHERE_PEOPLE_ARE_TREATED:
        later = scan.known or scan.value("disaster_type")
        return not later and not scan.before(start, rf"(?:搬送|症|傷|CPA|停止){ALONG}{{0,20}}")
    return "building_use" not in scan.known


def _is_outright(scan: Scan, span: Span) -> bool:
    return bool(
        scan.after(span[1], rf"{NEAR}{{0,12}}?(?:火災|火事|出火)|です|でした|と判明|に訂正")
        or scan.before(span[0], rf"火元{ALONG}{{0,12}}|(?:用途|建物)[はが ]|では?なく、?")
    )
