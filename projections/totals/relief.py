"""災害救助法's threshold for each municipality. A calculation shows met, never not met."""

from dataclasses import dataclass

from incidents.criteria import lost_households, relief_act_threshold
from incidents.directory.state import Organisation
from incidents.facts import Facts, figure
from projections.totals.choosing import Source, added, chosen

_HOUSEHOLDS = ("households_destroyed", "households_half_destroyed", "households_flooded_above")
# With no population, only the largest city's threshold is sure to be enough.
_ANY_POPULATION = 10**9


@dataclass(frozen=True)
class Relief:
    name: str
    population: int | None
    lost: float | None
    met: bool
    suspected: bool
    """It is reached only by counting suspected figures."""
    reported: bool
    """The municipality itself says that it meets one of the Act's criteria."""

    @property
    def threshold(self) -> int | None:
        return None if self.population is None else relief_act_threshold(self.population)

    @property
    def lost_text(self) -> str:
        # Rounded down, so that 29.97 never reads as the threshold of 30.
        return "未確認" if self.lost is None else f"{figure(int(self.lost * 10) / 10)}世帯"

    @property
    def text(self) -> str:
        if self.met:
            return "基準に到達"
        if self.reported:
            return "基準に合致(市町村の報告)"
        if self.suspected:
            return "基準に到達のおそれ"
        if self.lost is None:
            return "未確定(世帯数が未確認)"
        return "未確定(人口が未登録)" if self.population is None else "未確定"


def relief_for(municipality: Organisation, sources: list[Source]) -> Relief:
    own = [source for source in sources if source.area == {municipality.id}]
    lost = _lost(own, suspected_too=True)
    given = (source.facts.number("population") for source in own)
    population = municipality.population or next((int(n) for n in given if n), None)
    needed = relief_act_threshold(population or _ANY_POPULATION)
    met = (_lost(own, suspected_too=False) or 0) >= needed
    claims = [source.facts["relief_act"] for source in chosen(own, "relief_act")]
    return Relief(
        name=municipality.name,
        population=population,
        lost=lost,
        met=met,
        suspected=not met and ((lost or 0) >= needed or any(c.value for c in claims)),
        reported=any(claim.value and not claim.suspected for claim in claims),
    )


def _lost(sources: list[Source], *, suspected_too: bool) -> float | None:
    facts = {
        key: added(
            (s for s in chosen(sources, key) if suspected_too or not s.facts[key].suspected), key
        )
        for key in _HOUSEHOLDS
    }
    return lost_households(Facts().updated(facts))
