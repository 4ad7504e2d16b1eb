"""Reading many streams at once, for rebuilds, checks and feeds."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from incidents.store import chain
from incidents.store.schema import stored_events
from incidents.store.transaction import Transaction
from incidents.streams import Aggregate, replay

_events = stored_events.c


def last_position(tx: Transaction) -> int:
    return tx.execute(sa.select(sa.func.max(_events.id))).scalar() or 0


def stored_streams(tx: Transaction, ids: Sequence[UUID]) -> Iterator[list[StoredEvent]]:
    """Each of these streams' stored events, in order."""
    rows = tx.execute(
        sa.select(_events.originator_id, _events.originator_version, _events.topic, _events.state)
        .where(_events.originator_id.in_(ids))
        .order_by(_events.originator_id, _events.originator_version)
    ).all()
    for _, stream in groupby(rows, key=lambda row: row[0]):
        yield [StoredEvent(*row) for row in stream]


def replayed(stream: list[StoredEvent]) -> Aggregate:
    """The state of a whole stored stream, after checking its chain."""
    name = f"ストリーム {stream[0].originator_id}"
    entries = [chain.unseal(stored) for stored in chain.checked(name, stream)]
    return replay(chain.aggregate_class_of(entries[0].kind), entries[0].stream, entries)
