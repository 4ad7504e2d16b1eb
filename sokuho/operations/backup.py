"""An online backup of either database, as one sealed SQLite file."""

import os
import tempfile
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from incidents.errors import InvalidInput, Refused, StorageError
from incidents.store.database import Database, storage_errors
from incidents.store.verification import Verification, verify_history
from incidents.times import JST, system_clock
from projections.evidence.history import verify_database
from projections.follower import InlineFollower
from sokuho.operations.copying import copy_database
from sokuho.operations.sealing import Seal, refuse_if_sealed, seal
from sokuho.schema import known_revisions, stored_revision


@dataclass(frozen=True)
class Backup:
    path: Path
    taken_at: datetime
    history: Verification
    """An altered history is backed up all the same: it is evidence."""


def back_up(db: Database, destination: Path) -> Backup:
    """The file appears whole and checked, or not at all. In a folder it is named by the time."""
    refuse_if_sealed(db)
    path = _new_file(destination, db.clock())
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=".sokuho-", suffix=".partial")
    partial = Path(name)
    engine = sa.create_engine(
        sa.URL.create("sqlite", database=name), poolclass=sa.NullPool, hide_parameters=True
    )
    try:
        with db.read() as tx, engine.connect() as target:
            # A file that is not finished is thrown away, so it needs no journal.
            target.exec_driver_sql("PRAGMA journal_mode=OFF")
            target.exec_driver_sql("PRAGMA synchronous=OFF")
            copy_database(tx.connection, target)
            seal(target, Seal.BACKUP, tx.now)
            target.commit()
        history = checked_file(engine)
        os.fsync(handle)
        partial.replace(path)
        _sync_folder(path.parent)
    finally:
        os.close(handle)
        partial.unlink(missing_ok=True)
    return Backup(path, tx.now, history)


def checked_file(engine: sa.Engine) -> Verification:
    """Raises if the SQLite file is damaged; an altered history is only reported."""
    with storage_errors(), engine.connect() as connection:
        if connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar() != "ok":
            raise StorageError("データベースのファイルが壊れています。")
    return checked_history(engine)


def checked_history(engine: sa.Engine) -> Verification:
    with Database(engine, system_clock, InlineFollower()).read() as tx:
        # An older format may lack read models that the full check looks into.
        is_current = stored_revision(tx.connection) == known_revisions()[-1]
        return verify_database(tx) if is_current else verify_history(tx)


def _new_file(destination: Path, now: datetime) -> Path:
    if destination.is_dir():
        destination /= f"sokuho-{now.astimezone(JST):%Y%m%d-%H%M%S}.backup"
    if os.path.lexists(destination):
        raise Refused(f"{destination} はすでにあります。上書きはしません。")
    if not destination.parent.is_dir():
        raise InvalidInput(f"フォルダ {destination.parent} がありません。")
    return destination


def _sync_folder(folder: Path) -> None:
    handle = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)
