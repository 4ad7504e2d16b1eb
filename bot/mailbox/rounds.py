"""Working one messenger's mailbox: each new row is read once, and joins its chat's lane."""

import asyncio
import logging

import sqlalchemy as sa

from bot.mailbox.clerk import Clerk
from bot.mailbox.handling import Handler, Waiting, waiting_after
from bot.mailbox.lanes import Lanes
from bot.mailbox.messenger import Messenger
from bot.mailbox.queued import Queued, queued_after
from bot.mailbox.respond import Respond
from bot.mailbox.sending import Sender
from bot.mailbox.tables import chat_inbox, chat_outbox
from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.shift import Shift

log = logging.getLogger(__name__)

# This process's commits end a rest at once; the limit is for other processes' commits.
_REST_SECONDS = 0.25
_FINISH_SECONDS = 5

# Writers take turns and ids are never reused, so no row can appear below one already seen.
_NEWEST = sa.select(
    *(
        sa.select(sa.func.coalesce(sa.func.max(table.c.id), 0)).scalar_subquery()
        for table in (chat_inbox, chat_outbox)
    )
)


class Rounds:
    """Run it in one process at a time: see `duty.on_duty`."""

    def __init__(self, db: Database, messenger: Messenger, respond: Respond, shift: Shift) -> None:
        self._clerk, self._channel, self._shift = Clerk(db), messenger.channel, shift
        self._handler = Handler(self._clerk, messenger, respond)
        self._sender = Sender(self._clerk, messenger)
        self._seen = (0, 0)

    async def run(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            handling, sending = Lanes(tasks, self._handler.step), Lanes(tasks, self._sender.step)
            clearing = tasks.create_task(self._sender.sent.keep_clearing())
            while not self._shift.stopping:
                try:
                    waiting, queued, self._seen = await self._clerk.read(self._new_rows)
                except StorageError as error:
                    log.warning("the mailbox could not be read: %s", error)
                    await self._shift.sleep(1)
                    continue
                for reply in queued:
                    sending.add(reply.to.chat, reply)
                for message in waiting:
                    handling.add(message.sender.chat, message)
                await self._shift.rest(_REST_SECONDS)
            await asyncio.gather(handling.close(_FINISH_SECONDS), sending.close(_FINISH_SECONDS))
            clearing.cancel()
        await self._sender.sent.clear()

    def _new_rows(self, tx: Transaction) -> tuple[list[Waiting], list[Queued], tuple[int, int]]:
        (seen_in, seen_out), (last_in, last_out) = self._seen, tx.execute(_NEWEST).one()
        waiting = waiting_after(tx, self._channel, seen_in) if last_in > seen_in else []
        queued = queued_after(tx, self._channel, seen_out) if last_out > seen_out else []
        return waiting, queued, (max(seen_in, last_in), max(seen_out, last_out))
