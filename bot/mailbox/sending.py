"""Sending queued replies. One is finished only once the messenger has taken it or never will."""

import asyncio
import logging
import math
import time
from dataclasses import replace
from datetime import timedelta

from bot.mailbox.clerk import Clerk, whereabouts
from bot.mailbox.files import draw_for
from bot.mailbox.lanes import Lane
from bot.mailbox.messenger import Messenger, MessengerError, Rejected, SlowDown
from bot.mailbox.outbox import Address
from bot.mailbox.pacing import Pace
from bot.mailbox.packing import pack, unpack
from bot.mailbox.pruning import KEEP_UNSENT
from bot.mailbox.queued import Queued, Sent, may_be_sent
from bot.mailbox.splitting import split_reply, split_text
from bot.mailbox.tables import chat_outbox
from bot.messages import FormFile, Reply
from incidents.errors import SokuhoError, StorageError
from incidents.times import day_and_time

log = logging.getLogger(__name__)

# A PDF is given up sooner than a text, because the texts behind it matter more.
PDF_TRIES = 4
_LONGEST_PAUSE_SECONDS = 15
_CLOCK_CHECK_SECONDS = 0.25
_CHECK_LASTS_SECONDS = 0.02
_LATE = timedelta(minutes=10)
_NO_PDF = "PDFをこのチャットに送れませんでした。報告先への送信には影響しません。"


class Sender:
    def __init__(self, clerk: Clerk, messenger: Messenger) -> None:
        self._clerk, self._messenger, self._clock = clerk, messenger, clerk.db.clock
        self._pace = Pace(messenger.limits.notices_a_second)
        self._calling = asyncio.Semaphore(messenger.limits.calls_at_once)
        self._drawing = asyncio.Lock()
        # Its own clerk, so that clearing does not queue behind a burst of messages.
        self.sent = Sent(Clerk(clerk.db))

    async def step(self, lane: Lane[Queued]) -> bool:
        """Wait a little, or try the next part of a chat's first reply. True when it is finished."""
        queued = lane.items[0]
        wait = min((queued.not_before - self._clock()).total_seconds(), _CLOCK_CHECK_SECONDS)
        if wait <= 0 and not any(one.is_answer for one in lane.items):
            wait = self._pace.take_turn(queued.to.chat)
        if wait > 0:
            await lane.nap(wait)
            return False
        if finished := self._clock() - queued.queued_at > KEEP_UNSENT or await self._try(queued):
            self.sent.add(queued)
        return finished

    async def _try(self, queued: Queued) -> bool:
        is_pdf = False
        try:
            reply = unpack(queued.reply)
            is_pdf = reply.file is not None
            if reply.file:
                return await self._send_pdf(queued, reply.file)
            return await self._send_text(queued, reply)
        except SlowDown as error:
            return await self._postpone(queued, error.seconds)
        except (MessengerError, StorageError) as error:
            log.warning("reply %s to %s failed: %s", queued.id, queued.to.user_id, error)
            queued.failures += 1
            if isinstance(error, Rejected) or (is_pdf and queued.failures >= PDF_TRIES):
                return not is_pdf or await self._say_instead(queued, _NO_PDF)
            pause = min(0.25 * 2 ** min(queued.failures, 10), _LONGEST_PAUSE_SECONDS)
            return await self._postpone(queued, pause)
        except SokuhoError as error:
            return not is_pdf or await self._say_instead(queued, f"PDFを作れませんでした。{error}")
        except Exception as error:
            log.error("reply %s failed with %s", queued.id, whereabouts(error))
            return not is_pdf or await self._say_instead(queued, _NO_PDF)

    async def _send_text(self, queued: Queued, reply: Reply) -> bool:
        if self._clock() - queued.queued_at > _LATE:
            written = f"({day_and_time(queued.queued_at)}時点の内容です)"
            reply = replace(reply, text=f"{reply.text}\n{written}")
        parts = split_reply(reply, self._messenger.limits)[queued.parts_sent :]
        async with self._calling:
            if not parts or not await self._still_allowed(queued):
                return True
            await self._send_part(queued.to, parts[0])
        queued.parts_sent, queued.failures = queued.parts_sent + 1, 0
        return len(parts) == 1 or await self._save(queued)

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

    async def _send_pdf(self, queued: Queued, file: FormFile) -> bool:
        to = queued.to
        async with self._drawing:
            pdf = await asyncio.to_thread(draw_for, self._clerk.db, to.user_id or "", file)
        async with self._calling:
            if await self._still_allowed(queued):
                await self._messenger.send_pdf(to.chat, pdf, private=to.chat == to.account)
        return True

    async def _still_allowed(self, queued: Queued) -> bool:
        """A reply that has waited at all is checked again, so a revocation stops it."""
        if time.monotonic() - queued.read_at < _CHECK_LASTS_SECONDS:
            return queued.allowed
        return await self._clerk.read(lambda tx: may_be_sent(tx, queued.to))

    async def _say_instead(self, queued: Queued, text: str) -> bool:
        queued.reply, queued.failures = pack(Reply(text)), 0
        return await self._save(queued)

    async def _postpone(self, queued: Queued, seconds: float) -> bool:
        queued.not_before, queued.read_at = self._clock() + timedelta(seconds=seconds), -math.inf
        return await self._save(queued)

    async def _save(self, queued: Queued) -> bool:
        """Record the progress of a reply that is not finished, for after a restart."""
        change = chat_outbox.update().where(chat_outbox.c.id == queued.id)
        progress = {"parts_sent": queued.parts_sent, "failures": queued.failures}
        change = change.values(reply=queued.reply, not_before=queued.not_before, **progress)
        await self._clerk.insist(lambda tx: tx.execute(change).close())
        return False
