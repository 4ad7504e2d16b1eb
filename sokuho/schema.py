"""Recognising, creating and migrating the database."""

import sqlite3
from pathlib import Path

import sqlalchemy as sa

import migrations
from incidents.discovery import import_modules
from incidents.errors import StorageError
from incidents.store import engines
from incidents.store.database import storage_errors
from incidents.store.schema import metadata, stored_events

_FOLDER = Path(migrations.__file__).parent
VERSION_TABLE = "alembic_version"


def known_revisions() -> list[str]:
    """Oldest first. Reading the file names spares every command the import of Alembic."""
    return sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def stored_revision(connection: sa.Connection) -> str | None:
    """None for an empty database. Another program's, or a newer release's, is refused."""
    tables = sa.inspect(connection).get_table_names()
    if not tables:
        return None
    revision: str | None = None
    if VERSION_TABLE in tables:
        revision = connection.scalar(sa.text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if revision is None or stored_events.name not in tables:
        raise StorageError(
            f"{name_of(connection.engine)} はSokuhoのデータベースではありません"
            "(ほかの表が入っています)。Sokuhoのものか、空のデータベースを指定してください。"
        )
    if revision not in (known := known_revisions()):
        raise StorageError(
            f"このデータベース(形式 {str(revision)[:40]})は、より新しい版のSokuhoのものです"
            f"(この版は形式 {known[-1]} まで)。Sokuhoを更新してください。"
        )
    return revision


def revision_of(engine: sa.Engine) -> str | None:
    """As `stored_revision`, but it neither creates a file nor changes one."""
    path = file_of(engine)
    if path is None:
        with storage_errors(), engine.connect() as connection:
            return stored_revision(connection)
    if not path.exists():
        return None
    # Our own engine would switch the file to WAL before we knew whose it is.
    waiting = {"timeout": engines.LOCK_WAIT_SECONDS}
    plain = sa.create_engine(engine.url, poolclass=sa.NullPool, connect_args=waiting)
    with storage_errors():
        try:
            with plain.connect() as connection:
                return stored_revision(connection)
        except sa.exc.DatabaseError as error:
            raise _unreadable(path, error) from None


def migrate(engine: sa.Engine) -> str | None:
    """Bring the database to this release's format, in one transaction. Returns what it had."""
    latest = known_revisions()[-1]
    if revision_of(engine) == latest:
        return latest
    if path := file_of(engine):
        _create_private(path)
    with storage_errors(), engine.connect() as connection:
        engines.begin_writing(connection)
        if (before := stored_revision(connection)) != latest:
            upgrade(connection, latest)
            connection.commit()
    return before


def upgrade(connection: sa.Connection, revision: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)


def every_table() -> sa.MetaData:
    for package in ("incidents", "projections", "intake", "bot", "web", "sokuho"):
        import_modules(package)
    return metadata


def file_of(engine: sa.Engine) -> Path | None:
    """None for PostgreSQL."""
    return Path(engine.url.database or "") if engine.dialect.name == "sqlite" else None


def name_of(engine: sa.Engine) -> str:
    """For people. The URL itself may hold a password."""
    url = engine.url
    host = f"({url.host})" if url.host else ""
    return str(file_of(engine) or f"PostgreSQL {url.database or ''}{host}")


def _create_private(path: Path) -> None:
    # Closing a file that SQLite has open in this process would drop its locks.
    if not path.exists():
        path.touch(mode=0o600)


def _unreadable(path: Path, error: sa.exc.DatabaseError) -> StorageError:
    code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
        return StorageError(
            f"{path} はデータベースのファイルではないか、壊れています。指定を確かめ、"
            "壊れていれば別の場所へ移してから sokuho restore で復元してください。"
        )
    return StorageError(f"データベースを使えません: {path}: {error.orig}")
