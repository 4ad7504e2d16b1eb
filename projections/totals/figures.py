"""One figure of the totals: who gave it, who has not, and what the prefecture made of it."""

from dataclasses import dataclass

from incidents.catalogue import CATALOGUE, FactType
from incidents.compilation.state import Reconciliation
from incidents.facts import Fact, figure, shown
from incidents.terms import Form
from projections.totals.choosing import Source, added

PEOPLE = ("dead", "related_dead", "missing", "injured", "badly_wounded", "lightly_wounded")
HOMES = tuple(key for key in CATALOGUE if key.startswith("homes_") and CATALOGUE[key].unit)
MAIN = (*PEOPLE, *HOMES)
"""The cells of その1, which are shown even when nobody has given them."""

# One helicopter serves several municipalities, and the rest are not sums of anything.
_NEVER_ADDED = {"population", "helicopters", "helicopter_people"}
_NUMBERS = (
    key
    for key, spec in CATALOGUE.items()
    if Form.DAMAGE in spec.forms and spec.type in (FactType.COUNT, FactType.AMOUNT)
)
SUMMED = tuple(key for key in dict.fromkeys([*MAIN, *_NUMBERS]) if key not in _NEVER_ADDED)

_CLEARER = {
    "homes_unclassified": "住家被害の未分類",
    "water_cut": "断水",
    "phones_cut": "電話不通",
    "power_cut": "停電",
    "gas_cut": "ガス供給停止",
    "loss_public_subtotal": "公共施設被害額の小計",
}


def label_of(key: str) -> str:
    return _CLEARER.get(key, CATALOGUE[key].label)


@dataclass(frozen=True)
class Figure:
    key: str
    sources: list[Source]
    lacking: list[str]
    """Municipalities that have reported, or owe a report, and have not given this figure."""
    reconciled: Reconciliation | None = None

    @property
    def label(self) -> str:
        return label_of(self.key)

    @property
    def given(self) -> bool:
        return bool(self.sources or self.reconciled)

    @property
    def summed(self) -> Fact | None:
        return added(self.sources, self.key)

    @property
    def fact(self) -> Fact | None:
        """What the form says. A zero from only some municipalities is not the prefecture's zero."""
        if self.reconciled:
            return Fact(self.reconciled.value)
        summed = self.summed
        return None if summed and not summed.value and self.lacking else summed

    @property
    def suspected_part(self) -> int | float:
        doubtful = added((s for s in self.sources if s.facts[self.key].suspected), self.key)
        return doubtful.value if doubtful and isinstance(doubtful.value, int | float) else 0

    @property
    def text(self) -> str:
        fact, part = self.fact, self.suspected_part
        if fact and fact.suspected and part and part != fact.value:
            unit = CATALOGUE[self.key].unit
            return f"{shown(self.key, Fact(fact.value))}(うちおそれ{figure(part)}{unit})"
        return shown(self.key, fact)

    @property
    def shares(self) -> dict[str, str]:
        """What each municipality gave, in words."""
        by_name: dict[str, list[Source]] = {}
        for source in sorted(self.sources, key=lambda one: min(one.area)):
            by_name.setdefault(source.name, []).append(source)
        return {name: shown(self.key, added(group, self.key)) for name, group in by_name.items()}

    @property
    def moved(self) -> list[str]:
        """How the municipalities' reports have changed since the figure was reconciled."""
        if self.reconciled is None:
            return []
        then, now = self.reconciled.basis, self.shares
        return [
            f"{name} {then.get(name, '未確認')}→{now.get(name, '未確認')}"
            for name in {**then, **now}
            if then.get(name) != now.get(name)
        ]
