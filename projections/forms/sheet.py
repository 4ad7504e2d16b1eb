"""Everything that is printed on one copy of a form."""

from dataclasses import dataclass
from datetime import datetime

from incidents.facts import Facts
from incidents.terms import Form, Mode, ReportKind


@dataclass(frozen=True)
class AnnexRow:
    """One municipality's line on the 別紙, from its `evacuation_*` facts."""

    municipality: str
    facts: Facts
    changed: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Sheet:
    form: Form
    mode: Mode
    kind: ReportKind
    number: int
    reported_at: datetime
    prefecture: str
    municipality: str
    """As printed under 市町村(消防本部名); empty on a prefecture's own report."""
    reporter: str
    facts: Facts
    """With totals already filled in."""
    edition: str
    incident_id: str
    digest: str
    """The report's place in the hash chain; empty on a preview, which is marked 未送信."""
    clauses: tuple[str, ...] = ()
    suspected_clauses: tuple[str, ...] = ()
    direct: bool = False
    changed: frozenset[str] = frozenset()
    """Keys of the facts that differ from the previous 報."""
    reason: str = ""
    """Why it is a 訂正 or 取消."""
    amends: int | None = None
    """The 報 that a 訂正 corrects, or the last one that a 取消 withdraws."""
    receiver: str = ""
    """消防庁受信者氏名."""
    remarks: tuple[str, ...] = ()
    """Further lines for the free-text cell, such as a prefecture's addition."""
    annex: tuple[AnnexRow, ...] = ()
    """別紙 rows. When empty, a form 4 with any `evacuation_*` fact gets one row of its own."""
