"""Cases for the Japanese reader, and for the conversation around it."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.faults.fuzz.cases import Case
from benchmarks.faults.fuzz.mutating import mutated_text
from bot.actions import ACTIONS, TYPED_COMMANDS
from bot.conversation import Conversation
from bot.conversation.words import COMMANDS
from bot.mailbox.files import draw_for
from bot.mailbox.packing import pack
from bot.mailbox.transcript import take_unshown_notices
from bot.messages import MAX_PAYLOAD_BYTES, Button, Incoming, Location, Reply
from bot.reader import assess_in_doubt, read, read_answer
from incidents.catalogue import CATALOGUE
from incidents.facts import Facts
from incidents.terms import Channel
from sokuho.mailing import work_until_idle

_USERS = (*["sato"] * 6, "suzuki", "sendai", "iwate-desk", "iwate-desk", "fdma-desk")
_ANSWERS = ("3", "2名", "9時10分", "はい", "なし", "120㎡", "5強", "未確認", "1,200万円", "誤報")


def reader_cases(world: Any, dice: Random) -> Iterator[Case]:
    now, known = world.db.clock(), Facts()

    def read_on(text: str) -> None:
        nonlocal known
        reading = read(text, now, known)
        known = known.updated(reading.changes)
        assess_in_doubt(known, reading.ambiguities, now)

    while True:
        if dice.random() < 0.2:
            key, text = dice.choice(list(CATALOGUE)), mutated_text(dice, dice.choice(_ANSWERS))
            yield Case((key, text), partial(read_answer, key, text, now, known))
        else:
            known = known if dice.random() < 0.6 else Facts()
            text = mutated_text(dice, dice.choice(_messages()), _messages())
            yield Case(text, partial(read_on, text))


def conversation_cases(world: Any, dice: Random) -> Iterator[Case]:
    """Several people type, edit and press at random, while time passes and mail goes out."""
    conversation = Conversation(mail_configured=True)
    offered: dict[str, list[Button]] = defaultdict(list)

    def say(user_id: str, message: Incoming) -> None:
        with world.db.write() as tx:
            replies = conversation.respond(tx, tx.directory.user(user_id), message)
            if not replies and message.text.strip() and message.text.isprintable():
                assert message.edited, "no answer"
            replies = [*take_unshown_notices(tx, user_id), *replies]
        for reply in replies:
            _check_sendable(reply)
            offered[user_id] += reply.buttons
            if reply.file:
                draw_for(world.db, user_id, reply.file)

    def wait(minutes: int) -> None:
        world.wait(minutes=minutes)
        work_until_idle(world.sokuho)

    typed = 0
    while True:
        if dice.random() < 0.03:
            minutes = dice.choice((1, 10, 40, 600))
            yield Case(f"{minutes} minutes pass", partial(wait, minutes))
        user, typed = dice.choice(_USERS), typed + 1
        content = {"message_id": str(typed), **_content(dice, offered[user], typed)}
        said_at = world.db.clock() - timedelta(seconds=dice.choice((0, 0, 0, 90, 4_000)))
        message = Incoming(Channel.TELEGRAM, user, said_at, **content)
        yield Case((user, content), partial(say, user, message))


def _content(dice: Random, offered: list[Button], typed: int) -> dict[str, Any]:
    text, word = dice.choice(_messages()), dice.choice(sorted({*COMMANDS, *TYPED_COMMANDS}))
    ids = re.findall(r"\d{8}-\w{5}", " ".join(button.payload for button in offered)) or [""]
    match dice.randrange(16):
        case 0 | 1 | 2 | 3 if offered:
            return {"payload": dice.choice(offered[-dice.choice((3, 6, 100)) :]).payload}
        case 4 if offered:
            name, *values = dice.choice(offered[-20:]).payload.split("|")
            name = dice.choice((name, dice.choice(sorted(ACTIONS))))
            values = [dice.choice((v, v, mutated_text(dice, v), dice.choice(ids))) for v in values]
            return {"payload": "|".join([name, *values])}
        case 5 | 6:
            return {"text": "送信"}
        case 7:
            return {"text": word}
        case 8 | 9:
            rest = dice.choice((text, dice.choice(ids), mutated_text(dice, dice.choice(_ANSWERS))))
            return {"text": f"{word} {rest}"}
        case 10:
            return {"text": dice.choice((*_ANSWERS, mutated_text(dice, dice.choice(_ANSWERS))))}
        case 11 if dice.random() < 0.2:
            return {"location": Location(dice.uniform(-90, 90), dice.uniform(-180, 180))}
        case 11:
            return {"text": text, "edited": True, "message_id": str(typed - dice.randint(1, 9))}
        case 12 | 13:
            return {"text": text}
    return {"text": mutated_text(dice, text, _messages())}


def _check_sendable(reply: Reply) -> None:
    pack(reply)
    assert reply.text.strip() or reply.file, "an empty reply"
    for button in reply.buttons:
        assert button.label.strip(), "a button with no label"
        assert len(button.payload.encode()) <= MAX_PAYLOAD_BYTES, "a payload that is too long"


@cache
def _messages() -> list[str]:
    """Every text in the reader's own test cases."""
    files = sorted((Path(__file__).parents[3] / "tests" / "cases").glob("*.jsonl"))
    lines = [line for file in files for line in file.read_text("utf-8").splitlines() if line]
    return [json.loads(line)["text"] for line in lines]
