"""Many days of history, quickly: one played day is stored again under other dates."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from benchmarks.rig.processes import Installation
from benchmarks.speed.one_day import DAY
from incidents.directory.state import DIRECTORY_ID, Directory
from incidents.store import chain
from incidents.store.schema import stored_events, stream_heads
from incidents.store.transaction import Transaction


@dataclass(frozen=True)
class _Played:
    kind: str
    stream: str
    version: int
    topic: str
    body: bytes


class History:
    """Made from an installation that holds the one day and nothing else."""

    def __init__(self, site: Installation) -> None:
        events = stored_events.c
        of_the_day = (
            sa.select(events.originator_id, events.originator_version, events.topic, events.state)
            .where(events.originator_id != chain.stream_uuid(Directory.kind, DIRECTORY_ID))
            .order_by(events.id)
        )
        with site.open() as sokuho, sokuho.db.read() as tx:
            stored = [StoredEvent(*row) for row in tx.execute(of_the_day)]
        self._played = [
            _Played(entry.kind, entry.stream, entry.version, one.topic, chain.body_of(one))
            for one, entry in zip(stored, map(chain.unseal, stored), strict=True)
        ]

    def add(self, site: Installation, days: range) -> None:
        """Whole streams with valid hash chains. Their read models are left to a rebuild."""
        with site.open() as sokuho:
            for number in days:
                with sokuho.db.write() as tx:
                    self._store(tx, DAY + timedelta(days=number))

    def _store(self, tx: Transaction, day: datetime) -> None:
        # Times hold the date with hyphens, and the ids of incidents and disasters without.
        in_time, new_in_time = (f"{one:%Y-%m-%d}T".encode() for one in (DAY, day))
        in_id, new_in_id = (f"{one:%Y%m%d}-" for one in (DAY, day))
        heads: dict[str, dict[str, Any]] = {}
        events = []
        for played in self._played:
            kind, stream = played.kind, played.stream.replace(in_id, new_in_id)
            body = played.body.replace(in_time, new_in_time)
            body = body.replace(in_id.encode(), new_in_id.encode())
            head = heads.setdefault(stream, {"kind": kind, "stream": stream, "digest": ""})
            stored = chain.link(kind, stream, head["digest"], played.version, played.topic, body)
            head.update(version=played.version, digest=chain.digest_of(stored))
            events.append(stored)
        tx.recorder.insert_events(events)
        tx.execute(stream_heads.insert(), list(heads.values()))
