"""Why an organisation must report, and what became of that."""

from datetime import datetime
from enum import StrEnum

from incidents.catalogue.disaster import INTENSITIES, TSUNAMI_ALERTS, VOLCANIC_ALERTS
from incidents.jma.bulletin import Hazard
from incidents.streams import Frozen
from incidents.times import day_and_time

REPORTABLE_INTENSITIES = INTENSITIES[INTENSITIES.index("5弱") :]
_LABELS = TSUNAMI_ALERTS | VOLCANIC_ALERTS | {step: f"震度{step}" for step in INTENSITIES}
_RANKS = {
    level: rank
    for scale in (INTENSITIES, TSUNAMI_ALERTS, VOLCANIC_ALERTS)
    for rank, level in enumerate(scale)
}


def severity(level: str, suspected: bool) -> tuple[int, bool]:
    """Comparable within one hazard."""
    return _RANKS.get(level, 0), not suspected


def level_label(level: str, suspected: bool) -> str:
    if suspected and level in INTENSITIES:
        return "震度5弱以上と考えられる(未入電)"
    return "噴火警報(周辺海域)" if suspected else _LABELS.get(level, level)


class Cause(Frozen):
    """One earthquake or warning, as it stands for one organisation."""

    key: str
    hazard: Hazard
    level: str
    """A warning's highest level: lifting it does not undo the duty."""
    suspected: bool
    current: str
    """The level in force; empty once lifted."""
    at: datetime
    source: str = ""
    magnitude: str = ""

    @property
    def obliges(self) -> bool:
        return self.hazard is not Hazard.INTENSITY or self.level in REPORTABLE_INTENSITIES

    @property
    def severity(self) -> tuple[int, bool]:
        return severity(self.level, self.suspected)

    @property
    def label(self) -> str:
        return level_label(self.level, self.suspected)

    @property
    def sentence(self) -> str:
        when = day_and_time(self.at)
        if self.hazard is Hazard.INTENSITY:
            epicentre = f"{self.source}を震源とする" if self.source else ""
            size = f"(M{self.magnitude})" if self.magnitude else ""
            return f"{when}頃、{epicentre}地震{size}。{self.label}。"
        announced = f"{self.source}に" if self.source else ""
        announced += f"{self.label}({when}の気象庁発表)。"
        if self.current == self.level:
            return announced
        now = f"{level_label(self.current, False)}に切替" if self.current else "解除"
        return f"{announced}その後{now}。"

    def exceeds(self, earlier: "Cause | None") -> bool:
        """It is new, worse than before, or in force again."""
        if earlier is None or self.severity > earlier.severity:
            return self.obliges
        return severity(self.current, False) > severity(earlier.current, False) or bool(
            self.current and not earlier.current
        )


class Outcome(StrEnum):
    OPENED = "opened"
    JOINED = "joined"
    """Officers had already opened the incident."""
    RAISED = "raised"
    EASED = "eased"
    """Lowered, lifted or partly cancelled; the duty stands."""
    VOID = "void"
    """The duty never existed, but somebody has worked on the incident."""
    DISMISSED = "dismissed"
    REWORDED = "reworded"
    """Nothing that anybody need be told."""


NEWS = (Outcome.OPENED, Outcome.JOINED, Outcome.RAISED)
"""The outcomes that call for a report."""


class Duty(Frozen):
    org: str
    """Whose duty it is. The incident may belong to its fire department."""
    incident: str
    causes: tuple[Cause, ...]
    outcome: Outcome
    """Of the latest change."""
    told: bool
    """False while only old telegrams have spoken of it."""
    differing: dict[str, str] = {}  # noqa: RUF012
    """JMA's value, as shown, of each fact that an officer has stated otherwise."""


class Gap(Frozen):
    """An alert that opened no draft: it names a region, or an area that the directory lacks."""

    area: str
    name: str
    prefecture: str
    label: str

    @property
    def is_region(self) -> bool:
        return len(self.area) == 2
