"""Every projection and schedule that `projections.models` declares."""

from functools import cache, partial
from typing import Any

import sqlalchemy as sa

from incidents.discovery import import_modules
from incidents.store.schema import Moment, metadata
from incidents.streams import Aggregate
from projections.projection import Projection, Row, Schedule, source_column

timers = sa.Table(
    "timers",
    metadata,
    source_column(),
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("clock", sa.Text, nullable=False),
    sa.Column("due_at", Moment, nullable=False),
    sa.Index(None, "clock", "due_at"),
)
REAL_TIME = ""


@cache
def schedules() -> dict[str, Schedule[Any]]:
    """By the kind of stream, which has at most one."""
    return {schedule.follows.kind: schedule for schedule in _declared("SCHEDULES")}


@cache
def projections() -> tuple[Projection[Any], ...]:
    due = (Projection(timers, s.follows, partial(_timer_rows, s)) for s in schedules().values())
    return (*_declared("PROJECTIONS"), *due)


@cache
def projections_of(kind: str) -> tuple[Projection[Any], ...]:
    return tuple(projection for projection in projections() if projection.follows.kind == kind)


def rows_of(projection: Projection[Any], aggregate: Aggregate) -> list[Row]:
    return [{"source": aggregate.source, **row} for row in projection.rows(aggregate)]


def _declared(name: str) -> list[Any]:
    modules = import_modules("projections.models")
    return [declared for module in modules for declared in getattr(module, name, ())]


def _timer_rows(schedule: Schedule[Any], aggregate: Aggregate) -> list[Row]:
    return [
        {"name": timer.name, "clock": timer.clock_id or REAL_TIME, "due_at": timer.due_at}
        for timer in schedule.timers(aggregate)
    ]
