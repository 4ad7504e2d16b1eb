"""第4 記入要領: what else the form should say for some kinds of incident."""

from collections.abc import Iterator

from incidents.criteria.verdict import Verdict
from incidents.facts import Facts
from incidents.terms import Form

_LARGE_FIRE = ("discovery", "spread_reason", "burned_district", "victim_care", "measures")
_FIRE_ITEMS_BY_CLAUSE = {
    "2-1(1)ア": ("surroundings", "fire_protection", "discovery", "escape"),
    "2-1(2)ア(ア)e": _LARGE_FIRE,
    "2-1(2)ア(ア)f": _LARGE_FIRE,
    "2-1(2)ア(ア)g": _LARGE_FIRE,
}
_DETAILS_BY_FLAG = {"sdf_requested": "sdf_details", "headquarters_set_up": "headquarters"}


def extra_items(facts: Facts, verdict: Verdict) -> tuple[str, ...]:
    """Keys of the facts that 記入要領 asks for in this incident and that are still unknown."""
    return tuple(key for key in dict.fromkeys(_asked_for(facts, verdict)) if key not in facts)


def _asked_for(facts: Facts, verdict: Verdict) -> Iterator[str]:
    clauses = [finding.clause for finding in verdict.findings]
    match verdict.form:
        case Form.FIRE:
            yield from _for_fire(facts, clauses)
        case Form.ACCIDENT:
            yield from _for_accident(facts, clauses)
        case Form.RESCUE:
            yield from _for_rescue(facts)
        case Form.DISASTER | Form.DAMAGE:
            yield from _for_disaster(facts, verdict, clauses)
    yield from (details for flag, details in _DETAILS_BY_FLAG.items() if facts.flag(flag))


def _for_fire(facts: Facts, clauses: list[str]) -> Iterator[str]:
    for clause in clauses:
        yield from _FIRE_ITEMS_BY_CLAUSE.get(clause, ())
    fire_type = facts.text("fire_type")
    if fire_type == "forest" or facts.number("forest_ha"):
        yield from ("forest_situation", "vegetation", "sdf_requested", "aerial_firefighting")
        if facts.flag("aerial_firefighting"):
            yield "aerial_details"
    if fire_type in ("vehicle", "ship", "aircraft") or "3-1(1)" in clauses:
        yield from ("vehicle_details", "vehicle_damage")


def _for_accident(facts: Facts, clauses: list[str]) -> Iterator[str]:
    accident_class = facts.text("accident_class")
    if accident_class == "nuclear" or "nuclear_site" in facts or "3-1(4)" in clauses:
        yield from ("exposed", "contaminated", "nuclear_protection")
    if accident_class == "complex" or "complex_district" in facts or "site_class" in facts:
        yield from ("complex_district", "site_class")
    if facts.text("facility_class") == "hazardous":
        yield "hazmat_facility_kind"


def _for_rescue(facts: Facts) -> Iterator[str]:
    at_work = facts.text("rescue_type") == "rescue" or facts.number("rescue_targets")
    if at_work or facts.flag("rescue_needed"):
        yield from ("awaiting_rescue", "rescued")


def _for_disaster(facts: Facts, verdict: Verdict, clauses: list[str]) -> Iterator[str]:
    # When the calls cannot be counted, a word on how many there are will do.
    if verdict.direct and "emergency_calls_note" not in facts:
        yield "emergency_calls"
    if "2-4(1)エ" in clauses:
        yield "measures"
    if verdict.form is Form.DAMAGE and facts.flag("relief_act"):
        yield "relief_act_municipalities"
