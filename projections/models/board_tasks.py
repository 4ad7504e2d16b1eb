"""What each organisation has to act on. An incident has rows here only while it needs action."""

from collections.abc import Iterator
from datetime import datetime

import sqlalchemy as sa

from incidents.disclosure import as_routed
from incidents.incident import deadlines, routing
from incidents.incident.state import Incident
from incidents.store.schema import Moment, metadata
from incidents.terms import IncidentStatus, Term
from projections.projection import Projection, Row, source_column


class Task(Term):
    """Most urgent first."""

    FAILED = "failed", "送信失敗"
    FIRST_REPORT = "first_report", "第1報待ち"
    FORWARD = "forward", "転送待ち"
    ACKNOWLEDGE = "acknowledge", "確認待ち"


board_tasks = sa.Table(
    "board_tasks",
    metadata,
    source_column(),
    sa.Column("org", sa.Text, primary_key=True),
    sa.Column("task", sa.Text, primary_key=True),
    sa.Column("mode", sa.Text, nullable=False),
    sa.Column("incident", sa.Text, nullable=False),
    # When a first report or a forwarding is due; since when a failure or a 報 has waited.
    sa.Column("at", Moment, nullable=False),
    sa.Index(None, "org", "mode", "task", "at", "incident"),
)


def tasks_of(incident: Incident) -> Iterator[tuple[str, Task, datetime]]:
    """For whom, what, and its time on the incident's clock."""
    if incident.status is IncidentStatus.DRILL_OVER:
        return
    reporters = dict.fromkeys((incident.origin.org, incident.origin.prefecture))
    if failed_at := _failing_since(incident):
        yield from ((org, Task.FAILED, failed_at) for org in reporters)
        if incident.subject.at_fdma and (failed_at := _failing_since(as_routed(incident))):
            yield incident.fdma, Task.FAILED, failed_at
    if incident.owes_first_report:
        yield from ((org, Task.FIRST_REPORT, incident.deadline) for org in reporters)
    held = (routing.forward_at(incident, report) for report in routing.awaiting_fdma(incident))
    if forward_at := min(filter(None, held), default=None):
        yield incident.origin.prefecture, Task.FORWARD, forward_at
    for delivery in deadlines.unacknowledged(incident):
        yield delivery.owed.to, Task.ACKNOWLEDGE, (delivery.reached or delivery.stamp).at


def _failing_since(incident: Incident) -> datetime | None:
    failing = (d for d in incident.deliveries if d.trouble_raised and d.reached is None)
    return min((delivery.stamp.at for delivery in failing), default=None)


def _rows(incident: Incident) -> list[Row]:
    return [
        {
            "org": org,
            "task": task.value,
            "mode": incident.mode.value,
            "incident": incident.id,
            "at": at,
        }
        for org, task, at in tasks_of(incident)
    ]


PROJECTIONS = [Projection(board_tasks, Incident, _rows)]
