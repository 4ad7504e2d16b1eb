"""Opening a database that must already be there, for commands that only examine it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from incidents.errors import StorageError
from incidents.store import engines
from incidents.store.database import storage_errors
from sokuho.schema import stored_revision
from sokuho.settings import load_settings
from sokuho.wiring import Sokuho, open_sokuho

_ADVICE = "SOKUHO_DATA と SOKUHO_DATABASE_URL を確認してください。"


@contextmanager
def open_existing() -> Iterator[Sokuho]:
    settings = load_settings()
    engine = engines.connect(settings.resolved_database_url)
    try:
        file = Path(engine.url.database or "") if engine.dialect.name == "sqlite" else None
        if file and not (file.is_file() and file.stat().st_size):
            raise StorageError(f"データベース {file} がありません。{_ADVICE}")
        with storage_errors(), engine.connect() as connection:
            if stored_revision(connection) is None:
                raise StorageError(f"Sokuhoのデータベースがありません。{_ADVICE}")
    finally:
        engine.dispose()
    with open_sokuho(settings) as sokuho:
        yield sokuho
