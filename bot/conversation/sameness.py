"""Whether two descriptions are plainly of different incidents, or likely of the same one."""

import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.conversation.places import Place
from incidents.criteria import assess
from incidents.facts import Fact, Facts
from incidents.incident.state import Incident
from incidents.terms import Form

SAME_TIME = timedelta(hours=3)

_NAMES_A_KIND = ("fire_type", "accident_class", "rescue_type", "disaster_type", "vehicle_wrecked")
_HINTS_AT_A_KIND = ("burning", "leak", "explosion")
_CASUALTIES = ("dead", "cardiac_arrest", "missing", "injured", "serious", "moderate", "minor")
# 「住宅2棟も全焼」 implies a house fire but announces none.
_ANNOUNCES = re.compile(
    "火災|火事|出火|炎上|燃え|事故|衝突|横転|転[覆落]|脱線|墜落|漏[えれ洩]|流出|爆発|地震|震度|津波|噴火|大雨|豪雨|台風|大雪"
)
_SAYS_ANOTHER = re.compile(
    "別件|(?:別の|新規の|新たな|もう[1１一]件の?)(?:火災|火事|事故|事案|現場)"
)
_SETS_THE_PLACE = re.compile(r"\W*(?:発生|出火)?(?:場所|住所|所在地|現場)\s*[:：は=][^\n]*")
_REPLACES = re.compile("ではなく|でなく|正しくは|誤り|間違|延焼|飛び火|→")
# Words that tie a message to what was said before.
_FOLLOWS_ON = re.compile(
    r"続報|第[2-9二三四五六七八九]報|さらに|更に|追加|飛び火|[にへも]延焼|類焼|拡大|燃え(?:移|広が)|隣接|隣の|同じ|同火災|当該|上記"
    r"|先ほど|先程|ではなく|でなく|正しくは|誤り|間違|判明|変更|火災種別|様式|再燃|再出火|も(?:発生|炎上|出火)|に発展|引火|難航"
    r"|^\W*(?:(?:出火|事故)?原因|(?:火元|出火元|(?:出火)?建物|用途|種別)は|(?:この|その)(?:火災|事故|爆発)|付近|近隣|周辺)"
)
# A first report seldom says 「…の火災は」, so an unfamiliar place beside it proves little.
_SPEAKS_OF_ONE = re.compile(
    r"(?:火災|火事|事故)(?:は|について|ですが|の続報)|の(?:件|方|ほう)[はに、,で\s]"
)
_A_SITE = re.compile("タンカー|船|ローリー|コンビナート|原子力|発電所|製油所|工場|給油所|スタンド")
_KINDRED = ({"earthquake", "tsunami"}, {"hotel", "inn"}, {"dwelling", "apartment"})
_FITS_ANYTHING = {None, "other", "mixed_specified", "car"}
_FAR_APART = timedelta(hours=1)


@dataclass(frozen=True)
class Known:
    """What a message is compared with: an incident, or messages that are still held."""

    form: Form | None
    facts: Facts
    towns: Container[str]
    town: str = ""

    @classmethod
    def of(cls, incident: Incident, towns: Container[str]) -> "Known":
        return cls(incident.form, incident.draft.facts, towns, incident.origin.municipality_name)

    @property
    def place(self) -> Place:
        return Place.of(self.facts.text("place") or "", self.towns, self.town)

    def place_in(self, told: Facts) -> Place:
        return Place.of(told.text("place") or "", self.towns)


@dataclass(frozen=True)
class Difference:
    what: str
    plain: bool = True
    """It reads as a whole report of something else, so 送信 may file it as one."""


def announces_incident(text: str, told: Facts) -> bool:
    """Whether a message, read by itself, could be the first about an incident."""
    hinted = "place" in told and any(told.value(key) for key in _HINTS_AT_A_KIND)
    named = hinted or any(told.value(key) for key in _NAMES_A_KIND)
    return named and ("place" in told or bool(_ANNOUNCES.search(text)))


def stands_alone(known: Known, text: str, told: Facts) -> bool:
    """It announces an incident, and neither its words nor its place tie it to this one."""
    tied = _follows_on(text) or known.place.same_block(known.place_in(told))
    return announces_incident(text, told) and not tied


def difference(known: Known, text: str, told: Facts, now: datetime) -> Difference | None:
    """What differs, given the message as read by itself."""
    announced, verdict = announces_incident(text, told), assess(told, now)
    told, tied = _as_evidence(text, told), _follows_on(text)
    here, there, disaster = known.place, known.place_in(told), is_disaster(known.form)
    plain = not (tied or speaks_of_incident(text))
    corrects = _REPLACES.search(text) or _SETS_THE_PLACE.fullmatch(text)
    if here.same_town(there) is False and not corrects and (announced or disaster):
        return Difference("場所", plain or disaster)
    if announced and _SAYS_ANOTHER.search(text) and not disaster:
        return Difference("内容", plain)
    if not announced or tied:
        return None
    other_kind = _kinds_differ(known.form, known.facts, verdict.form, told)
    if here.same_block(there):
        another_form = other_kind and verdict.form is not known.form and verdict.report
        return Difference("種別", plain=False) if another_form else None
    if here.same_block(there) is False and not disaster:
        # One scene may be named by its road and then by its address.
        near = here.same_locality(there) or here.on_a_road != there.on_a_road
        return Difference("場所", plain and (other_kind or not near))
    if other_kind:
        hurt = any(told.number(key) for key in _CASUALTIES)
        own_scene = "place" in told or "aware_at" in told
        if verdict.form is Form.ACCIDENT:
            # Fuel leaks and cylinders burst at any fire or crash.
            whole = own_scene or (verdict.report and "building_use" in told)
            doubtful = whole or verdict.report or _A_SITE.search(text)
            return Difference("種別", plain and whole) if doubtful else None
        whole = own_scene or hurt or verdict.report
        if whole or disaster or not is_disaster(verdict.form) or "intensity" in told:
            return Difference("種別", plain and whole)
    earlier, later = known.facts.time("aware_at"), told.time("aware_at")
    far_apart = earlier and later and abs(later - earlier) > _FAR_APART
    return Difference("覚知時刻") if far_apart and not is_disaster(verdict.form) else None


def speaks_of_incident(text: str) -> bool:
    return bool(_SPEAKS_OF_ONE.search(text))


def fits(known: Known, text: str, told: Facts, now: datetime) -> bool:
    """Nothing in the message is at odds with it, not even another kind at the same place."""
    form, evidence = assess(told, now).form, _as_evidence(text, told)
    clash = announces_incident(text, told) and _kinds_differ(
        known.form, known.facts, form, evidence
    )
    return not (clash or _SAYS_ANOTHER.search(text) or difference(known, text, told, now))


def likely_the_same(one: Incident, other: Incident, towns: Container[str]) -> bool:
    here, there = Known.of(one, towns).place, Known.of(other, towns).place
    if one.form is None or other.form is None or here.same_town(there) is False:
        return False
    alike = not _kinds_differ(other.form, other.draft.facts, one.form, one.draft.facts)
    if is_disaster(one.form) or is_disaster(other.form):
        return alike and is_disaster(one.form) == is_disaster(other.form)
    locality, recent = here.same_locality(there), abs(one.aware_at - other.aware_at) <= SAME_TIME
    return bool(locality) or (locality is None and alike and recent and one.form is other.form)


def is_disaster(form: Form | None) -> bool:
    return form in (Form.DISASTER, Form.DAMAGE)


def _follows_on(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text)
    return bool(_FOLLOWS_ON.search(plain) or _SETS_THE_PLACE.fullmatch(plain))


def _as_evidence(text: str, told: Facts) -> Facts:
    """Without the kinds that the text merely implies."""
    changes: dict[str, Fact | None] = {}
    # 「2階飲食店から出火」 says where in the building it began.
    if not re.search("火災|火事|で(?:ガス)?爆発", text):
        changes["building_use"] = None
    # A landslide follows an earthquake as well as rain.
    if not re.search("地震|震度|津波|噴火|雨|台風|雪|竜巻", text):
        changes["disaster_type"] = None
    return told.updated(changes)


def _kinds_differ(old: Form | None, known: Facts, new: Form | None, told: Facts) -> bool:
    if old is None or new is None:
        return False
    if old is new or (is_disaster(old) and is_disaster(new)):
        keys = ("fire_type", "building_use", "disaster_type", "accident_class", "vehicle")
        return any(_clash(known.text(key), told.text(key)) for key in keys)
    if is_disaster(new):
        return "disaster_type" in told or "intensity" in told
    use, known_use = told.text("building_use"), known.text("building_use")
    if new is Form.FIRE:
        # A crash or a leak may catch fire; another building or a forest is another matter.
        elsewhere = told.text("fire_type") == "forest" or use not in (None, known_use)
        return elsewhere or (told.text("fire_type") == "building" and old is not Form.ACCIDENT)
    if new is Form.ACCIDENT:
        industrial = known_use in ("factory", "warehouse")
        hazard = told.text("accident_class") not in _FITS_ANYTHING and not industrial
        return hazard or _clash(known_use, use)
    crash = told.flag("vehicle_wrecked") and "vehicle" not in known
    return bool(crash) and known.text("fire_type") != "vehicle"


def _clash(one: str | None, other: str | None) -> bool:
    pair = {one, other}
    return len(pair) == 2 and not pair & _FITS_ANYTHING and pair not in _KINDRED
