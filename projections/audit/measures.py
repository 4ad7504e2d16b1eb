"""One incident as the audit sees it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cache

from pydantic import TypeAdapter
from pydantic_core import to_json

from incidents.incident.state import FIRST_REPORT_WITHIN
from incidents.terms import Form, IncidentStatus, ReportKind, Route, Term

LIMIT_SECONDS = FIRST_REPORT_WITHIN.total_seconds()
# 覚知 is often typed to the minute, and by another clock.
_CLOCK_SLACK_SECONDS = 60


class Exemption(Term):
    """Why no first report of its own is timed."""

    BELOW_CRITERIA = "below_criteria", "即報基準に該当せず"
    VOLUNTARY = "voluntary", "基準外の任意報告"
    ATTACHED = "attached", "他の事案に含めて報告"
    MERGED = "merged", "他の事案に統合"
    COMPILED = "compiled", "都道府県の集計報告"
    TELEGRAM_CANCELLED = "telegram_cancelled", "気象庁電文の取消・訂正"


class Timeliness(Term):
    IN_TIME = "in_time", "30分以内"
    LATE = "late", "30分超過"
    NEVER_FILED = "never_filed", "未報告"
    NOT_YET_DUE = "not_yet_due", "期限前"
    INCONSISTENT = "inconsistent", "覚知が第1報より後"
    EXEMPT = "exempt", "対象外"


@dataclass(frozen=True, slots=True)
class Forwarding:
    """How a 報 that was filed with the prefecture went on to FDMA."""

    report: int
    route: Route | None
    """None while the prefecture holds it."""
    seconds: float | None = None
    by_person: bool = False


@dataclass(frozen=True, slots=True)
class Reception:
    """A 報 that reached a desk."""

    report: int
    desk: str
    desk_name: str
    at_fdma: bool
    seconds: float | None
    """Until it was acknowledged; None if it has not been."""


@dataclass(frozen=True, slots=True)
class Amendment:
    report: int
    kind: ReportKind
    at: datetime
    org: str
    org_name: str
    reason: str


@dataclass(frozen=True, slots=True)
class Measures:
    id: str
    org: str
    """Who filed the first report, or owes it: a later hand-over does not move the blame."""
    org_name: str
    prefecture_name: str
    title: str
    form: Form | None
    status: IncidentStatus
    direct: bool
    exemption: Exemption | None
    aware_at: datetime
    aware_assumed: bool
    aware_first_reported: datetime | None
    """Set if a later 報 changed 覚知."""
    reportable_at: datetime | None
    """Set if it was first entered below the criteria and met them only later."""
    first_report_at: datetime | None
    dismissal: str | None
    reports: int
    forwardings: tuple[Forwarding, ...]
    receptions: tuple[Reception, ...]
    amendments: tuple[Amendment, ...]

    @property
    def seconds_from_aware(self) -> float | None:
        return self._until_first_report(self.aware_at)

    @property
    def seconds_from_reportable(self) -> float | None:
        return self._until_first_report(self.reportable_at)

    @property
    def prompt_once_reportable(self) -> bool:
        seconds = self.seconds_from_reportable
        return seconds is not None and seconds <= LIMIT_SECONDS

    def timeliness(self, now: datetime) -> Timeliness:
        if self.exemption:
            return Timeliness.EXEMPT
        if self.first_report_at is None:
            over = self.dismissal is not None or now > self.aware_at + FIRST_REPORT_WITHIN
            return Timeliness.NEVER_FILED if over else Timeliness.NOT_YET_DUE
        seconds = self.seconds_from_aware
        if seconds is None:
            return Timeliness.INCONSISTENT
        return Timeliness.LATE if seconds > LIMIT_SECONDS else Timeliness.IN_TIME

    def to_json(self) -> str:
        return to_json(self).decode()

    @staticmethod
    def from_json(text: str) -> "Measures":
        return _adapter().validate_json(text)

    def _until_first_report(self, start: datetime | None) -> float | None:
        if start is None or self.first_report_at is None:
            return None
        seconds = (self.first_report_at - start).total_seconds()
        return max(0, int(seconds)) if seconds >= -_CLOCK_SLACK_SECONDS else None


@cache
def _adapter() -> TypeAdapter[Measures]:
    return TypeAdapter(Measures)
