"""What one of JMA's telegrams says, as far as it bears on the duty to report."""

from datetime import datetime

from incidents.streams import Frozen
from incidents.terms import Mode, Term


class Hazard(Term):
    INTENSITY = "intensity", "震度"
    REGIONAL_INTENSITY = "regional_intensity", "震度速報"
    TSUNAMI = "tsunami", "津波警報等"
    WEATHER = "weather", "特別警報"
    VOLCANO = "volcano", "噴火警報"

    @property
    def family(self) -> "Hazard":
        """An earthquake and its tsunami are one event."""
        return Hazard.INTENSITY if self is Hazard.TSUNAMI else self

    @property
    def recurs(self) -> bool:
        """Its series is a place, which goes on for ever, rather than one event."""
        return self in (Hazard.WEATHER, Hazard.VOLCANO)


class InfoType(Term):
    ISSUED = "issued", "発表"
    CORRECTED = "corrected", "訂正"
    CANCELLED = "cancelled", "取消"


class Alert(Frozen):
    """An area that meets a criterion."""

    area: str
    """JMA's code: two digits for a prefecture, three for a coast, seven for a municipality."""
    name: str
    level: str
    """The value of the matching fact, or the name of a 特別警報."""
    suspected: bool = False


class Bulletin(Frozen):
    title: str
    mode: Mode
    hazard: Hazard
    subject: str
    """An earthquake's EventID, a volcano, a river, or one format of a prefecture's warnings."""
    info_type: InfoType
    sent_at: datetime
    reported_at: datetime
    serial: int = 0
    source: str = ""
    """The name of the epicentre, volcano or river."""
    origin_at: datetime | None = None
    magnitude: str = ""
    alerts: tuple[Alert, ...] = ()
    below: dict[str, str] = {}  # noqa: RUF012
    """Intensities under the criterion, by area: they settle an earlier 未入電."""

    @property
    def series(self) -> str:
        """Within a series, each telegram follows on from the one before."""
        return f"{self.hazard}:{self.subject}"

    @property
    def order(self) -> tuple[datetime, datetime, int, int]:
        return self.sent_at, self.reported_at, self.serial, list(InfoType).index(self.info_type)
