"""Officers chatting on Telegram, through the tests' stand-in for the Bot API."""

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from importlib import import_module
from itertools import cycle, islice
from typing import Protocol

from benchmarks.rig.nation import account_of
from benchmarks.rig.waiting import TrialFailed, wait_until
from incidents.directory.state import Organisation

# What an officer types, and words that the reply to it must hold. It ends where it can begin again.
_SCRIPT = (
    ("中央1丁目の住宅で火災 死者3名", "2-1(1)ア"),
    ("負傷者2名 焼損面積120㎡ 木造2階建て", "120㎡"),
    ("送信", "第1報を受け付けました"),
    ("負傷者4名 消防車6台出動", "2人 → 4人"),
    ("送信", "第2報を受け付けました"),
    ("一覧", "事案の一覧"),
    ("新規", "新しい事案です"),
    ("国道4号でバスが横転 負傷者16名", "3-2(2)"),
    ("重症2名 軽症14名", "軽症: 14人"),
    ("送信", "第1報を受け付けました"),
    ("新規", "新しい事案です"),
    ("大雨で土砂崩れ 住家全壊2棟 行方不明1名", "3-4(2)"),
    ("床上浸水12棟", "床上浸水: 12棟"),
    ("状況", "風水害"),
    ("送信", "第1報を受け付けました"),
    ("新規", "新しい事案です"),
)
_PLACES_TO_BEGIN = (0, 7, 11)
SEND = "送信"
_DELIVERY_NOTICE = re.compile(r"第\d+報を.+へ送信しました")


class Sent(Protocol):
    chat: str
    text: str
    pdf: bytes
    at: float


class BotApi(Protocol):
    sent: list[Sent]
    calls: list[str]
    settings: dict[str, str]

    def say(self, account: str, text: str) -> object: ...


def bot_api() -> AbstractContextManager[BotApi]:
    # The tests are not typed, so the type checker is kept out of them.
    stand_in: AbstractContextManager[BotApi] = import_module("tests.support.telegram").BotApi()
    return stand_in


def wait_until_polled(api: BotApi) -> None:
    wait_until(lambda: "getUpdates" in api.calls, "the bot polls")


@dataclass(frozen=True)
class Message:
    account: str
    text: str
    expected: str


def messages_from(towns: Sequence[Organisation]) -> Iterator[Message]:
    """Without end. The officers take turns, each from a different place in the script."""
    scripts = [
        (account_of(town), islice(cycle(_SCRIPT), begin, None))
        for town, begin in zip(towns, cycle(_PLACES_TO_BEGIN))
    ]
    for account, script in cycle(scripts):
        yield Message(account, *next(script))


def reply_times(api: BotApi, said: Sequence[tuple[Message, float]]) -> list[float]:
    """Milliseconds from when each message was due to be sent until its reply reached the API."""

    def replies() -> list[Sent]:
        return [one for one in api.sent if one.text and not _DELIVERY_NOTICE.match(one.text)]

    wait_until(lambda: len(replies()) >= len(said), "every message has its reply")
    by_chat: dict[str, list[Sent]] = {}
    for reply in replies():
        by_chat.setdefault(reply.chat, []).append(reply)
    times = []
    for message, due in said:
        waiting = by_chat.get(message.account)
        if not waiting or message.expected not in (reply := waiting.pop(0)).text:
            raise TrialFailed(f"「{message.text}」 got no reply with 「{message.expected}」.")
        times.append(round((reply.at - due) * 1000, 2))
    return times


def say_at(api: BotApi, message: Message, due: float) -> tuple[Message, float]:
    """On the timetable, whether or not earlier messages have been answered."""
    time.sleep(max(due - time.monotonic(), 0))
    api.say(message.account, message.text)
    return message, due
