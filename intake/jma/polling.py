"""One round of polling: read the feeds, then fetch and apply what they list."""

import asyncio
import logging
import time
from collections.abc import Callable
from typing import Any, TypeVar

import sqlalchemy as sa

from incidents.errors import InvalidInput, StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from intake.jma import backlog
from intake.jma.feed import MAX_FEED_BYTES, read_feed
from intake.jma.ingest import apply_bulletin
from intake.jma.site import FetchFailed, Site
from intake.jma.telegram import MAX_TELEGRAM_BYTES, Telegram, read_telegram

log = logging.getLogger(__name__)

POLL_SECONDS = 30

T = TypeVar("T")


class Poller:
    def __init__(self, db: Database, site: Site, beat: Callable[[], None]) -> None:
        self._db, self._site, self._beat = db, site, beat

    async def poll(self) -> None:
        """A backlog that takes longer than a round is left for the next."""
        await asyncio.gather(*map(self._read_feed, backlog.LONG_FEED_OF))
        await self._work_off()
        for name in backlog.LONG_FEED_OF.values():
            await self._read_feed(name)
        await self._work_off()
        await self._write(backlog.forget_old)

    async def _read_feed(self, name: str) -> None:
        state = await self._read(lambda tx: backlog.feed_state(tx, name))
        if name not in backlog.LONG_FEED_OF and not (state and state.missed_from):
            return
        self._beat()
        known = (state.etag, state.last_modified) if state else ("", "")
        try:
            got = await self._site.fetch(name, MAX_FEED_BYTES, *known)
            feed = None if got.data is None else await asyncio.to_thread(read_feed, got.data)
        except (FetchFailed, InvalidInput) as error:
            problem = str(error)
            if not state or state.problem != problem:
                log.warning("JMA feed %s: %s", name, problem)
            await self._write(lambda tx: backlog.set_feed(tx, name, problem=problem))
        else:
            await self._write(
                lambda tx: backlog.feed_was_read(tx, name, feed, got.etag, got.last_modified)
            )

    async def _work_off(self) -> None:
        until = time.monotonic() + POLL_SECONDS / 2
        while time.monotonic() < until and (entry := await self._read(backlog.next_due)):
            self._beat()
            await self._take(entry)

    async def _take(self, entry: sa.Row[Any]) -> None:
        try:
            got = await self._site.fetch(entry.url, MAX_TELEGRAM_BYTES)
            telegram = await asyncio.to_thread(read_telegram, got.data or b"")
            await self._write(lambda tx: _apply(tx, entry, telegram))
        except StorageError:
            raise
        except InvalidInput as error:
            problem = str(error)
            log.warning("JMA telegram %r rejected: %s", entry.url, problem)
            await self._write(lambda tx: backlog.claim(tx, entry.url, problem))
        except Exception as error:  # Whatever is wrong with one telegram, the rest go on.
            expected = isinstance(error, FetchFailed)
            problem = str(error) if expected else "処理中に障害が起きました。"
            log.warning("JMA telegram %r: %s", entry.url, problem, exc_info=not expected)
            await self._write(lambda tx: backlog.try_again(tx, entry, problem))

    async def _read(self, query: Callable[[Transaction], T]) -> T:
        def run() -> T:
            with self._db.read() as tx:
                return query(tx)

        return await asyncio.to_thread(run)

    async def _write(self, change: Callable[[Transaction], object]) -> None:
        def run() -> None:
            with self._db.write() as tx:
                change(tx)

        await asyncio.to_thread(run)


def _apply(tx: Transaction, entry: sa.Row[Any], telegram: Telegram) -> None:
    if backlog.claim(tx, entry.url) and telegram.bulletin:
        age = entry.seen_at - telegram.bulletin.sent_at
        apply_bulletin(tx, telegram.bulletin, quiet=age > backlog.OLD_AFTER)
