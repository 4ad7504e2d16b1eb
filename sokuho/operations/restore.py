"""Restoring a backup into an empty database.

It is checked, migrated and settled in a scratch copy, and then written in one transaction. So the
database never holds a state from which a worker could mail an old report.
"""

import sqlite3
import tempfile
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa
from pydantic import SecretStr

from incidents.errors import HistoryAltered, InvalidInput, StorageError
from incidents.store import chain, engines
from incidents.store.database import storage_errors
from incidents.store.scanning import stored_streams
from incidents.store.schema import stored_events
from incidents.store.transaction import Transaction
from incidents.store.verification import Verification
from incidents.times import Clock, system_clock
from sokuho import schema
from sokuho.operations.backup import checked_file
from sokuho.operations.copying import copy_database, refuse_unless_empty
from sokuho.operations.opening import engine_for
from sokuho.operations.sealing import unseal
from sokuho.operations.settling import Settled, settle
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho


@dataclass(frozen=True)
class Restored:
    backed_up_at: datetime
    history: Verification
    settled: Settled


def restore(
    file: Path, settings: Settings, *, allow_altered: bool = False, clock: Clock = system_clock
) -> Restored:
    """`file` is a backup, or any SQLite database of Sokuho's. It is only read."""
    if not file.is_file():
        raise InvalidInput(f"ファイル {file} がありません。")
    settings.data.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (
        engine_for(settings.resolved_database_url) as engine,
        tempfile.TemporaryDirectory(dir=settings.data, prefix=".restore-") as folder,
    ):
        if schema.revision_of(engine):
            with storage_errors(), engine.connect() as target:
                refuse_unless_empty(target)
        url = _scratch_copy(file, Path(folder).resolve() / "restoring.db")
        sealed_at, history = _inspect(file, url)
        if history.problems and not allow_altered:
            advice = "それでも復元するには --allow-altered を付けます。"
            raise HistoryAltered(
                "\n".join([f"{file} の履歴は改変されています。{advice}", *history.problems])
            )
        scratch_settings = settings.model_copy(update={"database_url": SecretStr(url)})
        with open_sokuho(scratch_settings, clock) as scratch:
            with scratch.db.read() as tx:
                backed_up_at = sealed_at or _last_recorded_at(tx)
            settled = settle(scratch.db, backed_up_at)
            schema.migrate(engine)
            with scratch.db.read() as tx, engine.connect() as target:
                engines.begin_writing(target)
                copy_database(tx.connection, target)
                target.commit()
    return Restored(backed_up_at, history, settled)


def _scratch_copy(file: Path, copy: Path) -> str:
    # Without a log beside it, SQLite need not create one in a folder that may be read-only.
    access = "mode=ro" if Path(f"{file}-wal").exists() else "immutable=1"
    try:
        with (
            closing(sqlite3.connect(f"{file.resolve().as_uri()}?{access}", uri=True)) as original,
            closing(sqlite3.connect(copy)) as duplicate,
        ):
            original.backup(duplicate)
    except sqlite3.Error as error:
        raise InvalidInput(f"{file} をバックアップとして読めません({error})。") from None
    return f"sqlite:///{copy}"


def _inspect(file: Path, url: str) -> tuple[datetime | None, Verification]:
    with engine_for(url) as engine:
        with storage_errors(), engine.connect() as connection:
            if not sa.inspect(connection).has_table(stored_events.name):
                raise InvalidInput(f"{file} はSokuhoのバックアップではありません。")
            schema.stored_revision(connection)
        try:
            history = checked_file(engine)
        except StorageError as error:
            raise StorageError(f"{file} は壊れていて復元できません。{error}") from None
        with storage_errors(), engine.connect() as connection:
            engines.begin_writing(connection)
            sealed_at = unseal(connection)
            connection.commit()
    return sealed_at, history


def _last_recorded_at(tx: Transaction) -> datetime:
    latest = sa.select(stored_events.c.originator_id).order_by(stored_events.c.id.desc()).limit(1)
    for stream in stored_streams(tx, tx.execute(latest).scalars().all()):
        return chain.unseal(stream[-1]).stamp.recorded_at
    return tx.now
