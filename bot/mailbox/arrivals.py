"""The record of what has arrived, by which repeats are recognised and rates are limited."""

from datetime import timedelta
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from bot.mailbox.tables import chat_inbox
from incidents.store.transaction import Transaction
from incidents.terms import Channel

MESSAGES_A_MINUTE = 600
TOO_FAST = (
    f"メッセージが多すぎます(上限は1分に{MESSAGES_A_MINUTE}件)。"
    "超えた分は受け付けていません。1分待ってから送り直してください。"
)


class Arrival(StrEnum):
    MESSAGE = "message"
    TOO_FAST = "too_fast"
    STRANGER = "stranger"
    WRONG_CODE = "wrong_code"


_SEEN = sa.select(chat_inbox.c.id).where(
    chat_inbox.c.channel == sa.bindparam("channel"), chat_inbox.c.key == sa.bindparam("key")
)
_COUNT = sa.select(sa.func.count()).where(
    chat_inbox.c.kind == sa.bindparam("kind"), chat_inbox.c.received_at > sa.bindparam("since")
)
_COUNT_FROM_ONE = _COUNT.where(chat_inbox.c.account == sa.bindparam("account"))


def seen(tx: Transaction, channel: Channel, key: str) -> bool:
    return tx.execute(_SEEN, {"channel": channel.value, "key": key}).first() is not None


def note(
    tx: Transaction, channel: Channel, key: str, kind: Arrival, account: str, **columns: Any
) -> None:
    row = {"channel": channel.value, "key": key, "kind": kind.value, "account": account}
    tx.execute(chat_inbox.insert(), {**row, "received_at": tx.now, **columns})


def count(tx: Transaction, kind: Arrival, within: timedelta, account: str | None = None) -> int:
    """From one account, or from all."""
    values = {"kind": kind.value, "since": tx.now - within, "account": account}
    return int(tx.execute(_COUNT if account is None else _COUNT_FROM_ONE, values).scalar_one())


def too_fast(tx: Transaction, account: str) -> bool:
    return count(tx, Arrival.MESSAGE, timedelta(minutes=1), account) >= MESSAGES_A_MINUTE
