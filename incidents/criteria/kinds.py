"""What kinds of incident the facts show, and which form that calls for (第1の4(1))."""

from incidents.catalogue import CATALOGUE
from incidents.catalogue.disaster import EVACUATION_LEVELS, HOME_DAMAGE
from incidents.criteria.conditions import (
    Case,
    any_given,
    no,
    one_of,
    presumed,
    shared,
    stated,
    unknown,
    unless,
)
from incidents.terms import Form
from incidents.totals import BREAKDOWNS

_DAMAGE_CELLS = tuple(key for key, spec in CATALOGUE.items() if spec.forms == {Form.DAMAGE})
# An early report often names a few outages and blocked roads; more than that is a survey.
_CELLS_OF_A_SURVEY = 6

ATTACK = shared(stated(one_of("rescue_type", "armed_attack", "emergency_response")))

BUILDINGS_BURNED = shared(
    any_given("buildings_burned", "buildings_spread", "burned_floor_m2", "burned_surface_m2")
    | any_given(*BREAKDOWNS["buildings_burned"][0], "fire_floor")
)
_SIGNS_OF_FIRE = BUILDINGS_BURNED | any_given(
    "forest_ha",
    "aerial_firefighting",
    "homes_threatened",
    "special_fire",
    "origin",
    "contained_at",
    "extinguished_at",
)
_FIRE_NAMED = any_given("fire_type", "burning")
FIRE = shared(
    _FIRE_NAMED
    | unless(_FIRE_NAMED | no("burning")) & (_SIGNS_OF_FIRE | stated(one_of("form", Form.FIRE)))
)

COMPLEX = shared(one_of("accident_class", "complex") | any_given("complex_district", "site_class"))
NUCLEAR = shared(
    one_of("accident_class", "nuclear")
    | any_given("nuclear_site", "radiation_leak", "nuclear_transport_notice", "article_10_notice")
    | any_given("exposed")
)
HAZMAT_FACILITY = shared(
    one_of("facility_class", "hazardous", "mixed", "pressurised_gas")
    | any_given("hazmat_facility_kind", "tank_kl")
)
# Oil from a car or a fishing boat may be only its own fuel.
_IN_STORAGE_OR_CARRIAGE = presumed(one_of("accident_class", "hazmat")) | (
    unknown("accident_class") & (unknown("vehicle") | one_of("vehicle", "tanker"))
)
HAZMAT = shared(
    unless(COMPLEX)
    & (
        one_of("accident_class", "hazmat")
        | stated(HAZMAT_FACILITY | one_of("vehicle", "tank_lorry"))
        | any_given("spill_to_water") & _IN_STORAGE_OR_CARRIAGE
    )
)
CLASSED_ACCIDENT = shared(stated(COMPLEX | NUCLEAR | HAZMAT) | any_given("accident_class"))
ACCIDENT = shared(
    CLASSED_ACCIDENT
    | any_given("explosion", "leak", "odour", "leaked_kl", "blast_damage", "spill_to_water")
    | stated(one_of("form", Form.ACCIDENT))
)

RESCUE_NAMED = shared(
    stated(one_of("rescue_type", "ambulance", "rescue"))
    | stated(one_of("form", Form.RESCUE)) & unless(ATTACK)
)
PEOPLE_TO_RESCUE = shared(
    any_given("rescue_needed", "rescue_targets", "awaiting_rescue", "rescued")
    | any_given("rescue_finished", "rescue_finished_at", "rescue_hours")
    | stated(no("rescue_finished"))
)
MASS_CASUALTY_SETTING = shared(
    any_given("vehicle_wrecked", "hijack", "crowded_place") | stated(one_of("vehicle", "bus"))
)
_SIGNS_OF_RESCUE = (
    PEOPLE_TO_RESCUE | MASS_CASUALTY_SETTING | any_given("fleet_accident", "fire_aircraft_crashed")
)

TSUNAMI_ALERT = one_of("tsunami_alert", "advisory", "warning", "major")
VOLCANIC_ALERT = one_of("volcanic_alert", "crater", "residential")
HOMES_DAMAGED = shared(
    any_given(
        *(f"{unit}_{harm}" for unit in ("homes", "households", "people") for harm in HOME_DAMAGE),
        "homes_unclassified",
    )
)
_NATURAL_CAUSE = (
    any_given("disaster_type", "intensity", "special_warning", "tsunami_struck")
    | any_given("landslide", "flood")
    | stated(TSUNAMI_ALERT | VOLCANIC_ALERT | one_of("form", Form.DISASTER, Form.DAMAGE))
)
# A large fire or a blast has these too: wind, ruined homes, a 災害対策本部, 災害救助法.
_SIGNS_OF_DISASTER = HOMES_DAMAGED | any_given(
    "disaster_name",
    "wind",
    "isolated",
    "wide_area",
    "relief_act",
    "headquarters_set_up",
    "homes_damage_reported",
    *(f"evacuation_{level}" for level in EVACUATION_LEVELS),
    *_DAMAGE_CELLS,
)
DISASTER = shared(
    _NATURAL_CAUSE
    | _SIGNS_OF_DISASTER & unless(ATTACK | FIRE | ACCIDENT | RESCUE_NAMED | MASS_CASUALTY_SETTING)
)

RESCUE = shared(RESCUE_NAMED | _SIGNS_OF_RESCUE & unless(ATTACK | FIRE | ACCIDENT | DISASTER))
# People hurt or trapped by something else. They matter when that is not itself reportable.
RESCUE_WITHIN_ANOTHER = shared(
    unless(RESCUE) & (_SIGNS_OF_RESCUE | stated(one_of("disaster_type", "other")))
)
NO_KIND = shared(unless(FIRE | ACCIDENT | DISASTER | RESCUE | ATTACK))


def form_for(case: Case) -> Form | None:
    if chosen := case.facts.text("form"):
        return Form(chosen)
    if ATTACK.holds(case):
        return Form.RESCUE
    if DISASTER.holds(case):
        return Form.DAMAGE if _is_survey(case) else Form.DISASTER
    # Something that bursts or leaks in an ordinary fire does not make it a 特定の事故.
    if CLASSED_ACCIDENT.holds(case) or (ACCIDENT.holds(case) and "fire_type" not in case.keys):
        return Form.ACCIDENT
    if FIRE.holds(case):
        return Form.FIRE
    return Form.RESCUE if RESCUE.holds(case) else None


def _is_survey(case: Case) -> bool:
    cells = case.keys.intersection(_DAMAGE_CELLS)
    return "loss_total" in cells or len(cells) >= _CELLS_OF_A_SURVEY
