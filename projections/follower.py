"""Brings read models up to date, and runs reactions, in the transaction that records the events.

A fault in either is logged and passed over, because it must never stop a report being filed. The
projection then stays behind until `catch_up` succeeds.
"""

import logging
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa

from incidents.store.schema import Serial, metadata, stored_events
from incidents.store.transaction import Change, Transaction
from incidents.streams import Aggregate
from projections.projection import Projection, Row
from projections.reacting import reactions_to
from projections.registry import projections_of, rows_of

log = logging.getLogger(__name__)

# Every stream that ends at or before `position` is reflected in the projection's rows.
projection_positions = sa.Table(
    "projection_positions",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("position", Serial, nullable=False),
)

_PREVIOUS_EVENT = (
    sa.select(sa.func.coalesce(sa.func.max(stored_events.c.id), 0))
    .where(stored_events.c.id < sa.bindparam("first"))
    .scalar_subquery()
)
_ADVANCE = (
    sa.update(projection_positions)
    .where(projection_positions.c.position >= _PREVIOUS_EVENT)
    .values(position=sa.bindparam("last"))
)

_STREAMS_REMEMBERED = 2_000

Rows = dict[str, list[Row] | None]


class InlineFollower:
    """Called only by the database's one writer at a time."""

    def __init__(self) -> None:
        # A stream's rows after one change are its rows before the next, which often follows soon.
        self._latest: dict[str, tuple[str, Rows]] = {}

    def rows(self, aggregate: Aggregate) -> Rows:
        digest, rows = self._latest.pop(aggregate.source, (None, {}))
        if digest != aggregate.digest:
            rows = {p.name: _rows_or_none(p, aggregate) for p in projections_of(aggregate.kind)}
        self._latest[aggregate.source] = aggregate.digest, rows
        if len(self._latest) > _STREAMS_REMEMBERED:
            del self._latest[next(iter(self._latest))]
        return rows

    def follow(self, tx: Transaction, changes: list[Change], positions: Sequence[int]) -> None:
        broken = set()
        stale: defaultdict[sa.Table, list[str]] = defaultdict(list)
        fresh: defaultdict[sa.Table, list[Row]] = defaultdict(list)
        for change in changes:
            aggregate, after = change.aggregate, self.rows(change.aggregate)
            for projection in projections_of(aggregate.kind):
                rows = after[projection.name]
                before = [] if change.is_new else change.rows_before[projection.name]
                if rows is None:
                    broken.add(projection.name)
                elif rows != before:
                    stale[projection.table] += [] if change.is_new else [aggregate.source]
                    fresh[projection.table] += rows
        for table, rows in fresh.items():
            replace_rows(tx, table, stale[table], rows)
        advance = _ADVANCE.where(projection_positions.c.name.not_in(broken)) if broken else _ADVANCE
        tx.connection.execute(advance, {"first": positions[0], "last": positions[-1]})
        for change in changes:
            _react(tx, change)


def replace_rows(tx: Transaction, table: sa.Table, sources: list[str], rows: list[Row]) -> None:
    delete, insert = _statements(table)
    if sources:
        tx.connection.execute(delete, [{"stale": source} for source in sources])
    if rows:
        tx.connection.execute(insert, rows)


@cache
def _statements(table: sa.Table) -> tuple[sa.Delete, sa.Insert]:
    """Building a statement costs more than running it."""
    return table.delete().where(table.c.source == sa.bindparam("stale")), table.insert()


def _rows_or_none(projection: Projection[Any], aggregate: Aggregate) -> list[Row] | None:
    try:
        return rows_of(projection, aggregate)
    except Exception:
        log.exception("projection %s failed on %s", projection.name, aggregate.source)
        return None


def _react(tx: Transaction, change: Change) -> None:
    for entry in change.entries:
        for reaction in reactions_to(type(entry.event)):
            try:
                reaction(tx, change.aggregate, entry.event, entry)
            except sa.exc.SQLAlchemyError:
                raise
            except Exception:
                log.exception(
                    "reaction %s failed on %s", reaction.__name__, change.aggregate.source
                )
