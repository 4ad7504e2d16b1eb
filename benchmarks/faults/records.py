"""What the database holds in the morning."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import sqlalchemy as sa

from benchmarks.faults.script import Figures, Said
from bot.mailbox.tables import chat_lines, chat_outbox
from incidents.incident.delivery import Outcome
from incidents.incident.report import Filing
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.store.schema import stored_events, stream_heads
from incidents.terms import ReportKind
from projections.catching_up import rebuild
from projections.registry import projections


@dataclass
class Records:
    reports: list[Said] = field(default_factory=list)
    empty_incidents: list[str] = field(default_factory=list)
    unknowns: Counter[tuple[str, Said]] = field(default_factory=Counter)
    outcomes: Counter[str] = field(default_factory=Counter)
    routes: Counter[str] = field(default_factory=Counter)


def read_records(db: Database) -> Records:
    """From the events, never from a projection."""
    records = Records()
    streams = sa.select(stream_heads.c.stream).where(stream_heads.c.kind == Incident.kind)
    with db.read() as tx:
        incidents = [tx.get(Incident, stream) for stream in tx.execute(streams).scalars().all()]
    for incident in incidents:
        records.reports += [_said(report.filing) for report in incident.reports]
        if not incident.reports:
            records.empty_incidents.append(f"incident {incident.id} has no 報")
        for delivery in incident.deliveries:
            said = _said(incident.report(delivery.owed.report).filing)
            records.routes[delivery.owed.route.value] += 1
            for result in (result for attempt in delivery.attempts for result in attempt.results):
                records.outcomes[result.outcome.value] += 1
                records.unknowns[result.address, said] += result.outcome is Outcome.UNKNOWN
    return records


def changed_by_rebuilding(db: Database) -> Iterator[str]:
    """Empties every projection first, so that no live row can pass for a rebuilt one."""
    derived = sorted({projection.table for projection in projections()}, key=str)
    tables = [*derived, stored_events, chat_outbox, chat_lines]
    before = [_rows(db, table) for table in tables]
    with db.write() as tx:
        for table in derived:
            tx.execute(table.delete())
    rebuild(db)
    for table, live in zip(tables, before, strict=True):
        rebuilt = _rows(db, table)
        yield from (f"{table} lost {row[:200]}" for row in live - rebuilt)
        yield from (f"{table} gained {row[:200]}" for row in rebuilt - live)


def _rows(db: Database, table: sa.Table) -> Counter[str]:
    with db.read() as tx:
        return Counter(repr(tuple(row)) for row in tx.execute(sa.select(table)))


def _said(filing: Filing) -> Said:
    figures = Figures(*(filing.facts.number(key) for key in Figures._fields))
    withdrawn = filing.kind is ReportKind.WITHDRAWAL
    place = filing.facts.text("place") or ""
    return Said(place, filing.number, filing.kind, None if withdrawn else figures)
