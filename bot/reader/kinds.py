"""What kind of incident a message tells of, and so which form it belongs on."""

from bot.reader.accidents import accident_class, read_accident
from bot.reader.disasters import disaster_type, read_disaster
from bot.reader.fires import fire_named, read_fire
from bot.reader.patterns import NEAR
from bot.reader.reading import Option
from bot.reader.rescues import read_rescue, read_wreck, rescue_type
from bot.reader.scan import Scan, Span
from bot.reader.signs import Claim
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact, Facts
from incidents.terms import Form

# In the order in which one kind's report stands in for another's.
_FORMS = {
    "disaster_type": Form.DISASTER,
    "accident_class": Form.ACCIDENT,
    "burning": Form.FIRE,
    "fire_type": Form.FIRE,
    "rescue_type": Form.RESCUE,
}
_WITHIN_A_DISASTER = {"burning": read_fire, "accident_class": read_accident}
_ROAD_ACCIDENTS = "交通事故 多重事故 玉突き スリップ 衝突 追突"
_ATTACKS = ("armed_attack", "emergency_response")


def form_of(facts: Facts) -> Form | None:
    if chosen := facts.text("form"):
        return Form(chosen)
    if facts.text("rescue_type") in _ATTACKS:
        return Form.RESCUE
    mishap = facts.flag("explosion") or facts.flag("leak")
    if mishap and "fire_type" not in facts and "disaster_type" not in facts:
        return Form.ACCIDENT
    return next((form for key, form in _FORMS.items() if facts.value(key)), None)


def read_kind(scan: Scan) -> Form | None:
    """Read the kind and the facts that go with it. A known kind is never changed unasked."""
    settled = scan.form or form_of(scan.known)
    labelled = form_of(scan.known.updated(scan.changes))
    if "form" in scan.changes or labelled != form_of(scan.known):
        settled = labelled
    claims = _claims(scan)
    form = settled or (_FORMS[claims[0].key] if claims else None)
    family = Form.DISASTER if form is Form.DAMAGE else form
    for claim in claims:
        if _FORMS[claim.key] is family:
            claim.settle(scan)
        elif family is Form.DISASTER and claim.headline and claim.key in _WITHIN_A_DISASTER:
            # The form stays, but a hospital fire in an earthquake is still a 直接即報.
            claim.settle(scan)
            _WITHIN_A_DISASTER[claim.key](scan)
        elif family is Form.FIRE and (claim.key, claim.value) == ("accident_class", "other"):
            continue  # Things burst and leak in any fire.
        elif claim is claims[0] and claim.headline and not _is_part_of(claim, family):
            _ask_to_change(scan, claim)
    if family is Form.FIRE:
        read_fire(scan)
    elif family is Form.ACCIDENT:
        read_accident(scan)
    elif family is Form.RESCUE:
        read_rescue(scan)
    elif family is Form.DISASTER or (family is None and scan.mentions("住家 浸水 壊 孤立")):
        read_disaster(scan)
    if family in (Form.FIRE, Form.DISASTER):
        read_wreck(scan)
    return form


def _claims(scan: Scan) -> list[Claim]:
    """Every kind that the message names, the one that decides the form first."""
    fire, rescue = fire_named(scan), rescue_type(scan)
    accident = accident_class(scan, fire)
    disaster = disaster_type(scan)
    claims = [claim for claim in (disaster, accident, fire, rescue) if claim]
    named_rescue = rescue and (rescue.headline or scan.mentions(_ROAD_ACCIDENTS))
    if disaster and not disaster.headline and (accident or fire or named_rescue):
        claims.remove(disaster)  # 「強風で延焼拡大」 is a fire's weather.
    if rescue and rescue.headline and not fire:
        named_first = disaster is None or rescue.span < disaster.span or disaster.value == "snow"
        if named_first and (accident is None or accident.value == "other"):
            claims.sort(key=lambda claim: claim is not rescue)
    if rescue and rescue.value in _ATTACKS:
        claims.sort(key=lambda claim: claim is not rescue)
    return claims


def _is_part_of(claim: Claim, form: Form | None) -> bool:
    """Fires and rescues within a disaster or an accident need no report of their own."""
    order = list(_FORMS.values())
    return claim.value not in _ATTACKS and order.index(_FORMS[claim.key]) > order.index(
        form or Form.RESCUE
    )


def _phrase_around(scan: Scan, span: Span) -> Span:
    lead, trail = scan.before(span[0], f"{NEAR}{{0,20}}"), scan.after(span[1], f"{NEAR}{{0,20}}")
    return lead.start() if lead else span[0], trail.end() if trail else span[1]


def _ask_to_change(scan: Scan, claim: Claim) -> None:
    form = _FORMS[claim.key]
    changes = {claim.key: Fact(claim.value, claim.suspected)}
    if "form" in scan.known:
        changes["form"] = Fact(form.value)
    name = CATALOGUE[claim.key].choices.get(str(claim.value), "火災")
    scan.ask(
        _phrase_around(scan, claim.span),
        f"この事案を「{name}」として{form.label}に切り替えますか。",
        Option(f"{name}に変更", changes),
        Option("種別は変えない", {}),
    )
