"""The regulation's recurring phrases, each as a condition. docs/criteria.md gives the readings."""

from incidents.catalogue.disaster import EVACUATION_LEVELS
from incidents.criteria.conditions import (
    Condition,
    any_given,
    at_least,
    no,
    one_of,
    presumed,
    shared,
    stated,
    suggests,
    unknown,
    unless,
    yes,
)
from incidents.criteria.kinds import (
    BUILDINGS_BURNED,
    COMPLEX,
    FIRE,
    HAZMAT,
    HAZMAT_FACILITY,
    NUCLEAR,
    PEOPLE_TO_RESCUE,
)


def used_as(*uses: str) -> Condition:
    return one_of("building_use", *uses)


def vehicle(*kinds: str) -> Condition:
    return one_of("vehicle", *kinds)


def judged_serious(judgement: str, *signs: str) -> Condition:
    """重大事故 is the officer's call; until it is made, these signs raise the suspicion."""
    return yes(judgement) | suggests(any_given(*signs) & presumed(yes(judgement)))


SOCIAL_IMPACT = yes("social_impact")
SDF_REQUESTED = yes("sdf_requested")
EVACUATED = shared(
    yes("evacuated")
    | any_given("evacuees")
    | suggests(any_given(*(f"evacuation_{level}" for level in EVACUATION_LEVELS)))
)
MISSING = shared(
    any_given("missing") & unless(yes("missing_unconfirmed"))
    | suggests(any_given("missing"))
    | unknown("missing") & suggests(any_given("some_missing"))
    | unknown("missing") & unless(no("casualties_reported")) & at_least("missing", 1)
)

# Fires

HEAVY_LOSS = unknown("damage_yen") & suggests(any_given("heavy_loss"))

_UNTYPED = unknown("fire_type")
BUILDING = shared(
    one_of("fire_type", "building")
    | BUILDINGS_BURNED
    | _UNTYPED & any_given("building_use") & unless(any_given("vehicle", "forest_ha"))
    | presumed(one_of("fire_type", "building")) & unless(any_given("vehicle", "forest_ha"))
    | suggests(_UNTYPED & any_given("building_use"))
)
FOREST = shared(presumed(one_of("fire_type", "forest")) | any_given("forest_ha"))
SPECIFIED_PREMISES = (
    used_as("hotel", "inn", "hospital", "clinic", "cinema", "department_store", "theatre")
    | used_as("amusement", "restaurant", "shop", "care_home", "nursery", "steam_bath")
    | used_as("mixed_specified", "underground_mall")
    | stated(yes("specified_premises"))
    | stated(used_as("other", "station")) & yes("specified_premises")
) & unless(no("specified_premises") & unknown("building_use"))
MAY_BE_TALL = unless(
    unknown("fire_floor")
    & (
        any_given("floors_above") & unless(at_least("floors_above", 11))
        | unknown("floors_above") & used_as("dwelling")
    )
)
WHOLLY_BURNED = unknown("burned_floor_m2") & any_given("burned_totally")


def burning(fire_type: str, *kinds: str) -> Condition:
    """A fire in one of these vehicles, as opposed to a fire that it was merely near."""
    return (
        one_of("fire_type", fire_type) & vehicle(*kinds)
        | stated(vehicle(*kinds)) & (_UNTYPED | one_of("fire_type", "vehicle", "ship", "aircraft"))
        | suggests(vehicle(*kinds) & yes("vehicle_wrecked"))
    )


# Specific accidents

FIRE_OR_BLAST = shared(FIRE | yes("burning") | yes("explosion"))
ON_FIRE = shared(FIRE | yes("burning"))
LEAK = shared(yes("leak") | any_given("leaked_kl", "spill_to_water"))
HAZARDOUS_PLANT = (
    HAZMAT_FACILITY
    | unknown("facility_class") & any_given("substance_class")
    | presumed(HAZMAT_FACILITY) & (unknown("building_use") | used_as("factory"))
)
_NO_TRAFFIC = unknown("deaths_by_traffic") & unknown("vehicle")
NOT_BY_TRAFFIC = _NO_TRAFFIC | presumed(no("deaths_by_traffic"))
AT_FACILITY = shared(HAZMAT & (unknown("vehicle") | stated(HAZMAT_FACILITY)))
# The text says 施設; a spill in carriage is as urgent, so it is suspected.
AT_FACILITY_OR_IN_CARRIAGE = shared(AT_FACILITY | suggests(HAZMAT))
LORRY = shared(HAZMAT & vehicle("tank_lorry") & unless(unknown("vehicle") & HAZMAT_FACILITY))
ON_HIGHWAY = yes("on_highway") | presumed(yes("on_highway")) & unless(yes("in_urban_area"))
IN_TOWN_OR_ON_HIGHWAY = shared(presumed(yes("on_highway") | yes("in_urban_area")))
OTHER_ACCIDENT = shared(
    stated(one_of("accident_class", "other"))
    | any_given("explosion", "leak", "odour") & unless(COMPLEX | HAZMAT | NUCLEAR)
)
RADIATION_LEAK = yes("radiation_leak") | suggests(any_given("exposed", "contaminated"))


def tank_of(kilolitres: int) -> Condition:
    return at_least("tank_kl", kilolitres) & unless(vehicle("tank_lorry")) | suggests(
        at_least("leaked_kl", kilolitres)
    )


# Rescues

RESCUE_WORK = shared(
    PEOPLE_TO_RESCUE | one_of("rescue_type", "rescue") & unless(no("rescue_needed"))
)
WRECKED = presumed(yes("vehicle_wrecked"))
PUBLIC_VENUE = stated(used_as("station", "theatre", "underground_mall"))
CROWDED_PLACE = (
    yes("crowded_place")
    | PUBLIC_VENUE
    | stated(used_as("cinema", "department_store"))
    | stated(used_as("shop", "amusement")) & presumed(yes("crowded_place"))
)
