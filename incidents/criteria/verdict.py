"""The result of applying an edition of the regulation to what is known."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from incidents.terms import Form


class Standing(StrEnum):
    MET = "met"
    SUSPECTED = "suspected"
    OPEN = "open"
    NOT_MET = "not_met"


def goes_direct(clause: str) -> bool:
    """第3 sends a report straight to FDMA, and so does 第1's rule on a flood of 119 calls."""
    return not clause.startswith("2-")


@dataclass(frozen=True)
class Finding:
    """A clause that is met or suspected, and why."""

    clause: str
    title: str
    standing: Standing
    because: tuple[str, ...]
    """Keys of the facts behind it."""

    @property
    def direct(self) -> bool:
        return goes_direct(self.clause)


@dataclass(frozen=True)
class OpenQuestion:
    """An unknown fact whose answer could change the form or the route."""

    key: str
    text: str
    clauses: tuple[str, ...]


@dataclass(frozen=True)
class Verdict:
    edition: str
    form: Form | None
    findings: tuple[Finding, ...]
    questions: tuple[OpenQuestion, ...]
    """Most decisive first."""
    review_at: datetime | None = None
    """When the clock alone will make another clause met."""

    @property
    def report(self) -> bool:
        return bool(self.findings)

    @property
    def direct(self) -> bool:
        return any(finding.direct for finding in self.findings)

    def clauses(self, standing: Standing) -> list[str]:
        return [finding.clause for finding in self.findings if finding.standing is standing]
