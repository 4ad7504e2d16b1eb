"""An incident as it stands after its events."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from incidents.actors import Stamp
from incidents.errors import NotFound
from incidents.facts import Fact, Facts
from incidents.incident.delivery import Delivery
from incidents.incident.draft import Draft
from incidents.incident.report import Decision, Origin, Report
from incidents.policy import Subject
from incidents.streams import Aggregate, Frozen
from incidents.terms import Form, IncidentStatus, Medium, Mode, ReportKind
from incidents.totals import with_totals

FIRST_REPORT_WITHIN = timedelta(minutes=30)

_NEVER = datetime.min.replace(tzinfo=UTC)
_NOBODY = Origin.model_construct(org="", prefecture="", municipality="")
_UNDECIDED = Decision.model_construct()


class Related(Frozen):
    """A fire or accident that is reported within this incident instead of on its own form."""

    id: str
    form: Form | None
    summary: str
    direct: bool


@dataclass
class Question:
    number: int
    text: str
    stamp: Stamp
    answer: str | None = None


@dataclass(frozen=True)
class Dismissal:
    reason: str
    stamp: Stamp


@dataclass
class Incident(Aggregate):
    kind = "incident"
    noun = "事案"

    mode: Mode = Mode.TEST
    drill_id: str | None = None
    origin: Origin = _NOBODY
    former_org: str = ""
    fdma: str = ""
    assignee: str = ""
    status: IncidentStatus = IncidentStatus.DRAFT
    dismissal: Dismissal | None = None
    opened_at: datetime = _NEVER
    """When its first message was sent."""
    updated_at: datetime = _NEVER

    draft: Draft = field(default_factory=Draft)
    decision: Decision = _UNDECIDED
    reportable_since: datetime | None = None
    reports: list[Report] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)
    receiver: str = ""
    """消防庁受信者氏名."""

    disaster_id: str | None = None
    parent_id: str | None = None
    related: dict[str, Related] = field(default_factory=dict)
    merged_into: str | None = None
    duplicates: list[str] = field(default_factory=list)

    direct_requested: bool = False
    form_requested: Form | None = None
    """The form that this incident owes at FDMA's request."""
    forms_asked_for: set[Form] = field(default_factory=set)
    questions: list[Question] = field(default_factory=list)

    reminded: set[str] = field(default_factory=set)
    quiet_since: datetime = _NEVER
    """When an officer last said or filed anything."""
    unchanged_confirmed: bool = False

    @property
    def clock_id(self) -> str | None:
        return self.drill_id

    @property
    def subject(self) -> Subject:
        at_fdma = any(delivery.owed.to == self.fdma for delivery in self.deliveries)
        return Subject(self.origin.org, self.origin.prefecture, at_fdma, self.former_org)

    @property
    def active(self) -> bool:
        return self.status in (IncidentStatus.DRAFT, IncidentStatus.OPEN)

    @property
    def aware_at(self) -> datetime:
        """覚知, or the first message's time when it was not given."""
        return self.draft.facts.time("aware_at") or self.opened_at

    @property
    def facts(self) -> Facts:
        """What the next 報 would say."""
        return self.completed(self.draft.facts, [line for _, line in self.draft.narrative])

    def completed(self, stated: Facts, narrative: list[str]) -> Facts:
        additions = {"aware_at": stated.get("aware_at") or Fact(self.opened_at)}
        if narrative:
            additions["summary"] = Fact(
                "\n".join(filter(None, [stated.text("summary"), *narrative]))
            )
        return with_totals(stated.updated(additions))

    @property
    def remarks(self) -> tuple[str, ...]:
        return tuple(f"関連事案: {related.summary}" for related in self.related.values())

    @property
    def form(self) -> Form | None:
        return self.decision.form or (self.reports[-1].filing.form if self.reports else None)

    @property
    def direct(self) -> bool:
        """It, or something reported within it, meets 直接即報. A prefecture has no such route."""
        return not self.origin.is_prefecture and (self.decision.direct or self._contains_direct)

    @property
    def _contains_direct(self) -> bool:
        return any(related.direct for related in self.related.values())

    @property
    def owes_first_report(self) -> bool:
        if self.status is not IncidentStatus.DRAFT:
            return False
        if self.form_requested:
            return True
        return self.parent_id is None and (self.decision.report or self._contains_direct)

    @property
    def deadline(self) -> datetime:
        return self.aware_at + FIRST_REPORT_WITHIN

    @property
    def has_news(self) -> bool:
        """Whether the next 報 would say anything that the last did not."""
        if not self.reports:
            return True
        last = self.reports[-1].filing
        return bool(
            self.draft.attachments
            or last.kind is ReportKind.WITHDRAWAL
            or (self.remarks, self.origin) != (last.remarks, last.origin)
            or self.facts.changes_since(last.facts)
            or {g.clause for g in self.decision.grounds} - {g.clause for g in last.decision.grounds}
        )

    @property
    def standing_report(self) -> Report | None:
        """The latest 報, unless the incident has been withdrawn."""
        if self.reports and self.reports[-1].filing.kind is not ReportKind.WITHDRAWAL:
            return self.reports[-1]
        return None

    def report(self, number: int | None = None) -> Report:
        """That 報, or the latest."""
        if not self.reports:
            raise NotFound(f"事案 {self.id} はまだ報告されていません。")
        if number is not None and not 1 <= number <= len(self.reports):
            raise NotFound(
                f"事案 {self.id} に第{number}報はありません(第{len(self.reports)}報まで)。"
            )
        return self.reports[(number or 0) - 1]

    def delivery(self, delivery_id: int) -> Delivery:
        if not 1 <= delivery_id <= len(self.deliveries):
            raise NotFound(f"事案 {self.id} に送信 {delivery_id} はありません。")
        return self.deliveries[delivery_id - 1]

    def mails(self, *, to: str | None = None, report: int | None = None) -> list[Delivery]:
        return [
            delivery
            for delivery in self.deliveries
            if delivery.owed.medium is Medium.MAIL
            and to in (None, delivery.owed.to)
            and report in (None, delivery.owed.report)
        ]
