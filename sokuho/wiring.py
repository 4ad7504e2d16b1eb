"""The one function that wires Sokuho together."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from incidents.actors import OPERATOR, Actor
from incidents.discovery import import_modules
from incidents.store import engines
from incidents.store.database import Database
from incidents.terms import Channel
from incidents.times import Clock, system_clock
from projections.catching_up import catch_up
from projections.follower import InlineFollower
from sokuho.schema import migrate
from sokuho.settings import Settings, load_settings

# At Python's usual 700, a fifth of a rebuild goes on collecting objects that are still in use.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


@dataclass(frozen=True)
class Sokuho:
    settings: Settings
    db: Database

    def actor(self, user_id: str | None) -> Actor:
        """Who a command line acts as: that user, or the server's operator."""
        if user_id is None:
            return OPERATOR
        with self.db.read() as tx:
            return tx.directory.user(user_id).via(Channel.COMMAND_LINE)


@contextmanager
def open_sokuho(settings: Settings | None = None, clock: Clock = system_clock) -> Iterator[Sokuho]:
    """Open the database, creating and migrating it if need be."""
    settings = settings or load_settings()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if settings.database_url is None:
        settings.data.mkdir(mode=0o700, parents=True, exist_ok=True)
    for reactions in ("projections.reactions", "bot.notices"):
        import_modules(reactions)
    db = Database(engines.connect(settings.resolved_database_url), clock, InlineFollower())
    try:
        migrate(db.engine)
        catch_up(db)
        yield Sokuho(settings, db)
    finally:
        db.close()
