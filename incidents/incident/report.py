"""A 報 exactly as it was filed."""

from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Stamp
from incidents.criteria import Standing, Verdict
from incidents.stored_facts import StoredFacts
from incidents.streams import Frozen
from incidents.terms import Form, ReportKind


class Origin(Frozen):
    """Who reports, with the names as they stood: a later rename must not change a filed form."""

    org: str
    org_name: str
    prefecture: str
    prefecture_name: str
    municipality: str
    """Empty for a prefecture, and until a department that covers several says which."""
    municipality_name: str

    @property
    def is_prefecture(self) -> bool:
        return self.org == self.prefecture

    @property
    def label(self) -> str:
        """As printed under 市町村(消防本部名)."""
        if self.is_prefecture:
            return ""
        if self.municipality in ("", self.org):
            return self.org_name
        return f"{self.municipality_name}({self.org_name})"


class Ground(Frozen):
    """A clause that applied, with the keys of the facts behind it."""

    clause: str
    suspected: bool
    direct: bool
    because: tuple[str, ...]


class Decision(Frozen):
    """The verdict at one moment, kept so that a new edition never rewrites the past."""

    edition: str = ""
    form: Form | None = None
    grounds: tuple[Ground, ...] = ()
    review_at: datetime | None = None

    @classmethod
    def of(cls, verdict: Verdict) -> "Decision":
        grounds = tuple(
            Ground(
                clause=f.clause,
                suspected=f.standing is Standing.SUSPECTED,
                direct=f.direct,
                because=f.because,
            )
            for f in verdict.findings
        )
        return cls(
            edition=verdict.edition, form=verdict.form, grounds=grounds, review_at=verdict.review_at
        )

    @property
    def report(self) -> bool:
        return bool(self.grounds)

    @property
    def direct(self) -> bool:
        return any(ground.direct for ground in self.grounds)

    def clauses(self, *, suspected: bool) -> tuple[str, ...]:
        return tuple(ground.clause for ground in self.grounds if ground.suspected == suspected)


class Attachment(Frozen):
    digest: str
    media_type: str
    size: int


class AnnexLine(Frozen):
    municipality: str
    facts: StoredFacts


class Filing(Frozen):
    """Everything that a 報 says."""

    number: int
    kind: ReportKind
    form: Form
    origin: Origin
    facts: StoredFacts
    decision: Decision
    changed: tuple[str, ...] = ()
    reason: str = ""
    amends: int | None = None
    receiver: str = ""
    remarks: tuple[str, ...] = ()
    annex: tuple[AnnexLine, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    hold_minutes: int | None = None
    """The prefecture's forwarding policy at that moment."""

    @property
    def label(self) -> str:
        plain = self.kind in (ReportKind.FIRST, ReportKind.UPDATE)
        return f"第{self.number}報" + ("" if plain else f"({self.kind.label})")


@dataclass(frozen=True)
class Report:
    filing: Filing
    stamp: Stamp
    version: int
    digest: str
    """The hash chain up to and including its filing."""
