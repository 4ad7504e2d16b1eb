"""The eventsourcing library's recorder, bound to a transaction of ours."""

from contextlib import AbstractContextManager
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent
from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore
from eventsourcing_sqlalchemy.recorders import SQLAlchemyApplicationRecorder
from sqlalchemy.orm import Session

from incidents.store.schema import stored_events

_events = stored_events.c
_STREAM = (
    sa.select(_events.originator_version, _events.topic, _events.state)
    .where(_events.originator_id == sa.bindparam("stream"))
    .where(_events.originator_version > sa.bindparam("after"))
    .order_by(_events.originator_version)
)


def stream_events(connection: sa.Connection, stream: UUID, after: int) -> list[StoredEvent]:
    """What the recorder's `select_events` gives, without the ORM, which trebles its cost."""
    rows = connection.execute(_STREAM, {"stream": stream, "after": after}).all()
    return [StoredEvent(stream, *row) for row in rows]


class BoundRecorder(SQLAlchemyApplicationRecorder):
    """Reads and appends on one connection, so events commit with the rows beside them."""

    def __init__(self, connection: sa.Connection) -> None:
        datastore = SQLAlchemyDatastore()
        datastore.engine = connection.engine
        super().__init__(datastore, events_table_name=stored_events.name)
        self._connection = connection

    def transaction(self, commit: bool = True) -> AbstractContextManager[Session]:  # type: ignore[override]
        return Session(self._connection, join_transaction_mode="rollback_only")
