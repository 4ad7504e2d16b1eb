"""Handling stored messages: marking one handled, its events and its replies commit together."""

import asyncio
import logging
from dataclasses import dataclass, replace
from datetime import datetime

import sqlalchemy as sa

from bot.mailbox import outbox
from bot.mailbox.apology import set_aside
from bot.mailbox.clerk import Clerk, whereabouts
from bot.mailbox.lanes import Lane
from bot.mailbox.letter import UNSUPPORTED, Letter
from bot.mailbox.messenger import Messenger, MessengerError, Rejected, SlowDown
from bot.mailbox.outbox import Address
from bot.mailbox.packing import unpack_letter
from bot.mailbox.photos import Photo, checked_photo, keep_photo
from bot.mailbox.respond import Respond
from bot.mailbox.tables import chat_inbox
from bot.messages import Incoming, Reply
from incidents.directory.state import User
from incidents.errors import InvalidInput, StorageError
from incidents.store.transaction import Transaction
from incidents.terms import Channel

log = logging.getLogger(__name__)

TRIES = 3
# About five minutes. The database is at fault, not the message, so it is worth waiting.
STORAGE_TRIES = 150
_WARN_AFTER_TRIES = 10
_LONGEST_PAUSE_SECONDS = 2
_DOWNLOAD_TRIES = 3
_DOWNLOAD_SECONDS = 15

_STILL_TRYING = "メッセージを保存できず、再試行しています。お急ぎなら電話で報告してください。"
_NO_PHOTO = "写真を受け取れませんでした。もう一度送ってください。"

# The channel is left to Python, so that the database always walks the primary key.
_AFTER = (
    sa.select(chat_inbox)
    .where(chat_inbox.c.id > sa.bindparam("seen"), chat_inbox.c.waiting_in.is_not(None))
    .order_by(chat_inbox.c.id)
)
_STILL_WAITING = chat_inbox.update().where(
    chat_inbox.c.id == sa.bindparam("row"), chat_inbox.c.waiting_in.is_not(None)
)
_CLOSE = _STILL_WAITING.values(waiting_in=None, letter=None)


@dataclass
class Waiting:
    id: int
    sender: Address
    stored: bytes
    received_at: datetime
    failures: int


def waiting_after(tx: Transaction, channel: Channel, seen: int) -> list[Waiting]:
    return [
        Waiting(
            row.id,
            Address(channel, row.waiting_in, row.account, row.user_id),
            row.letter,
            row.received_at,
            row.failures,
        )
        for row in tx.execute(_AFTER, {"seen": seen})
        if row.channel == channel
    ]


class Handler:
    def __init__(self, clerk: Clerk, messenger: Messenger, respond: Respond) -> None:
        self._clerk, self._messenger, self._respond = clerk, messenger, respond
        self._channel = messenger.channel
        self._photos_at_once = asyncio.Semaphore(2)

    async def step(self, lane: Lane[Waiting]) -> bool:
        """Try a chat's first message once. True when it is handled or set aside."""
        waiting = lane.items[0]
        letter = None
        try:
            letter = unpack_letter(waiting.stored)
            photo, trouble = await self._photo_of(letter)
            await self._clerk.write(lambda tx: self._answer(tx, waiting, letter, photo, trouble))
        except StorageError as error:
            log.warning("message %s could not be recorded: %s", waiting.id, error)
            return await self._note_failure(waiting, letter, STORAGE_TRIES)
        except Exception as error:
            log.error("message %s failed with %s", waiting.id, whereabouts(error))
            return await self._note_failure(waiting, letter, TRIES)
        return True

    def _answer(
        self, tx: Transaction, waiting: Waiting, letter: Letter, photo: Photo | None, trouble: str
    ) -> None:
        if not tx.execute(_CLOSE, {"row": waiting.id}).rowcount:
            return
        user = waiting.sender.user(tx.directory)
        if user is None:
            return
        replies = [Reply(trouble)] if trouble else []
        if letter.text.strip() or letter.payload or photo or letter.location:
            message = Incoming(
                channel=self._channel,
                chat=letter.chat,
                said_at=min(letter.said_at or waiting.received_at, waiting.received_at),
                text=letter.text,
                payload=letter.payload,
                message_id=letter.message_id,
                edited=letter.edited,
                photo=keep_photo(tx, photo) if photo else None,
                location=letter.location,
                in_group=letter.in_group,
            )
            replies += self._respond(tx, user, message)
        if letter.in_group:
            replies = [_naming(user, reply) for reply in replies]
        outbox.answer(tx, waiting.sender, replies)

    async def _photo_of(self, letter: Letter) -> tuple[Photo | None, str]:
        """The photo, or why there is none. A caption is read either way."""
        if not letter.photo:
            return None, UNSUPPORTED if letter.unsupported else ""
        for tried in range(_DOWNLOAD_TRIES):
            try:
                async with self._photos_at_once:
                    async with asyncio.timeout(_DOWNLOAD_SECONDS):
                        data = await self._messenger.download(letter.photo)
                    return await asyncio.to_thread(checked_photo, data), ""
            except InvalidInput as error:
                return None, str(error)
            except (MessengerError, TimeoutError) as error:
                log.warning("a photo could not be downloaded: %r", error)
                if isinstance(error, Rejected | TimeoutError):
                    break
                asked = error.seconds if isinstance(error, SlowDown) else 0.2 * (tried + 1)
                if asked > _DOWNLOAD_SECONDS:
                    break
                await asyncio.sleep(asked)
        return None, _NO_PHOTO

    async def _note_failure(self, waiting: Waiting, letter: Letter | None, tries: int) -> bool:
        failures = waiting.failures = waiting.failures + 1

        def note(tx: Transaction) -> None:
            change = _CLOSE if failures >= tries else _STILL_WAITING
            if not tx.execute(change.values(failures=failures), {"row": waiting.id}).rowcount:
                return
            if failures >= tries:
                log.error("message %s from %s is set aside", waiting.id, waiting.sender.user_id)
                apology = set_aside(tx, waiting.sender.user_id, letter.text if letter else "")
                outbox.answer(tx, waiting.sender, [apology])
            elif failures == _WARN_AFTER_TRIES:
                outbox.answer(tx, waiting.sender, [Reply(_STILL_TRYING)])

        await self._clerk.insist(note)
        if failures < tries:
            await asyncio.sleep(min(0.05 * 2**failures, _LONGEST_PAUSE_SECONDS))
        return failures >= tries


def _naming(user: User, reply: Reply) -> Reply:
    """So that nobody in a group takes a colleague's receipt for their own. 【訓練】 stays first."""
    cut = reply.text.find("】") + 1 if reply.text.startswith("【") else 0
    named = f"{reply.text[:cut]}{user.name}さん\n{reply.text[cut:]}"
    return replace(reply, text=named) if reply.text else reply
