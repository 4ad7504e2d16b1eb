"""Opening a database just as it is. `open_sokuho` would create or migrate it."""

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from incidents.errors import NotFound
from incidents.store import engines
from incidents.store.database import Database
from incidents.times import system_clock
from projections.follower import InlineFollower
from sokuho.schema import name_of, revision_of
from sokuho.settings import Settings


@contextmanager
def engine_for(url: str) -> Iterator[sa.Engine]:
    engine = engines.connect(url)
    try:
        yield engine
    finally:
        engine.dispose()


@contextmanager
def existing_database(settings: Settings) -> Iterator[Database]:
    """A mistyped setting must not get an empty database backed up, or declared healthy."""
    with engine_for(settings.resolved_database_url) as engine:
        if revision_of(engine) is None:
            raise NotFound(
                f"{name_of(engine)} にSokuhoのデータベースがありません。SOKUHO_DATA と"
                " SOKUHO_DATABASE_URL を確かめてください。新しく作るには sokuho migrate です。"
            )
        yield Database(engine, system_clock, InlineFollower())
