"""Sending queued replies, in order within each chat. A row goes only once it has been taken."""

import asyncio
import logging
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import sqlalchemy as sa

from bot.mailbox.clerk import Clerk, whereabouts
from bot.mailbox.files import draw_for
from bot.mailbox.messenger import Messenger, MessengerError, Rejected, SlowDown
from bot.mailbox.outbox import Address
from bot.mailbox.packing import pack, unpack
from bot.mailbox.splitting import split_reply, split_text
from bot.mailbox.tables import chat_outbox
from bot.messages import FormFile, Reply
from incidents.errors import SokuhoError, StorageError
from incidents.store.transaction import Transaction
from incidents.times import day_and_time

log = logging.getLogger(__name__)

# A PDF is given up sooner than a text, because the texts behind it matter more.
PDF_TRIES = 4
_LONGEST_PAUSE_SECONDS = 15
_LATE = timedelta(minutes=10)
_NO_PDF = "PDFをこのチャットに送れませんでした。報告先への送信には影響しません。"

_CHATS = (
    sa.select(
        sa.func.min(chat_outbox.c.id).label("first"),
        sa.func.max(chat_outbox.c.is_answer).label("awaited"),
    )
    .where(chat_outbox.c.channel == sa.bindparam("channel"))
    .group_by(chat_outbox.c.chat)
    .subquery()
)
_NEXT = (
    sa.select(chat_outbox, _CHATS.c.awaited)
    .join(_CHATS, _CHATS.c.first == chat_outbox.c.id)
    .where(chat_outbox.c.not_before <= sa.bindparam("now"))
    .order_by(_CHATS.c.awaited.desc(), chat_outbox.c.id)
    .limit(200)
)
_THIS_ROW = chat_outbox.c.id == sa.bindparam("row")
_DELETE = chat_outbox.delete().where(_THIS_ROW)


@dataclass(frozen=True)
class Queued:
    id: int
    to: Address
    stored: bytes
    awaited: bool
    """It is an answer, or has one queued behind it."""
    allowed: bool
    late_since: datetime | None
    parts_sent: int
    failures: int


class Sender:
    def __init__(self, clerk: Clerk, messenger: Messenger) -> None:
        self._clerk, self._messenger = clerk, messenger
        self._drawing = asyncio.Lock()

    def next_in_each_chat(self, tx: Transaction) -> list[Queued]:
        channel, queued = self._messenger.channel, []
        for row in tx.execute(_NEXT, {"channel": channel.value, "now": tx.now}).all():
            to = Address(channel, row.chat, row.account, row.user_id)
            allowed = to.user_id is None or to.user(tx.directory) is not None
            late_since = row.queued_at if tx.now - row.queued_at > _LATE else None
            progress = row.parts_sent, row.failures
            queued.append(
                Queued(row.id, to, row.reply, bool(row.awaited), allowed, late_since, *progress)
            )
        return queued

    async def send(self, queued: Queued) -> None:
        """Make one attempt at the next part, and record how it went."""
        reply = None
        try:
            reply = unpack(queued.stored)
            if not queued.allowed:
                await self._drop(queued)
            elif reply.file:
                await self._send_pdf(queued, reply.file)
            else:
                await self._send_text(queued, reply)
        except SlowDown as error:
            await self._postpone(queued, error.seconds, queued.failures)
        except (MessengerError, StorageError) as error:
            log.warning("reply %s to %s failed: %s", queued.id, queued.to.user_id, error)
            is_pdf, failures = bool(reply and reply.file), queued.failures + 1
            if isinstance(error, Rejected) or (is_pdf and failures >= PDF_TRIES):
                await self._give_up(queued, _NO_PDF if is_pdf else "")
            else:
                pause = min(0.25 * 2 ** min(failures, 10), _LONGEST_PAUSE_SECONDS)
                await self._postpone(queued, pause, failures)
        except SokuhoError as error:
            await self._give_up(queued, f"PDFを作れませんでした。{error}")
        except Exception as error:
            log.error("reply %s failed with %s", queued.id, whereabouts(error))
            await self._give_up(queued, _NO_PDF if reply and reply.file else "")

    async def _send_text(self, queued: Queued, reply: Reply) -> None:
        if queued.late_since:
            written = f"({day_and_time(queued.late_since)}時点の内容です)"
            reply = replace(reply, text=f"{reply.text}\n{written}")
        parts = split_reply(reply, self._messenger.limits)[queued.parts_sent :]
        if parts:
            await self._send_part(queued.to, parts[0])
        if len(parts) > 1:
            await self._change(queued, parts_sent=queued.parts_sent + 1, failures=0)
        else:
            await self._drop(queued)

    async def _send_part(self, to: Address, part: Reply) -> None:
        private = to.chat == to.account
        try:
            await self._messenger.send(to.chat, part, private=private)
        except Rejected:
            if not part.buttons:
                raise
            # Typing a label presses the button, so the officer can still go on.
            labels = "".join(f"「{button.label}」" for button in part.buttons)
            plain = f"{part.text}\n{labels}と入力できます。"
            for text in split_text(plain, self._messenger.limits.text):
                await self._messenger.send(to.chat, Reply(text), private=private)

    async def _send_pdf(self, queued: Queued, file: FormFile) -> None:
        to = queued.to
        async with self._drawing:
            pdf = await asyncio.to_thread(draw_for, self._clerk.db, to.user_id or "", file)
        await self._messenger.send_pdf(to.chat, pdf, private=to.chat == to.account)
        await self._drop(queued)

    async def _give_up(self, queued: Queued, explanation: str) -> None:
        if explanation:
            await self._change(queued, reply=pack(Reply(explanation)), failures=0)
        else:
            await self._drop(queued)

    async def _postpone(self, queued: Queued, seconds: float, failures: int) -> None:
        not_before = self._clerk.db.clock() + timedelta(seconds=seconds)
        await self._change(queued, not_before=not_before, failures=failures)

    async def _change(self, queued: Queued, **values: object) -> None:
        change = chat_outbox.update().where(_THIS_ROW).values(**values)
        await self._clerk.insist(lambda tx: tx.execute(change, {"row": queued.id}).close())

    async def _drop(self, queued: Queued) -> None:
        await self._clerk.insist(lambda tx: tx.execute(_DELETE, {"row": queued.id}).close())
