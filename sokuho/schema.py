"""Creating and migrating the database."""

from pathlib import Path

import sqlalchemy as sa

import migrations
from incidents.discovery import import_modules
from incidents.errors import StorageError
from incidents.store import engines
from incidents.store.database import storage_errors
from incidents.store.schema import metadata

_FOLDER = Path(migrations.__file__).parent


def known_revisions() -> list[str]:
    """Oldest first. Reading the file names spares every command the import of Alembic."""
    return sorted(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def stored_revision(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    return revision


def migrate(engine: sa.Engine) -> None:
    """Bring the database to this release's format, in one transaction."""
    with storage_errors(), engine.connect() as connection:
        if _is_current(connection):
            return
        connection.rollback()
        engines.begin_writing(connection)
        if not _is_current(connection):
            _upgrade(connection)
            connection.commit()


def every_table() -> sa.MetaData:
    for package in ("incidents", "projections", "intake", "bot", "web", "sokuho"):
        import_modules(package)
    return metadata


def _is_current(connection: sa.Connection) -> bool:
    revision, known = stored_revision(connection), known_revisions()
    if revision is not None and revision not in known:
        raise StorageError(
            f"このデータベース(形式 {revision})は、より新しい版のSokuhoのものです"
            f"(この版は形式 {known[-1]} まで)。Sokuhoを更新してください。"
        )
    return revision == known[-1]


def _upgrade(connection: sa.Connection) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, "head")
