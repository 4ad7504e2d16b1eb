"""A prefecture's own stream for a disaster. The disaster itself may be shared with others."""

from dataclasses import dataclass, field

from incidents.actors import Stamp
from incidents.facts import Facts
from incidents.stored_facts import StoredChanges, StoredFacts
from incidents.streams import Aggregate, Entry, Event
from incidents.terms import Term

RECONCILABLE = ("dead", "related_dead", "missing")
OWN_TEXTS = (
    "summary",
    "prefecture_headquarters",
    "sdf_details",
    "relief_act_municipalities",
    "measures",
)
"""The cells in which a prefecture writes for itself."""


class Treatment(Term):
    """How a report that overlaps another is counted."""

    RULE = "rule", "規則どおり"
    ADD = "add", "別の現場として加算"
    IGNORE = "ignore", "集計から除外"


@dataclass(frozen=True)
class Reconciliation:
    value: int
    reason: str
    basis: dict[str, str]
    """What each municipality had reported at that moment."""
    stamp: Stamp


@dataclass
class Compilation(Aggregate):
    kind = "compilation"
    noun = "集計"

    disaster_id: str = ""
    prefecture: str = ""
    drill_id: str | None = None
    name: str = ""
    reconciled: dict[str, Reconciliation] = field(default_factory=dict)
    treatments: dict[str, Treatment] = field(default_factory=dict)
    own: Facts = field(default_factory=Facts)
    incident_id: str | None = None
    """The prefecture's incident in which the totals were last filed."""
    filed: Facts = field(default_factory=Facts)
    """What the totals put into it."""

    @property
    def clock_id(self) -> str | None:
        return self.drill_id


def compilation_id(disaster_id: str, prefecture: str) -> str:
    return f"{disaster_id}-{prefecture}"


class CompilationBegun(Event[Compilation]):
    topic = "compilation.begun"

    disaster_id: str
    prefecture: str
    drill_id: str | None

    def apply(self, state: Compilation, entry: Entry) -> None:
        state.disaster_id, state.prefecture = self.disaster_id, self.prefecture
        state.drill_id = self.drill_id


class DisasterNamed(Event[Compilation]):
    topic = "compilation.disaster_named"

    name: str

    def apply(self, state: Compilation, entry: Entry) -> None:
        state.name = self.name


class FigureReconciled(Event[Compilation]):
    topic = "compilation.figure_reconciled"

    key: str
    value: int | None
    """None goes back to the municipalities' sum."""
    reason: str
    basis: dict[str, str]

    def apply(self, state: Compilation, entry: Entry) -> None:
        if self.value is None:
            state.reconciled.pop(self.key, None)
        else:
            state.reconciled[self.key] = Reconciliation(
                self.value, self.reason, self.basis, entry.stamp
            )


class TreatmentChosen(Event[Compilation]):
    topic = "compilation.treatment_chosen"

    incident_id: str
    treatment: Treatment

    def apply(self, state: Compilation, entry: Entry) -> None:
        state.treatments[self.incident_id] = self.treatment


class OwnTextsWritten(Event[Compilation]):
    topic = "compilation.own_texts_written"

    changes: StoredChanges

    def apply(self, state: Compilation, entry: Entry) -> None:
        state.own = state.own.updated(self.changes)


class TotalsFiled(Event[Compilation]):
    topic = "compilation.totals_filed"

    incident_id: str
    number: int
    facts: StoredFacts
    counted: dict[str, int]
    """The number of the 報 that was counted, for each incident."""

    def apply(self, state: Compilation, entry: Entry) -> None:
        state.incident_id, state.filed = self.incident_id, self.facts
