"""The database as the rest of Sokuho sees it: transactions for reading and for writing."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from incidents.directory.state import DIRECTORY_ID, Directory
from incidents.errors import StorageError
from incidents.store import engines
from incidents.store.schema import signing_keys
from incidents.store.transaction import Follower, Transaction
from incidents.times import Clock


class Database:
    """Safe to share between threads. Never begin one `write` inside another."""

    def __init__(self, engine: sa.Engine, clock: Clock, follower: Follower) -> None:
        self.engine = engine
        self.clock = clock
        self.after_commit: list[Callable[[], None]] = []
        """Called after each write, so that this process's workers need not wait for a poll."""
        self._follower = follower
        self._directory = Directory(DIRECTORY_ID)
        # Threads queue here rather than in SQLite's sleep-and-retry loop.
        self._writer = threading.Lock()

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        with storage_errors(), self.engine.connect() as connection:
            engines.begin_reading(connection)
            tx = Transaction(connection, self.clock(), self._directory, None)
            yield tx
            self._remember_directory(tx)

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Everything in the block commits together or not at all. Keep it short: no network."""
        if not self._writer.acquire(timeout=engines.LOCK_WAIT_SECONDS):
            raise StorageError("データベースが混み合っています。もう一度お試しください。")
        try:
            with storage_errors(), self.engine.connect() as connection:
                engines.begin_writing(connection)
                tx = Transaction(connection, self.clock(), self._directory, self._follower)
                yield tx
                tx.flush()
                connection.commit()
                self._remember_directory(tx)
        finally:
            self._writer.release()
        for listener in tuple(self.after_commit):
            listener()

    def signing_key(self, purpose: str) -> bytes:
        """A random key, made on first use and shared by every process on this database."""
        stored = sa.select(signing_keys.c.key).where(signing_keys.c.purpose == purpose)
        with self.read() as tx:
            key: bytes | None = tx.execute(stored).scalar()
        if key is None:
            with self.write() as tx:
                key = tx.execute(stored).scalar()
                if key is None:
                    key = secrets.token_bytes(32)
                    tx.execute(signing_keys.insert().values(purpose=purpose, key=key))
        return key

    def close(self) -> None:
        self.engine.dispose()

    def _remember_directory(self, tx: Transaction) -> None:
        directory = tx.loaded_directory
        if directory and directory.version >= self._directory.version:
            self._directory = directory


@contextmanager
def storage_errors() -> Iterator[None]:
    try:
        yield
    except sa.exc.TimeoutError as error:
        raise StorageError("データベースへの接続が足りません。もう一度お試しください。") from error
    except sa.exc.DBAPIError as error:
        # Later lines of PostgreSQL's message can quote a row.
        cause = str(error.orig).partition("\n")[0]
        raise StorageError(f"データベースを使えません: {cause}") from error
