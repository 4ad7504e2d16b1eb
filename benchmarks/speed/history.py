"""Many days of history, quickly: one played day is stored again under other dates."""

from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from benchmarks.rig.processes import Installation
from benchmarks.speed.one_day import DAY
from incidents.directory.state import DIRECTORY_ID, Directory
from incidents.store import chain
from incidents.store.scanning import last_position
from incidents.store.schema import stored_events, stream_heads
from incidents.store.transaction import Transaction
from projections.follower import projection_positions
from projections.registry import projections

_event = stored_events.c
_OF_THE_DAY = (
    sa.select(_event.originator_id, _event.originator_version, _event.topic, _event.state)
    .where(_event.originator_id != chain.stream_uuid(Directory.kind, DIRECTORY_ID))
    .order_by(_event.id)
)


class History:
    """Made from a SQLite installation that holds the one day and nothing else."""

    def __init__(self, site: Installation) -> None:
        with site.open() as sokuho, sokuho.db.read() as tx:
            stored = [StoredEvent(*row) for row in tx.execute(_OF_THE_DAY)]
            # As the driver has them, so that times are text like everything else.
            self._rows = {
                name: tx.connection.exec_driver_sql(f"SELECT * FROM {name}").all()
                for name in {projection.table.name for projection in projections()}
            }
        self._events = [(chain.unseal(one), chain.body_of(one).decode()) for one in stored]

    def add(self, site: Installation, days: range) -> None:
        """Whole streams with valid hash chains, and the rows that a rebuild would derive."""
        with site.open() as sokuho, sokuho.db.write() as tx:
            tx.connection.exec_driver_sql("PRAGMA cache_size=-200000")
            for number in days:
                move = _Move(DAY + timedelta(days=number))
                self._add_events(tx, move)
                self._add_rows(tx, move)
            tx.execute(projection_positions.update().values(position=last_position(tx)))

    def _add_events(self, tx: Transaction, move: "_Move") -> None:
        heads: dict[tuple[str, str], dict[str, Any]] = {}
        rows = []
        for entry, body in self._events:
            kind, stream, topic = entry.kind, move(entry.stream), entry.event.topic
            head = heads.setdefault((kind, stream), {"kind": kind, "stream": stream, "digest": ""})
            new = chain.link(
                kind, stream, head["digest"], entry.version, topic, move(body).encode()
            )
            head.update(version=entry.version, digest=chain.digest_of(new))
            rows.append(vars(new))
        tx.execute(stored_events.insert(), rows)
        tx.execute(stream_heads.insert(), list(heads.values()))

    def _add_rows(self, tx: Transaction, move: "_Move") -> None:
        for table, rows in self._rows.items():
            if moved := [tuple(move(v) if isinstance(v, str) else v for v in row) for row in rows]:
                places = ", ".join("?" * len(moved[0]))
                tx.connection.exec_driver_sql(f"INSERT INTO {table} VALUES ({places})", moved)


class _Move:
    """Changes the played day's date: in times, and in the ids of incidents and disasters."""

    def __init__(self, day: datetime) -> None:
        self._in_times = f"{DAY:%Y-%m-%d}", f"{day:%Y-%m-%d}"
        self._in_ids = f"{DAY:%Y%m%d}-", f"{day:%Y%m%d}-"

    def __call__(self, text: str) -> str:
        return text.replace(*self._in_times).replace(*self._in_ids)
