"""Messages and photos that could not be used where they arrived."""

import io

import pytest
from PIL import Image

from bot.conversation import Conversation, dialogue
from bot.terminal import Terminal
from incidents.commands import desk
from incidents.store.schema import contents
from tests.bot.conversation_suite import FOREST, HOUSE, filed, only_incident
from tests.support.messengers import rows


@pytest.fixture
def jpeg():
    Image.new("RGB", (8, 8)).save(image := io.BytesIO(), "JPEG")
    return image.getvalue()


def stored(world, data):
    return sum(row.data == data for row in rows(world.db, contents))


def test_a_line_that_breaks_the_reader_can_go_in_word_for_word_once(world, tmp_path, monkeypatch):
    read, printed = dialogue.read, []
    monkeypatch.setattr(
        dialogue, "read", lambda text, *a, **k: 1 / 0 if "毒" in text else read(text, *a, **k)
    )
    terminal = Terminal(world.db, Conversation(True), "sato", tmp_path, printed.append)
    for line in (HOUSE, "毒性の煙あり", *["文章のまま概要に入れる"] * 2, "送信"):
        terminal.say(line)
    assert "処理できませんでした" in printed[1]
    assert "古いため" in printed[3]
    assert filed(only_incident(world), "summary") == ["毒性の煙あり"]


def test_a_refused_photo_is_not_kept(chat, world, jpeg):
    chat.send_photo("fdma-desk", jpeg)
    chat.send_photo("sato", jpeg, "あ" * 30_000)
    assert stored(world, jpeg) == 0
    chat.say("sato", HOUSE)
    for _ in range(11):
        chat.send_photo("sato", jpeg)
    assert stored(world, jpeg) == len(only_incident(world).draft.attachments) == 10


@pytest.mark.parametrize(("choice", "kept"), [("使わない", 0), ("新しい事案", 1), ("送信", 1)])
def test_a_held_photo_is_kept_only_if_it_is_used(chat, world, jpeg, choice, kept):
    chat.say("sato", HOUSE)
    chat.send_photo("sato", jpeg, FOREST)
    assert stored(world, jpeg) == 1
    chat.say("sato", choice)
    assert stored(world, jpeg) == kept


def test_a_reply_typed_without_the_word_can_still_answer_the_desk(chat, world):
    chat.say("sato", f"{HOUSE} 負傷者1名", "送信")
    world.do("iwate-desk", desk.ask, only_incident(world).id, "負傷者は増えましたか")
    chat.say("sato", "さらに負傷者1名", "今の文を回答にする")
    incident = only_incident(world)
    assert (incident.questions[0].answer, incident.facts.number("injured")) == (
        "さらに負傷者1名",
        2,
    )
