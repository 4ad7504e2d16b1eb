"""Copying a whole database into an empty one, of either kind, and checking the copy."""

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

import sqlalchemy as sa

from incidents.errors import Refused, StorageError
from incidents.store.schema import contents, stored_events
from sokuho import schema
from sokuho.operations.sealing import seal_table

_ROWS_AT_ONCE = 2_000
_PHOTOS_AT_ONCE = 50

Rows = Sequence[sa.Row[Any]]


def copy_database(source: sa.Connection, target: sa.Connection) -> dict[str, int]:
    """Rows copied, by table. `source` is one snapshot; the caller commits `target`."""
    revision = schema.stored_revision(source)
    assert revision
    refuse_unless_empty(target)
    schema.upgrade(target, revision)
    # The tables are those that are there, not those declared, so none can be left behind.
    ours, theirs = _tables(source), _tables(target)
    if odd := ours.keys() ^ theirs.keys():
        raise StorageError(f"表の構成がSokuhoの形式と違います: {'、'.join(sorted(odd))}")
    counts = {}
    for name, table in ours.items():
        target.execute(theirs[name].delete())
        columns, written, read_back = table.c.keys(), _Fingerprint(), _Fingerprint()
        for rows in _batches(source, table, columns):
            written.add(rows)
            target.execute(theirs[name].insert(), [row._asdict() for row in rows])
        for rows in _batches(target, theirs[name], columns):
            read_back.add(rows)
        if vars(written) != vars(read_back):
            raise StorageError(f"表 {name} の複製が元と一致しません。何も保存していません。")
        _carry_numbering(source, target, table)
        counts[name] = written.rows
    return counts


def refuse_unless_empty(target: sa.Connection) -> None:
    """One that has only been migrated is empty too."""
    if schema.stored_revision(target) and target.scalar(sa.select(stored_events.c.id).limit(1)):
        raise Refused(
            f"{schema.name_of(target.engine)} にはすでに記録があります。"
            "上書きはしません。空のデータベースを指定してください。"
        )


class _Fingerprint:
    """A sum of digests, because the two databases sort text differently."""

    def __init__(self) -> None:
        self.rows = self.total = 0

    def add(self, rows: Rows) -> None:
        self.rows += len(rows)
        for row in rows:
            self.total += int.from_bytes(hashlib.sha256(repr(tuple(row)).encode()).digest())


def _tables(connection: sa.Connection) -> dict[str, sa.Table]:
    found = sa.MetaData()
    # Its UUID column is bytes in SQLite and a type of its own in PostgreSQL.
    stored_events.to_metadata(found)
    found.reflect(
        connection, only=lambda name, _: name not in (schema.VERSION_TABLE, seal_table.name)
    )
    return dict(found.tables)


def _batches(connection: sa.Connection, table: sa.Table, columns: list[str]) -> Iterator[Rows]:
    size = _PHOTOS_AT_ONCE if table.name == contents.name else _ROWS_AT_ONCE
    every_row = sa.select(*(table.c[name] for name in columns)).execution_options(yield_per=size)
    with connection.execute(every_row) as result:
        yield from result.partitions(size)


def _carry_numbering(source: sa.Connection, target: sa.Connection, table: sa.Table) -> None:
    """Ids go on from the highest ever given, even if that row is gone: readers keep cursors."""
    column = table.autoincrement_column
    if column is None:
        return
    names = {"table": table.name, "column": column.name}
    last_given = (
        "SELECT seq FROM sqlite_sequence WHERE name = :table"
        if source.dialect.name == "sqlite"
        else "SELECT pg_sequence_last_value(pg_get_serial_sequence(:table, :column))"
    )
    highest = max(
        source.scalar(sa.text(last_given), names) or 0,
        source.scalar(sa.select(sa.func.max(column))) or 0,
    )
    if not highest:
        return
    statements = (
        [
            "DELETE FROM sqlite_sequence WHERE name = :table",
            "INSERT INTO sqlite_sequence (name, seq) VALUES (:table, :highest)",
        ]
        if target.dialect.name == "sqlite"
        else ["SELECT setval(pg_get_serial_sequence(:table, :column), :highest)"]
    )
    for statement in statements:
        target.execute(sa.text(statement), {**names, "highest": highest})
