"""The eventsourcing library's recorder, bound to a transaction of ours."""

from contextlib import AbstractContextManager

from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore
from eventsourcing_sqlalchemy.recorders import SQLAlchemyApplicationRecorder
from sqlalchemy import Connection
from sqlalchemy.orm import Session

from incidents.store.schema import stored_events


class BoundRecorder(SQLAlchemyApplicationRecorder):
    """Reads and appends on one connection, so events commit with the rows beside them."""

    def __init__(self, connection: Connection) -> None:
        datastore = SQLAlchemyDatastore()
        datastore.engine = connection.engine
        super().__init__(datastore, events_table_name=stored_events.name)
        self._connection = connection

    def transaction(self, commit: bool = True) -> AbstractContextManager[Session]:  # type: ignore[override]
        return Session(self._connection, join_transaction_mode="rollback_only")
