"""The phrases of 災害即報, each as a condition."""

from incidents.catalogue.disaster import INTENSITIES
from incidents.criteria.casualties import casualties, deaths
from incidents.criteria.conditions import (
    Condition,
    any_given,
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
    HOMES_DAMAGED,
    TSUNAMI_ALERT,
    VOLCANIC_ALERT,
)
from incidents.criteria.phrases import MISSING

DEAD_OR_MISSING = deaths(1) | MISSING
HARM = shared(
    casualties(1)
    | stated(MISSING | yes("casualties_reported"))
    | yes("homes_damage_reported")
    | HOMES_DAMAGED
)


def _typed(disaster_type: str) -> Condition:
    return stated(one_of("disaster_type", disaster_type))


_NO_TYPE = unknown("disaster_type")
EARTHQUAKE = shared(_typed("earthquake") | any_given("intensity"))
TSUNAMI = shared(_typed("tsunami") | stated(TSUNAMI_ALERT) | any_given("tsunami_struck"))
# After an earthquake, an alert alone does not say that the water did the harm.
BY_TSUNAMI = shared(
    _typed("tsunami")
    | any_given("tsunami_struck")
    | stated(TSUNAMI_ALERT) & presumed(yes("tsunami_struck"))
)
VOLCANO = shared(_typed("volcano") | stated(VOLCANIC_ALERT))
FLOODED = shared(
    any_given(
        "flood",
        *(f"{unit}_flooded_{to}" for unit in ("homes", "households") for to in ("above", "below")),
    )
)
_CAUSE_NAMED = shared(any_given("landslide", "wind") | FLOODED)
STORM = shared(_typed("storm") | _NO_TYPE & _CAUSE_NAMED & unless(EARTHQUAKE | TSUNAMI | VOLCANO))
SNOW = _typed("snow")
# Open, and asks for the type, until something shows what kind of disaster it is.
OF_UNTOLD_TYPE = shared(
    _NO_TYPE & unless(EARTHQUAKE | TSUNAMI | VOLCANO | STORM) & yes("disaster_type")
)


def or_untold(kind: Condition) -> Condition:
    """Harm is reportable whichever of the five types caused it, so it need not wait for one."""
    return kind | presumed(OF_UNTOLD_TYPE)


def storm_with(cause: str, evidence: Condition) -> Condition:
    """A storm whose manner of harm is not yet told is suspected of each manner not denied."""
    return or_untold(STORM) & (evidence | suggests(unless(_CAUSE_NAMED | no(cause))))


def intensity_from(step: str) -> Condition:
    return one_of("intensity", *INTENSITIES[INTENSITIES.index(step) :])
