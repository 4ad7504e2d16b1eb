"""One database transaction: the streams loaded in it, and the events recorded on them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, Protocol, cast

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from incidents.actors import Actor, Stamp
from incidents.directory.state import DIRECTORY_ID, Directory
from incidents.drill_clock import DrillClock
from incidents.errors import HistoryAltered, NotFound
from incidents.store import chain
from incidents.store.recorder import BoundRecorder, stream_events
from incidents.store.schema import stream_heads
from incidents.streams import A, Aggregate, Entry, Event

_THIS_HEAD = (stream_heads.c.kind == sa.bindparam("of_kind")) & (
    stream_heads.c.stream == sa.bindparam("of_stream")
)
_READ_HEAD = sa.select(stream_heads.c.digest).where(_THIS_HEAD)
_MOVE_HEAD = sa.update(stream_heads).where(_THIS_HEAD)


@dataclass
class Change:
    """What one flush does to one stream."""

    aggregate: Aggregate
    is_new: bool
    rows_before: Any
    entries: list[Entry] = field(default_factory=list)


class Follower(Protocol):
    """Whatever must commit together with the events."""

    def rows(self, aggregate: Aggregate) -> Any: ...

    def follow(
        self, tx: "Transaction", changes: list[Change], positions: Sequence[int]
    ) -> None: ...


class Transaction:
    def __init__(
        self,
        connection: sa.Connection,
        now: datetime,
        known_directory: Directory,
        follower: Follower | None,
    ) -> None:
        """With no follower it is read-only."""
        self.connection = connection
        self.now = now
        self._known_directory = known_directory
        self._follower = follower
        self._loaded: dict[tuple[str, str], Aggregate] = {}
        self._changes: dict[str, Change] = {}
        self._unsaved: list[StoredEvent] = []

    @cached_property
    def recorder(self) -> BoundRecorder:
        return BoundRecorder(self.connection)

    @property
    def directory(self) -> Directory:
        """Shared between transactions until it changes: use `get_or_start` to record on it."""
        key = (Directory.kind, DIRECTORY_ID)
        if key not in self._loaded:
            self._loaded[key] = self._load_directory()
        return cast(Directory, self._loaded[key])

    @property
    def loaded_directory(self) -> Directory | None:
        return cast(Directory | None, self._loaded.get((Directory.kind, DIRECTORY_ID)))

    def get_or_start(self, aggregate_class: type[A], stream: str) -> A:
        """The stream's state; its version is 0 when nothing has been recorded on it."""
        key = (aggregate_class.kind, stream)
        if key == (Directory.kind, DIRECTORY_ID):
            if self.directory is self._known_directory:
                self._loaded[key] = self._known_directory.copy()
        elif key not in self._loaded:
            self._loaded[key] = self._load(aggregate_class, stream)
        return cast(A, self._loaded[key])

    def find(self, aggregate_class: type[A], stream: str) -> A | None:
        aggregate = self.get_or_start(aggregate_class, stream) if stream.isprintable() else None
        return aggregate if aggregate and aggregate.version else None

    def get(self, aggregate_class: type[A], stream: str) -> A:
        aggregate = self.find(aggregate_class, stream)
        if aggregate is None:
            raise not_found(aggregate_class, stream)
        return aggregate

    def history(self, aggregate_class: type[Aggregate], stream: str) -> list[Entry]:
        self.flush()
        return self._entries_after(aggregate_class(stream))

    def time_on(self, clock_id: str | None) -> datetime:
        """The time now, on a drill's clock or the real one."""
        if clock_id is None:
            return self.now
        return self.get_or_start(DrillClock, clock_id).reads(self.now)

    def record(
        self, aggregate: A, event: Event[A], actor: Actor, *, clock_id: str | None = None
    ) -> Entry:
        """Append an event and apply it. Only a stream's first event needs `clock_id`."""
        if self._follower is None:
            raise RuntimeError("events can be recorded only in Database.write()")
        if self._loaded.get((aggregate.kind, aggregate.id)) is not aggregate:
            raise RuntimeError(f"{aggregate.source} was not loaded in this transaction")
        stamp = Stamp(
            actor=actor.id,
            name=actor.name,
            org=actor.org,
            channel=actor.channel,
            said_at=min(actor.said_at or self.now, self.now),
            recorded_at=self.now,
            drill_offset=(self.time_on(clock_id or aggregate.clock_id) - self.now).total_seconds(),
        )
        stored = chain.seal(aggregate, event, stamp)
        # Applying what was stored, not what was given, makes the live state equal any replay.
        entry = chain.unseal(stored)
        if aggregate.source not in self._changes:
            before = self._follower.rows(aggregate) if aggregate.version else None
            self._changes[aggregate.source] = Change(aggregate, not aggregate.version, before)
        aggregate.take(entry)
        self._changes[aggregate.source].entries.append(entry)
        self._unsaved.append(stored)
        return entry

    def execute(
        self,
        statement: sa.Executable,
        parameters: Mapping[str, Any] | Sequence[Mapping[str, Any]] | None = None,
    ) -> sa.CursorResult[Any]:
        """Run SQL that sees every event recorded so far."""
        self.flush()
        return self.connection.execute(statement, parameters)

    def flush(self) -> None:
        while self._unsaved and self._follower:
            unsaved, changes = self._unsaved, list(self._changes.values())
            self._unsaved, self._changes = [], {}
            positions = self.recorder.insert_events(unsaved) or ()
            self._move_heads(changes)
            self._follower.follow(self, changes, positions)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Undo the block if it raises. Aggregates must then be loaded again."""
        self.flush()
        try:
            with self.connection.begin_nested():
                yield
                self.flush()
        except BaseException:
            self._loaded, self._changes, self._unsaved = {}, {}, []
            raise

    def _load(self, aggregate_class: type[A], stream: str) -> A:
        return self._brought_to(self._head(aggregate_class.kind, stream), aggregate_class(stream))

    def _load_directory(self) -> Directory:
        """Only what is new is replayed: a nation's directory takes a good part of a second."""
        head, known = self._head(Directory.kind, DIRECTORY_ID), self._known_directory
        if head == known.digest:
            return known
        try:
            return self._brought_to(head, known.copy())
        except HistoryAltered:
            # Or else this snapshot is older than what is known, or a backup has been restored.
            return self._brought_to(head, Directory(DIRECTORY_ID))

    def _brought_to(self, head: str, aggregate: A) -> A:
        for entry in self._entries_after(aggregate) if head else ():
            aggregate.take(entry)
        if aggregate.digest != head:
            raise HistoryAltered(
                f"{aggregate.source} の末尾の記録が書き換えられたか、失われています。"
            )
        return aggregate

    def _entries_after(self, aggregate: Aggregate) -> list[Entry]:
        stream, version = chain.stream_uuid(aggregate.kind, aggregate.id), aggregate.version
        stored = stream_events(self.connection, stream, version)
        intact = chain.checked(aggregate.source, stored, version, aggregate.digest)
        return [chain.unseal(one) for one in intact]

    def _head(self, kind: str, stream: str) -> str:
        digest = self.connection.scalar(_READ_HEAD, {"of_kind": kind, "of_stream": stream})
        return str(digest or "")

    def _move_heads(self, changes: list[Change]) -> None:
        started, moved = [], []
        for change in changes:
            aggregate = change.aggregate
            head = {"version": aggregate.version, "digest": aggregate.digest}
            if change.is_new:
                started.append({"kind": aggregate.kind, "stream": aggregate.id, **head})
            else:
                moved.append({"of_kind": aggregate.kind, "of_stream": aggregate.id, **head})
        if started:
            self.connection.execute(stream_heads.insert(), started)
        if moved:
            self.connection.execute(_MOVE_HEAD, moved)


def not_found(aggregate_class: type[Aggregate], stream: str) -> NotFound:
    """The same words whether it does not exist or may not be seen."""
    return NotFound(f"{aggregate_class.noun}「{stream[:40]}」は見つかりません。")
