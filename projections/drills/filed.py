"""What the players filed while a drill ran, and when each desk had it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from incidents.actors import Stamp
from incidents.drills.state import Drill
from incidents.facts import Facts
from incidents.incident.report import Report
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry, replay
from incidents.terms import Form, ReportKind, Route
from projections.drills.control import incidents_of


@dataclass(frozen=True, eq=False)
class Filed:
    """A 報, or an incident that a 報 carried within it (第1の4(1))."""

    incident_id: str
    report: Report
    thread: str
    """The incident that it is about."""
    form: Form
    facts: Facts
    changed: frozenset[str]
    first: bool
    begun_at: datetime
    """When the incident's 第1報 was filed."""
    direct: bool
    """It went straight to FDMA."""
    ever_direct: bool
    """It or an earlier 報 did."""
    at_prefecture: datetime | None
    acknowledged: datetime | None
    at_fdma: datetime | None

    @property
    def at(self) -> datetime:
        return self.report.stamp.at

    @property
    def senders(self) -> set[str]:
        origin = self.report.filing.origin
        return {origin.org, origin.municipality}

    @property
    def carried(self) -> bool:
        return self.thread != self.incident_id

    @property
    def withdrawal(self) -> bool:
        return self.report.filing.kind is ReportKind.WITHDRAWAL


def filed_in(tx: Transaction, drill: Drill) -> list[Filed]:
    """Oldest first."""
    histories = {one: tx.history(Incident, one) for one in incidents_of(tx, drill.id)}
    filed: list[Filed] = []
    for incident_id, entries in histories.items():
        incident = replay(Incident, incident_id, entries)
        before: dict[str, Facts] = {}
        for report in incident.reports:
            contents = {incident_id: (report.filing.form, report.filing.facts)}
            if report.filing.remarks:
                contents |= _carried(histories, incident_id, report)
            for thread, (form, facts) in contents.items():
                filed.append(_filed(incident, report, thread, form, facts, before.get(thread)))
                before[thread] = facts
    return sorted(filed, key=lambda one: (one.at, one.report.stamp.recorded_at))


def _carried(
    histories: dict[str, list[Entry]], incident_id: str, report: Report
) -> dict[str, tuple[Form, Facts]]:
    parent = replay(Incident, incident_id, histories[incident_id][: report.version])
    carried = {}
    for related in parent.related.values():
        entries = histories.get(related.id, [])
        until = [entry for entry in entries if entry.stamp.recorded_at <= report.stamp.recorded_at]
        if related.form and until:
            carried[related.id] = (related.form, replay(Incident, related.id, until).facts)
    return carried


def _filed(
    incident: Incident, report: Report, thread: str, form: Form, facts: Facts, before: Facts | None
) -> Filed:
    number, origin = report.filing.number, report.filing.origin
    to_prefecture = incident.mails(to=origin.prefecture, report=number)
    to_fdma = incident.mails(to=incident.fdma, report=number)
    # A prefecture has no desk above it but FDMA, so its own 報 always goes straight there.
    straight = [
        mail.owed.report
        for mail in incident.mails(to=incident.fdma)
        if mail.owed.route is Route.DIRECT or origin.is_prefecture
    ]
    reached = report.stamp.at if origin.is_prefecture else _first(m.reached for m in to_prefecture)
    return Filed(
        incident_id=incident.id,
        report=report,
        thread=thread,
        form=form,
        facts=facts,
        changed=frozenset(facts.changes_since(before or Facts())),
        first=before is None,
        begun_at=incident.reports[0].stamp.at,
        direct=number in straight,
        ever_direct=any(one <= number for one in straight),
        at_prefecture=reached,
        acknowledged=_first(m.receipt.stamp for m in to_prefecture if m.receipt),
        at_fdma=_first(m.reached for m in to_fdma),
    )


def _first(stamps: Iterable[Stamp | None]) -> datetime | None:
    return min((stamp.at for stamp in stamps if stamp), default=None)
