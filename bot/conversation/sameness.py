"""Whether two descriptions are plainly of different incidents, or likely of the same one."""

import re
import unicodedata
from datetime import datetime, timedelta

from incidents.criteria import assess
from incidents.facts import Fact, Facts
from incidents.incident.state import Incident
from incidents.terms import Form

_NAMES_A_KIND = ("fire_type", "accident_class", "rescue_type", "disaster_type", "vehicle_wrecked")
_HINTS_AT_A_KIND = ("burning", "leak", "explosion")
# 「住宅2棟も全焼」 implies a house fire but announces none.
_ANNOUNCES = re.compile(
    "火災|火事|出火|炎上|燃え|事故|衝突|横転|転[覆落]|脱線|墜落|漏[えれ洩]|流出|爆発|地震|震度|津波|噴火|大雨|豪雨|台風|大雪"
)
_SETS_THE_PLACE = re.compile(r"\W*(?:発生|出火)?(?:場所|住所|所在地|現場)\s*[:：は=][^\n]*")
_REPLACES = re.compile("ではなく|でなく|正しくは|誤り|間違|延焼|飛び火|→")
# Words that tie a message to what was said before.
_FOLLOWS_ON = re.compile(
    r"続報|第[2-9二三四五六七八九]報|さらに|更に|追加|飛び火|[にへも]延焼|類焼|拡大|燃え(?:移|広が)|隣接|隣の|同じ|同火災|当該|上記"
    r"|先ほど|先程|ではなく|でなく|正しくは|誤り|間違|判明|変更|火災種別|様式|再燃|再出火|^\W*(?:出火)?原因|も(?:発生|炎上|出火)"
)
_ADDRESS = re.compile(
    r"(?:.{2,3}?[都道府県])?(?:.{1,4}?郡)?(.{1,6}?[市町村区](?![市町村]))?(.*)", re.S
)
_LOCALITY = re.compile(r"(?:大字|字)?([^\d\s、,の]*)")
_KINDRED = ({"earthquake", "tsunami"}, {"hotel", "inn"}, {"dwelling", "apartment"})
_FITS_ANYTHING = {None, "other", "mixed_specified", "car"}
_FAR_APART = timedelta(hours=1)


def announces_incident(text: str, told: Facts) -> bool:
    """Whether a message, read by itself, could be the first about an incident."""
    hinted = "place" in told and any(told.value(key) for key in _HINTS_AT_A_KIND)
    named = hinted or any(told.value(key) for key in _NAMES_A_KIND)
    return named and ("place" in told or bool(_ANNOUNCES.search(text)))


def stands_alone(incident: Incident, text: str, told: Facts) -> bool:
    """It announces an incident, and neither its words nor its place tie it to this one."""
    tied = _follows_on(text) or _same_place(incident, told)[1]
    return announces_incident(text, told) and not tied


def _follows_on(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text)
    return bool(_FOLLOWS_ON.search(plain) or _SETS_THE_PLACE.fullmatch(plain))


def _as_evidence(text: str, told: Facts) -> Facts:
    """Without the kinds that the text merely implies."""
    changes: dict[str, Fact | None] = {}
    # 「2階飲食店から出火」 says where in the building it began.
    if not re.search("火災|火事", text):
        changes["building_use"] = None
    # A landslide follows an earthquake as well as rain.
    if not re.search("地震|震度|津波|噴火|雨|台風|雪|竜巻", text):
        changes["disaster_type"] = None
    return told.updated(changes)


def difference(incident: Incident, text: str, told: Facts, now: datetime) -> str:
    """What plainly differs (場所, 種別 or 覚知時刻), given the message as read by itself."""
    announced, form = announces_incident(text, told), assess(told, now).form
    told = _as_evidence(text, told)
    town, locality = _same_place(incident, told)
    corrects = _REPLACES.search(text) or _SETS_THE_PLACE.fullmatch(text)
    if town is False and not corrects and (announced or _is_disaster(incident.form)):
        return "場所"
    if not announced or _follows_on(text):
        return ""
    known = incident.draft.facts
    if locality is False and not _is_disaster(incident.form):
        return "場所"
    if not locality and _kinds_differ(incident.form, known, form, told):
        return "種別"
    earlier, later = known.time("aware_at"), told.time("aware_at")
    far_apart = earlier and later and abs(later - earlier) > _FAR_APART
    return "覚知時刻" if far_apart and not locality and not _is_disaster(form) else ""


def likely_the_same(one: Incident, other: Incident) -> bool:
    if one.form is None or other.form is None:
        return False
    town, locality = _same_place(other, one.draft.facts)
    towns = {one.origin.municipality, other.origin.municipality} - {""}
    if town is False or len(towns) > 1:
        return False
    alike = not _kinds_differ(other.form, other.draft.facts, one.form, one.draft.facts)
    if _is_disaster(one.form) or _is_disaster(other.form):
        return alike and _is_disaster(one.form) == _is_disaster(other.form)
    recent = abs(one.aware_at - other.aware_at) <= 3 * _FAR_APART
    return bool(locality) or (locality is None and alike and recent and one.form is other.form)


def _same_place(incident: Incident, told: Facts) -> tuple[bool | None, bool | None]:
    """Whether the municipality and the locality agree; None where either side does not say."""
    old_town, old_locality = _parts(incident.draft.facts.text("place") or "")
    new_town, new_locality = _parts(told.text("place") or "")
    # 「本町」 alone is a locality that merely looks like a municipality.
    if new_town and new_town in old_locality:
        return True, True
    if new_town.endswith(("市", "村")) or (new_town and old_town):
        old_town = old_town or incident.origin.municipality_name
    town = _agree(old_town, new_town)
    return town, False if town is False else _agree(old_locality, new_locality)


def _parts(place: str) -> tuple[str, str]:
    address = _ADDRESS.match(unicodedata.normalize("NFKC", place))
    locality = address and _LOCALITY.match(address[2].strip())
    return (address[1] or "", locality[1]) if address and locality else ("", "")


def _agree(one: str, other: str) -> bool | None:
    return (one in other or other in one or one[:2] == other[:2]) if one and other else None


def _is_disaster(form: Form | None) -> bool:
    return form in (Form.DISASTER, Form.DAMAGE)


def _kinds_differ(old: Form | None, known: Facts, new: Form | None, told: Facts) -> bool:
    if old is None or new is None:
        return False
    if old is new or (_is_disaster(old) and _is_disaster(new)):
        keys = ("fire_type", "building_use", "disaster_type", "accident_class", "vehicle")
        return any(_clash(known.text(key), told.text(key)) for key in keys)
    if _is_disaster(new):
        return "disaster_type" in told or "intensity" in told
    if new is Form.FIRE:
        # A crash or a leak may catch fire; a building or a forest is another matter.
        elsewhere = told.text("fire_type") == "forest" or "building_use" in told
        return elsewhere or (told.text("fire_type") == "building" and old is not Form.ACCIDENT)
    if new is Form.ACCIDENT:
        industrial = known.text("building_use") in ("factory", "warehouse")
        return told.text("accident_class") not in _FITS_ANYTHING and not industrial
    crash = told.flag("vehicle_wrecked") and "vehicle" not in known
    return bool(crash) and known.text("fire_type") != "vehicle"


def _clash(one: str | None, other: str | None) -> bool:
    pair = {one, other}
    return len(pair) == 2 and not pair & _FITS_ANYTHING and pair not in _KINDRED
