"""A sheet's facts in the words of a form, with a record of which have found a cell."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from incidents.catalogue import CATALOGUE, FactType
from incidents.facts import Fact, figure, shown
from incidents.terms import Form
from incidents.times import JST
from projections.forms.font import printable
from projections.forms.sheet import Sheet
from projections.forms.wrapping import packed

UNKNOWN = "未確認"
SUSPECTED = "(おそれ)"
CHANGED = "◆"

_NOISE = frozenset({"form", "population", "compiled"})
# People come first wherever facts are listed, the gravest first.
_CASUALTIES = (
    *("dead", "related_dead", "cardiac_arrest", "missing", "missing_unconfirmed", "left_behind"),
    *(
        "bodies_may_be_missing",
        "injured",
        "serious",
        "moderate",
        "minor",
        "badly_wounded",
        "lightly_wounded",
    ),
    *("exposed", "contaminated", "crew_dead", "crew_injured", "rescue_targets", "awaiting_rescue"),
    *("rescued", "transported", "serious_transported", "moderate_transported", "minor_transported"),
    *("triage_black", "triage_red", "triage_yellow", "triage_green", "casualties_reported"),
)
# Labels that are only clear under their own form's headings.
_AWAY_FROM_ITS_CELL = {
    "homes_unclassified": "住家被害の未分類",
    "water_cut": "水道(断水)",
    "phones_cut": "電話(不通)",
    "power_cut": "電気(停電)",
    "gas_cut": "ガス(供給停止)",
    "loss_public_subtotal": "公共施設被害額の小計",
}
_LONG_TEXT = 16
_YEAR_IS_OBVIOUS = timedelta(days=180)


class Entries:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.facts = sheet.facts
        self._placed = set(_NOISE)
        if sheet.form is Form.FIRE and self.facts.get("burning") == Fact(True):
            self._placed.add("burning")
        self._saw_change = False

    def take(self, key: str) -> Fact | None:
        """A fact for the cell being written, which must then say all of it."""
        self._placed.add(key)
        return self.consult(key)

    def consult(self, key: str) -> Fact | None:
        """A fact that bears on the cell being written, but still needs a place of its own."""
        self._saw_change |= key in self.sheet.changed
        return self.facts[key] if key in self.facts else None  # noqa: SIM401 (get is slow)

    def placed_elsewhere(self, keys: Iterable[str]) -> None:
        self._placed.update(keys)

    def cell_changed(self) -> bool:
        """Ends a cell: whether a fact in it differs from the previous 報."""
        changed, self._saw_change = self._saw_change, False
        return changed

    def value(self, key: str) -> str:
        fact = self.take(key)
        if fact is None:
            return UNKNOWN
        text, value = shown(key, fact), fact.value
        if isinstance(value, datetime) and abs(value - self.sheet.reported_at) > _YEAR_IS_OBVIOUS:
            return f"{value.astimezone(JST).year}年{text}"
        if isinstance(value, str) and fact.suspected and len(value) > _LONG_TEXT:
            return SUSPECTED + value  # At the end it could be pages away.
        if key == "rescue_needed":
            return ("要" if value else "否") + (SUSPECTED if fact.suspected else "")
        return text

    def amount(self, key: str) -> str:
        """A figure with its unit, which stays on the sheet even while the figure is unknown."""
        text = self.value(key)
        return text if key in self.facts else f"{text} {CATALOGUE[key].unit}"

    def number(self, key: str) -> str:
        """A figure alone, for a form that prints the unit in another column."""
        fact = self.take(key)
        if fact is None:
            return UNKNOWN
        return figure(self.facts.number(key) or 0) + (SUSPECTED if fact.suspected else "")

    def unplaced(self) -> list[str]:
        """Facts with no cell so far, and those that have just become unknown again."""
        waiting = {*self.facts, *self.sheet.changed} - self._placed
        return [key for key in dict.fromkeys((*_CASUALTIES, *CATALOGUE)) if key in waiting]

    def passage(
        self, prose: Iterable[str], listed: Iterable[str], width: float, size: float
    ) -> str:
        """A free-text cell: labelled figures, then the cell's own prose, then labelled texts."""
        people: list[str] = []
        others: list[str] = []
        texts: list[str] = []
        for key in listed:
            if key in self.facts or key in self.sheet.changed:
                is_text = CATALOGUE[key].type is FactType.TEXT
                group = texts if is_text else people if key in _CASUALTIES else others
                group.append(self._labelled(key))
        own = [self._marked(key, self.value(key)) for key in prose if self.take(key)]
        return "\n".join([*packed(people, width, size), *packed(others, width, size), *own, *texts])

    def _labelled(self, key: str) -> str:
        label = _AWAY_FROM_ITS_CELL.get(key, CATALOGUE[key].label)
        return printable(self._marked(key, f"{label}: {self.value(key)}"))

    def _marked(self, key: str, text: str) -> str:
        return CHANGED + text if key in self.sheet.changed else text
