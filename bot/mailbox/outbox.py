"""Queueing what the bot has to say. It commits with whatever caused it, and is sent afterwards."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from bot.mailbox import transcript
from bot.mailbox.packing import pack
from bot.mailbox.tables import chat_outbox
from bot.messages import Reply
from incidents.directory.state import Directory, User
from incidents.store.transaction import Transaction
from incidents.terms import Channel

MESSENGERS = (Channel.TELEGRAM, Channel.LINE_WORKS)


@dataclass(frozen=True)
class Address:
    channel: Channel
    chat: str
    """A private chat has the same id as the account."""
    account: str
    user_id: str | None
    """None for a stranger."""

    def user(self, directory: Directory) -> User | None:
        """None once the user is revoked, or the account is no longer theirs."""
        user = directory.user_on(self.channel, self.account)
        return user if user and user.id == self.user_id else None


def tell(tx: Transaction, user_ids: Iterable[str], reply: Reply) -> None:
    """Give each active user a notice: in their private chats, the terminal and the web chat."""
    users = [tx.directory.users.get(user_id) for user_id in dict.fromkeys(user_ids)]
    active = [user for user in users if user and user.active]
    transcript.add_notice(tx, [user.id for user in active], reply)
    addresses = [
        Address(channel, account, account, user.id)
        for user in active
        for channel, account in user.accounts.items()
        if channel in MESSENGERS
    ]
    _queue(tx, addresses, [reply], is_answer=False)


def answer(tx: Transaction, to: Address, replies: Iterable[Reply]) -> None:
    _queue(tx, [to], replies, is_answer=True)


def _queue(
    tx: Transaction, addresses: list[Address], replies: Iterable[Reply], *, is_answer: bool
) -> None:
    packed = [pack(piece) for piece in _texts_then_files(list(replies))]
    rows: list[dict[str, Any]] = [
        {
            "channel": to.channel.value,
            "chat": to.chat,
            "account": to.account,
            "user_id": to.user_id,
            "reply": reply,
            "is_answer": int(is_answer),
            "queued_at": tx.now,
            "not_before": tx.now,
        }
        for to in addresses
        for reply in packed
    ]
    if rows:
        tx.connection.execute(chat_outbox.insert(), rows)


def _texts_then_files(replies: list[Reply]) -> Iterator[Reply]:
    """No text waits for a PDF to be drawn."""
    yield from (replace(r, file=None) for r in replies if r.text.strip() or r.buttons)
    yield from (Reply("", file=r.file) for r in replies if r.file)
