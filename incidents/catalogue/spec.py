"""What the catalogue records about one fact."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from incidents.terms import Form


class FactType(StrEnum):
    TEXT = "text"
    COUNT = "count"
    AMOUNT = "amount"
    TIME = "time"
    FLAG = "flag"
    CHOICE = "choice"


@dataclass(frozen=True)
class FactSpec:
    key: str
    label: str
    type: FactType
    forms: frozenset[Form]
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Stored value to Japanese label, in the order printed on the form."""
    personal: bool = False
    """Free text, which can name or locate a person."""


class On:
    """Declares facts that belong to the given forms."""

    def __init__(self, *forms: Form) -> None:
        self._forms = frozenset(forms)

    def text(self, key: str, label: str, *, personal: bool = True) -> FactSpec:
        return FactSpec(key, label, FactType.TEXT, self._forms, personal=personal)

    def count(self, key: str, label: str, unit: str = "人") -> FactSpec:
        return FactSpec(key, label, FactType.COUNT, self._forms, unit)

    def amount(self, key: str, label: str, unit: str) -> FactSpec:
        return FactSpec(key, label, FactType.AMOUNT, self._forms, unit)

    def time(self, key: str, label: str) -> FactSpec:
        return FactSpec(key, label, FactType.TIME, self._forms)

    def flag(self, key: str, label: str) -> FactSpec:
        return FactSpec(key, label, FactType.FLAG, self._forms)

    def choice(self, key: str, label: str, choices: Mapping[str, str]) -> FactSpec:
        return FactSpec(key, label, FactType.CHOICE, self._forms, choices=choices)
