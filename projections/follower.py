"""Brings read models up to date, and runs reactions, in the transaction that records the events.

A fault in either is logged and passed over, because it must never stop a report being filed. The
projection then stays behind until `catch_up` succeeds.
"""

import logging
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from incidents.store.schema import Serial, metadata, stored_events
from incidents.store.transaction import Change, Transaction
from incidents.streams import Aggregate
from projections.projection import Projection, Row
from projections.reacting import reactions_to
from projections.registry import projections_of, rows_of

log = logging.getLogger(__name__)

# Every event up to `position` is reflected in the projection's rows.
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

Rows = dict[str, list[Row] | None]


class InlineFollower:
    def rows(self, aggregate: Aggregate) -> Rows:
        return {p.name: _rows_or_none(p, aggregate) for p in projections_of(aggregate.kind)}

    def follow(self, tx: Transaction, changes: list[Change], positions: Sequence[int]) -> None:
        broken = set()
        for change in changes:
            aggregate, after = change.aggregate, self.rows(change.aggregate)
            for projection in projections_of(aggregate.kind):
                rows = after[projection.name]
                before = [] if change.is_new else change.rows_before[projection.name]
                if rows is None:
                    broken.add(projection.name)
                elif rows != before:
                    stale = [] if change.is_new else [aggregate.source]
                    replace_rows(tx, projection.table, stale, rows)
        advance = _ADVANCE.where(projection_positions.c.name.not_in(broken)) if broken else _ADVANCE
        tx.connection.execute(advance, {"first": positions[0], "last": positions[-1]})
        for change in changes:
            _react(tx, change)


def replace_rows(tx: Transaction, table: sa.Table, sources: list[str], rows: list[Row]) -> None:
    if sources:
        tx.connection.execute(table.delete().where(table.c.source.in_(sources)))
    if rows:
        tx.connection.execute(table.insert(), rows)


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
