"""Firing timers that have fallen due. They are stored, so none is missed after a restart."""

import logging

import sqlalchemy as sa

from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.follower import replace_rows
from projections.models.clocks import running_clocks
from projections.registry import REAL_TIME, projections_of, rows_of, schedules, timers

log = logging.getLogger(__name__)

_MOST_AT_ONCE = 200


def fire_due_timers(db: Database) -> int:
    """Returns how many fired. Any number of processes may call it: each timer fires once."""
    with db.read() as tx:
        sources = _sources_with_due_timers(tx)
    fired = 0
    for source in sources:
        try:
            with db.write() as tx:
                count = _fire(tx, source)
            fired += count
        except StorageError:
            raise
        except Exception:
            log.exception("a timer of %s failed", source)
    return fired


def _sources_with_due_timers(tx: Transaction) -> list[str]:
    clocks = {REAL_TIME: tx.now}
    clocks |= {id_: tx.time_on(id_) for id_ in tx.execute(sa.select(running_clocks.c.id)).scalars()}
    sources: list[str] = []
    for clock, now in clocks.items():
        due = sa.select(timers.c.source).where(timers.c.clock == clock, timers.c.due_at <= now)
        sources += tx.execute(due.order_by(timers.c.due_at).limit(_MOST_AT_ONCE)).scalars()
    return list(dict.fromkeys(sources))


def _fire(tx: Transaction, source: str) -> int:
    kind, _, stream = source.partition(":")
    schedule = schedules()[kind]
    aggregate = tx.get(schedule.follows, stream)
    fired: set[str] = set()
    # The stream decides, not the row: the timer may have been answered since it was read.
    while due := [t for t in schedule.timers(aggregate) if t.due_at <= tx.time_on(t.clock_id)]:
        name = due[0].name
        if name in fired:
            raise RuntimeError(f"timer {name} did not end when it fired")
        fired.add(name)
        schedule.fire(tx, aggregate, name)
    if not fired:
        projection = next(p for p in projections_of(kind) if p.table is timers)
        replace_rows(tx, timers, [source], rows_of(projection, aggregate))
    return len(fired)
