"""Moving from SQLite to PostgreSQL. Pending work, sessions and signed links all carry on."""

import sqlite3
from dataclasses import dataclass

import sqlalchemy as sa

from incidents.errors import InvalidInput, Refused
from incidents.store import engines
from incidents.store.database import storage_errors
from incidents.store.verification import Verification
from sokuho import schema
from sokuho.operations.backup import checked_history
from sokuho.operations.copying import copy_database
from sokuho.operations.opening import engine_for, existing_database
from sokuho.operations.sealing import Seal, refuse_if_sealed, seal
from sokuho.settings import Settings

_WAIT_FOR_OTHERS_MS = 1_000


@dataclass(frozen=True)
class Moved:
    target: str
    rows: int
    history: Verification


def move_database(settings: Settings, target_url: str) -> Moved:
    with existing_database(settings) as db, engine_for(target_url) as engine:
        if schema.file_of(db.engine) is None or schema.file_of(engine):
            raise InvalidInput(
                "移行できるのはSQLiteからPostgreSQLへです。SOKUHO_DATABASE_URL は移行元のままにし、"
                "移行先に postgresql:// のURLを指定してください。"
            )
        refuse_if_sealed(db)
        with storage_errors(), db.engine.connect() as source, engine.connect() as target:
            _shut_others_out(source)
            engines.begin_writing(target)
            counts = copy_database(source, target)
            seal(source, Seal.MOVED, db.clock())
            target.commit()
            source.commit()
        return Moved(schema.name_of(engine), sum(counts.values()), checked_history(engine))


def _shut_others_out(source: sa.Connection) -> None:
    """It fails while any other process so much as has the file open."""
    source.exec_driver_sql(f"PRAGMA busy_timeout={_WAIT_FOR_OTHERS_MS}")
    source.exec_driver_sql("PRAGMA locking_mode=EXCLUSIVE")
    try:
        source.exec_driver_sql("BEGIN EXCLUSIVE")
    except sa.exc.OperationalError as error:
        if getattr(error.orig, "sqlite_errorcode", 0) & 0xFF != sqlite3.SQLITE_BUSY:
            raise
        raise Refused(
            "データベースが使用中です。sokuho serve、work、chat を止めてから移行してください。"
        ) from None
