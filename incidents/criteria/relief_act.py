"""災害救助法施行令 第1条第1項第1号: homes lost against the municipality's population."""

from fractions import Fraction

from incidents.criteria.conditions import MET, NO, OPEN, SUSPECTED, Case, Condition, Outcome
from incidents.facts import Facts

# A population under the first figure needs the second figure's lost households.
_THRESHOLDS = ((5_000, 30), (15_000, 40), (30_000, 50), (50_000, 60), (100_000, 80), (300_000, 100))
_LARGEST_THRESHOLD = 150

_HOUSEHOLDS_PER_LOSS = {
    "households_destroyed": 1,
    "households_half_destroyed": 2,
    "households_flooded_above": 3,
}


def relief_act_threshold(population: int) -> int:
    return next((lost for under, lost in _THRESHOLDS if population < under), _LARGEST_THRESHOLD)


def lost_households(facts: Facts) -> float | None:
    """滅失世帯, or None while no household figure is known. Buildings (棟) never count."""
    shares = [
        Fraction(number) / per_loss
        for key, per_loss in _HOUSEHOLDS_PER_LOSS.items()
        if (number := facts.number(key)) is not None
    ]
    return float(sum(shares)) if shares else None


def _enough_lost(case: Case) -> Outcome:
    facts = case.facts
    lost, population = lost_households(facts), facts.number("population")
    # The threshold is each municipality's own, so a prefecture's sum says nothing.
    if lost is None or facts.flag("compiled") or lost < relief_act_threshold(0):
        return NO
    needed = _LARGEST_THRESHOLD if population is None else relief_act_threshold(int(population))
    if lost < needed:
        return Outcome(OPEN, (), ("population",)) if population is None else NO
    because = tuple(key for key in (*_HOUSEHOLDS_PER_LOSS, "population") if key in facts)
    return Outcome(SUSPECTED if any(facts[key].suspected for key in because) else MET, because)


ENOUGH_HOUSEHOLDS_LOST = Condition(_enough_lost)
