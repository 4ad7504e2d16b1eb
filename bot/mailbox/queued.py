"""Queued replies as their sender holds them, and clearing away those that have gone."""

import asyncio
import logging
import time
from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from bot.mailbox.clerk import Clerk
from bot.mailbox.outbox import Address
from bot.mailbox.tables import chat_outbox
from incidents.errors import StorageError
from incidents.store.transaction import Transaction
from incidents.terms import Channel

log = logging.getLogger(__name__)

# One commit clears many replies. A crash within this time repeats them, and loses none.
_GATHER_SECONDS = 0.05
_RETRY_SECONDS = 0.5
_AFTER = (
    sa.select(chat_outbox).where(chat_outbox.c.id > sa.bindparam("seen")).order_by(chat_outbox.c.id)
)
_DELETE = chat_outbox.delete().where(chat_outbox.c.id == sa.bindparam("row"))


@dataclass
class Queued:
    id: int
    to: Address
    reply: bytes
    is_answer: bool
    queued_at: datetime
    not_before: datetime
    parts_sent: int
    failures: int
    allowed: bool
    """Whether the user could still be sent it, when it was read."""
    read_at: float


def queued_after(tx: Transaction, channel: Channel, seen: int) -> list[Queued]:
    queued = []
    for row in tx.execute(_AFTER, {"seen": seen}).all():
        if row.channel == channel:
            to = Address(channel, row.chat, row.account, row.user_id)
            times, progress = (row.queued_at, row.not_before), (row.parts_sent, row.failures)
            checked = may_be_sent(tx, to), time.monotonic()
            queued.append(
                Queued(row.id, to, row.reply, bool(row.is_answer), *times, *progress, *checked)
            )
    return queued


def may_be_sent(tx: Transaction, to: Address) -> bool:
    return to.user_id is None or to.user(tx.directory) is not None


class Sent:
    """Replies that have gone, until their rows are deleted."""

    def __init__(self, clerk: Clerk) -> None:
        self._clerk = clerk
        self._ids: set[int] = set()
        self._any = asyncio.Event()

    def add(self, queued: Queued) -> None:
        self._ids.add(queued.id)
        self._any.set()

    async def keep_clearing(self) -> None:
        while await self._any.wait():
            await asyncio.sleep(_GATHER_SECONDS)
            if not await self.clear():
                await asyncio.sleep(_RETRY_SECONDS)

    async def clear(self) -> bool:
        ids = set(self._ids)
        try:
            if rows := [{"row": one} for one in ids]:
                await self._clerk.write(lambda tx: tx.execute(_DELETE, rows).close())
        except StorageError as error:
            log.warning("sent replies could not be cleared: %s", error)
            return False
        self._ids -= ids
        if not self._ids:
            self._any.clear()
        return True
