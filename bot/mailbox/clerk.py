"""The database as a messenger's many tasks use it."""

import asyncio
import logging
import traceback
from collections.abc import Callable
from typing import TypeVar

from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction

log = logging.getLogger(__name__)
T = TypeVar("T")

_RETRY_SECONDS = 0.5


class Clerk:
    def __init__(self, db: Database) -> None:
        self.db = db
        # Writers wait here, so that a burst does not fill the thread pool with blocked threads.
        self._turn = asyncio.Lock()

    async def read(self, work: Callable[[Transaction], T]) -> T:
        def run() -> T:
            with self.db.read() as tx:
                return work(tx)

        return await asyncio.to_thread(run)

    async def write(self, work: Callable[[Transaction], T]) -> T:
        def run() -> T:
            with self.db.write() as tx:
                return work(tx)

        async with self._turn:
            return await asyncio.to_thread(run)

    async def insist(self, work: Callable[[Transaction], T]) -> T:
        """Write, trying again for as long as the database fails."""
        while True:
            try:
                return await self.write(work)
            except StorageError as error:
                log.warning("a chat write failed and will be repeated: %s", error)
                await asyncio.sleep(_RETRY_SECONDS)


def whereabouts(error: BaseException) -> str:
    """An error for the log without its message, which could quote what an officer wrote."""
    return f"{type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__))}"
