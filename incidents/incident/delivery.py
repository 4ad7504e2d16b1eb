"""One 報 owed to one desk, and how far it has got."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from incidents.actors import Stamp
from incidents.streams import Frozen
from incidents.terms import DeliveryStatus, Medium, Route, Term

_RETRY_SECONDS = (2, 5, 10, 15, 30, 30, 30, *[60] * 30, 300)
_GIVE_UP_AFTER = timedelta(hours=24)
# A refusal may be about that one mail, so other mail's success revives it only a few times.
MAX_REVIVALS = 3


class Outcome(Term):
    ACCEPTED = "accepted", "受理"
    SAVED = "saved", "ファイルに保存"
    DEFERRED = "deferred", "一時エラー"
    UNKNOWN = "unknown", "到達不明"
    REFUSED = "refused", "拒否"


class Result(Frozen):
    """What became of one attempt at one address. The address is empty if there was none."""

    address: str
    outcome: Outcome
    detail: str = ""


class Owed(Frozen):
    id: int
    """Counts up within the incident."""
    report: int
    to: str
    to_name: str
    route: Route
    medium: Medium = Medium.MAIL
    addition: str = ""
    """What the prefecture adds to a report that it forwards."""
    escalate_to: tuple[str, ...] = ()
    escalate_minutes: int = 10


@dataclass(frozen=True)
class Attempt:
    stamp: Stamp
    results: tuple[Result, ...]
    pdf_digest: str = ""
    """The SHA-256 of the form that was attached; empty if none was, or if that is not known."""


@dataclass(frozen=True)
class Receipt:
    name: str
    stamp: Stamp
    by_phone: bool


@dataclass
class Delivery:
    owed: Owed
    stamp: Stamp
    due_at: datetime | None
    """When to try next, in real time; None when there is nothing left to try."""
    queued_at: datetime
    attempts: list[Attempt] = field(default_factory=list)
    latest: dict[str, Result] = field(default_factory=dict)
    """By address."""
    reached: Stamp | None = None
    """When the desk first had it, by any means."""
    receipt: Receipt | None = None
    trouble_raised: bool = False
    escalations: int = 0
    revivals: int = 0
    held: bool = False
    """It may have gone before a restore, so only a person sends it again."""

    @property
    def accepted_by(self) -> set[str]:
        return {a for a, result in self.latest.items() if result.outcome is Outcome.ACCEPTED}

    @property
    def refused_by(self) -> set[str]:
        return {a for a, result in self.latest.items() if result.outcome is Outcome.REFUSED}

    @property
    def transmitted(self) -> bool:
        """The mail or webhook itself has gone, whatever was said by telephone."""
        return any(r.outcome in (Outcome.ACCEPTED, Outcome.SAVED) for r in self.latest.values())

    @property
    def failed(self) -> bool:
        return self.due_at is None and not self.transmitted

    @property
    def requeueable(self) -> bool:
        """It failed, and may be offered again without a person asking."""
        return self.failed and not self.held

    @property
    def revivable(self) -> bool:
        return self.requeueable and self.revivals < MAX_REVIVALS

    @property
    def fell_short(self) -> bool:
        """Some address will not get it unless somebody acts."""
        gone = (Outcome.ACCEPTED, Outcome.SAVED)
        given_up = self.due_at is None and any(r.outcome not in gone for r in self.latest.values())
        return self.failed or given_up or bool(self.refused_by)

    @property
    def complete(self) -> bool:
        """Every address has taken it."""
        return bool(self.accepted_by) and self.due_at is None and not self.fell_short

    @property
    def status(self) -> DeliveryStatus:
        outcomes = {result.outcome for result in self.latest.values()}
        if self.receipt:
            return DeliveryStatus.ACKNOWLEDGED
        if Outcome.ACCEPTED in outcomes:
            return DeliveryStatus.SENT
        if Outcome.SAVED in outcomes:
            return DeliveryStatus.SAVED
        if self.due_at is None:
            return DeliveryStatus.UNKNOWN if self.held else DeliveryStatus.FAILED
        return DeliveryStatus.UNKNOWN if Outcome.UNKNOWN in outcomes else DeliveryStatus.PENDING

    def next_try(self, results: tuple[Result, ...], now: datetime) -> datetime | None:
        """When to try again after an attempt with these results."""
        worth_retrying = any(r.outcome in (Outcome.DEFERRED, Outcome.UNKNOWN) for r in results)
        tries = sum(attempt.stamp.recorded_at >= self.queued_at for attempt in self.attempts)
        # Counting tries too keeps a day of our own downtime from ending it on the first one.
        spent = now - self.queued_at > _GIVE_UP_AFTER and tries >= len(_RETRY_SECONDS)
        if not worth_retrying or spent:
            return None
        return now + timedelta(seconds=_RETRY_SECONDS[min(tries, len(_RETRY_SECONDS) - 1)])
