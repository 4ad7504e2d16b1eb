"""Fetching updates. Each batch is stored before the call that confirms it."""

import asyncio
import contextlib
import logging
import time
from typing import Any

from bot.mailbox.messenger import MessengerError, SlowDown
from bot.mailbox.receiving import receive
from bot.telegram.client import TelegramClient, WebhookInTheWay
from bot.telegram.identity import Identity
from bot.telegram.updates import press_id
from incidents.errors import StorageError
from incidents.store.database import Database

log = logging.getLogger(__name__)

_LONG_POLL_SECONDS = 25
_LONGEST_PAUSE_SECONDS = 5
# For a server that answers at once instead of holding the call.
_BUSY_GAP_SECONDS, _IDLE_GAP_SECONDS, _IDLE_AFTER_SECONDS = 0.04, 0.2, 5


class Poller:
    def __init__(self, db: Database, client: TelegramClient, bot_id: int) -> None:
        self._db, self._client = db, client
        self._identity = Identity(bot_id, client.me)
        self._offset: int | None = None
        self._wait = _LONG_POLL_SECONDS
        self._last_news = time.monotonic()

    async def run(self) -> None:
        """Until it is cancelled."""
        failures = 0
        async with asyncio.TaskGroup() as self._side_tasks:
            while True:
                try:
                    await self._poll()
                    failures = 0
                except (MessengerError, StorageError) as error:
                    failures = min(failures + 1, 10)
                    await self._recover(error, failures)

    async def _poll(self) -> None:
        offset, asked_at = self._offset, time.monotonic()
        updates = await self._client.updates(offset, self._wait)
        ids = [u["update_id"] for u in updates if _has_id(u)]
        was_long_poll, stored = self._wait > 0, await self._store(updates)
        # The offset is sent once, without waiting, and then forgotten: after a quiet week
        # Telegram may start again from a lower id, which a standing offset would confirm unseen.
        self._offset = max(ids) + 1 if ids else None
        self._wait = 0 if stored else _LONG_POLL_SECONDS
        if stored:
            self._last_news = time.monotonic()
        elif was_long_poll:
            idle = asked_at - self._last_news > _IDLE_AFTER_SECONDS
            gap = _IDLE_GAP_SECONDS if idle else _BUSY_GAP_SECONDS
            await asyncio.sleep(asked_at + gap - time.monotonic())

    async def _store(self, updates: list[Any]) -> int:
        letters = [letter for u in updates if (letter := await self._identity.read(u))]
        stored = 0
        if letters:
            stored = await asyncio.to_thread(receive, self._db, self._client.channel, letters)
        for press in filter(None, map(press_id, updates)):
            self._side_tasks.create_task(self._answer(press))
        return stored

    async def _answer(self, press: str) -> None:
        """It only stops the button's spinner; the real answer goes through the outbox."""
        with contextlib.suppress(MessengerError):
            await self._client.answer_press(press)

    async def _recover(self, error: Exception, failures: int) -> None:
        log.warning("polling Telegram failed and will be repeated: %s", error)
        if isinstance(error, WebhookInTheWay):
            with contextlib.suppress(MessengerError):
                await self._client.delete_webhook()
        pause = min(0.1 * 2**failures, _LONGEST_PAUSE_SECONDS)
        await asyncio.sleep(error.seconds if isinstance(error, SlowDown) else pause)


def _has_id(update: Any) -> bool:
    return isinstance(update, dict) and isinstance(update.get("update_id"), int)
