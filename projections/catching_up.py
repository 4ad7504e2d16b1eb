"""Deriving read models from stored events: for a new or failed projection, or for a rebuild.

No reaction runs here and no event is recorded, so nothing is ever sent.
"""

import logging
from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from incidents.errors import HistoryAltered
from incidents.store.database import Database
from incidents.store.scanning import last_position, replayed, stored_streams
from incidents.store.schema import stored_events, stream_heads
from incidents.store.transaction import Transaction
from incidents.streams import Aggregate
from projections.follower import projection_positions, replace_rows
from projections.projection import Projection
from projections.registry import projections, rows_of

log = logging.getLogger(__name__)

# Small enough that a report filed meanwhile waits only a fraction of a second for its turn.
_BATCH_EVENTS = 2_000

_event, _later = stored_events.c, stored_events.alias().c
_LAST_OF_THEIR_STREAMS = sa.select(_event.originator_id).where(
    _event.id > sa.bindparam("start"),
    _event.id <= sa.bindparam("end"),
    _event.originator_version
    == sa.select(sa.func.max(_later.originator_version))
    .where(_later.originator_id == _event.originator_id)
    .scalar_subquery(),
)

Progress = Callable[[int, int], None]
"""Called with the position reached and the last position."""


def lag(tx: Transaction) -> dict[str, int]:
    """How many positions each projection is behind."""
    last, positions = last_position(tx), _positions(tx)
    return {p.name: last - positions.get(p.name, 0) for p in projections()}


def catch_up(db: Database, progress: Progress | None = None) -> None:
    """Bring every projection up to date. Safe while Sokuho is running, and to interrupt."""
    with db.read() as tx:
        if not any(lag(tx).values()) and _positions(tx).keys() >= {p.name for p in projections()}:
            return
    while True:
        with db.write() as tx:
            reached, last = _next_batch(tx)
        if progress:
            progress(reached, last)
        if reached >= last:
            return


def rebuild(db: Database, progress: Progress | None = None) -> None:
    """Derive every row again. Old rows stay until replaced, so the service keeps working."""
    with db.write() as tx:
        tx.execute(projection_positions.delete())
        streams = sa.select(stream_heads.c.kind + ":" + stream_heads.c.stream)
        for table in {projection.table for projection in projections()}:
            tx.execute(
                table.delete().where(table.c.source.in_(sa.select(table.c.source).except_(streams)))
            )
    catch_up(db, progress)


def _positions(tx: Transaction) -> dict[str, int]:
    return {row.name: row.position for row in tx.execute(sa.select(projection_positions))}


def _next_batch(tx: Transaction) -> tuple[int, int]:
    last, positions = last_position(tx), _positions(tx)
    if new := [{"name": p.name, "position": 0} for p in projections() if p.name not in positions]:
        tx.execute(projection_positions.insert(), new)
    behind = [p for p in projections() if positions.get(p.name, 0) < last]
    if not behind:
        return last, last
    start = min(positions.get(p.name, 0) for p in behind)
    end = min(start + _BATCH_EVENTS, last)
    aggregates = _ending_between(tx, start, end)
    for projection in behind:
        _project(tx, projection, [a for a in aggregates if a.kind == projection.follows.kind])
    names = projection_positions.c.name.in_([projection.name for projection in behind])
    lagging = projection_positions.c.position < end
    tx.execute(projection_positions.update().where(names, lagging).values(position=end))
    return end, last


def _ending_between(tx: Transaction, start: int, end: int) -> list[Aggregate]:
    """A stream that goes on is left to the batch in which it ends, so each is replayed once."""
    ids = tx.execute(_LAST_OF_THEIR_STREAMS, {"start": start, "end": end}).scalars().all()
    aggregates = []
    for stream in stored_streams(tx, ids):
        try:
            aggregates.append(replayed(stream))
        except HistoryAltered as error:
            # One altered stream must not keep every other from being read. `verify` names it.
            log.error("%s", error)
    return aggregates


def _project(tx: Transaction, projection: Projection[Any], aggregates: list[Aggregate]) -> None:
    rows = [row for aggregate in aggregates for row in rows_of(projection, aggregate)]
    replace_rows(tx, projection.table, [aggregate.source for aggregate in aggregates], rows)
