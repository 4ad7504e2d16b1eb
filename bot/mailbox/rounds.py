"""Going round one messenger's chats. Each chat has its own tasks, so none holds up another."""

import asyncio
import logging
from collections.abc import Coroutine
from typing import Any

from bot.mailbox.clerk import Clerk
from bot.mailbox.handling import Handler, Waiting
from bot.mailbox.messenger import Messenger
from bot.mailbox.pacing import Pace
from bot.mailbox.respond import Respond
from bot.mailbox.sending import Queued, Sender
from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.shift import Shift

log = logging.getLogger(__name__)

# This process's commits end a rest at once; the limit is for other processes' commits.
_REST_SECONDS = 0.25
_FINISH_SECONDS = 10

Tasks = dict[str, asyncio.Task[None]]


class Rounds:
    """Run it in one process at a time: see `duty.on_duty`."""

    def __init__(self, db: Database, messenger: Messenger, respond: Respond, shift: Shift) -> None:
        self._clerk = Clerk(db)
        self._handler = Handler(self._clerk, messenger, respond)
        self._sender = Sender(self._clerk, messenger)
        self._pace = Pace(messenger.limits.notices_a_second)
        self._most_sending = messenger.limits.calls_at_once
        self._shift = shift
        self._handling: Tasks = {}
        self._sending: Tasks = {}

    async def run(self) -> None:
        try:
            while not self._shift.stopping:
                await self._shift.rest(await self._start_what_is_due())
            if self._tasks():
                await asyncio.wait(self._tasks(), timeout=_FINISH_SECONDS)
        finally:
            for task in self._tasks():
                task.cancel()
            await asyncio.gather(*self._tasks(), return_exceptions=True)

    async def _start_what_is_due(self) -> float:
        """Returns the seconds until something more may be."""
        # A chat that is busy now may finish during the read, which would then show a stale row.
        handling, sending = set(self._handling), set(self._sending)
        try:
            waiting, queued = await self._clerk.read(self._look)
        except StorageError as error:
            log.warning("the mailbox could not be read: %s", error)
            return 1
        rest = _REST_SECONDS
        for reply in queued:
            chat = reply.to.chat
            if chat in sending or len(self._sending) >= self._most_sending:
                continue
            if reply.allowed and not reply.awaited and (wait := self._pace.take_turn(chat)):
                rest = min(rest, wait)
            else:
                self._start(self._sending, chat, self._sender.send(reply))
        for message in waiting:
            if message.sender.chat not in handling:
                self._start(self._handling, message.sender.chat, self._handler.handle(message))
        return rest

    def _look(self, tx: Transaction) -> tuple[list[Waiting], list[Queued]]:
        return self._handler.next_in_each_chat(tx), self._sender.next_in_each_chat(tx)

    def _start(self, tasks: Tasks, chat: str, work: Coroutine[Any, Any, None]) -> None:
        def finished(_: asyncio.Task[None]) -> None:
            del tasks[chat]
            self._shift.wake()

        tasks[chat] = asyncio.create_task(work)
        tasks[chat].add_done_callback(finished)

    def _tasks(self) -> list[asyncio.Task[None]]:
        return [*self._handling.values(), *self._sending.values()]
