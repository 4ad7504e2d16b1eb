"""Connecting to SQLite or PostgreSQL, and beginning transactions on each."""

import sqlite3
import time
from typing import Any

import sqlalchemy as sa

from incidents.errors import InvalidInput

LOCK_WAIT_SECONDS = 30
_WRITER_LOCK = 0x50C0_0119
_POSTGRES_CONNECTION = {
    "client_encoding": "utf8",
    "connect_timeout": 10,
    # Without these, a primary that loses power hangs every pooled connection for many minutes.
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}


def connect(url: str) -> sa.Engine:
    try:
        parsed = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        raise InvalidInput("SOKUHO_DATABASE_URL をURLとして読めません。") from None
    # Parameters hold report contents, so they stay out of errors and logs.
    options: dict[str, Any] = {"hide_parameters": True, "pool_size": 8, "max_overflow": 24}
    if parsed.get_backend_name() in ("postgresql", "postgres"):
        return sa.create_engine(
            parsed.set(drivername="postgresql+psycopg"),
            pool_pre_ping=True,
            connect_args=_POSTGRES_CONNECTION,
            **options,
        )
    if parsed.get_backend_name() != "sqlite" or parsed.database in (None, "", ":memory:"):
        raise InvalidInput(
            "SOKUHO_DATABASE_URL にはSQLiteのファイルかPostgreSQLを指定してください。"
        )
    engine = sa.create_engine(parsed, connect_args={"timeout": LOCK_WAIT_SECONDS}, **options)
    sa.event.listen(engine, "connect", _prepare_sqlite)
    return engine


def begin_reading(connection: sa.Connection) -> None:
    """One snapshot for the whole transaction; it never waits for a writer."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")


def begin_writing(connection: sa.Connection) -> None:
    """Writers take turns across all processes, so a command always decides on current state."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        return
    # The idle limit frees the lock of a process that froze or lost its network.
    connection.exec_driver_sql(
        f"SELECT set_config('lock_timeout', '{LOCK_WAIT_SECONDS}s', true),"
        " set_config('idle_in_transaction_session_timeout', '20s', true),"
        f" pg_advisory_xact_lock({_WRITER_LOCK})"
    )


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA secure_delete=ON")
    # Switching a new file to WAL fails at once, without waiting, if another process is doing so.
    give_up = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.02)
