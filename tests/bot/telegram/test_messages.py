from datetime import timedelta

import pytest

from bot.mailbox.letter import UNSUPPORTED
from bot.messages import Location
from bot.telegram.updates import Me, letter_from
from incidents.store import contents
from tests.support.messengers import picture, tables_holding, until
from tests.support.telegram import BOT
from tests.support.telegram_rig import GROUP, SATO, STRANGER, SUZUKI


def read(text, kind="supergroup", **content):
    message = {"from": {"id": 1}, "chat": {"id": 2, "type": kind}, "text": text, **content}
    return letter_from({"update_id": 1, "message": message}, Me(BOT["id"], BOT["username"]))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("/sokuho 建物火災", "建物火災"),
        ("/sokuho建物火災", "建物火災"),
        ("/sokuho@Example_Sokuho_Bot\n建物火災", "建物火災"),
        ("＃即報　建物火災", "建物火災"),
        ("@example_sokuho_bot 建物火災", "建物火災"),
        ("建物火災@example_sokuho_bot", "建物火災"),
        ("/start", "ヘルプ"),
        ("/help@example_sokuho_bot", "ヘルプ"),
        ("/sokuho", "ヘルプ"),
        ("/start ABCD-EFGH", "ABCD-EFGH"),
    ],
)
@pytest.mark.parametrize("kind", ["private", "supergroup"])
def test_calling_on_the_bot_is_not_part_of_the_message(typed, meant, kind):
    letter = read(typed, kind)
    assert (letter.text, letter.addressed) == (meant, True)


@pytest.mark.parametrize(
    "chatter",
    ["昨日の火災は死者3名", "即報は出した?", "/help@other_bot", "@other_bot 火災", "送信"],
)
def test_other_talk_in_a_group_is_not_for_the_bot(chatter):
    assert not read(chatter).addressed
    assert not read(chatter, reply_to_message={"from": {"id": 7}}).addressed
    assert read(chatter, "private").addressed


def test_in_a_group_each_member_acts_as_themself_and_chatter_is_not_kept(world, bot, echo):
    bot.say(SATO, "昨日の雑談", chat=GROUP)
    bot.say(SATO, "@other_bot 雑談", chat=GROUP)
    bot.say(STRANGER, "/sokuho 一覧", chat=GROUP)
    bot.say(SATO, "@example_sokuho_bot 火災", chat=GROUP)
    bot.say(SUZUKI, "死者1名", chat=GROUP, reply_to_message={"from": BOT})
    bot.press(SUZUKI, "file|1", chat=GROUP)
    bot.settle()
    assert [(s.chat, s.text.splitlines()[-1]) for s in bot.sent] == [
        (str(GROUP), text) for text in ("sato: 火災", "suzuki: 死者1名", "suzuki: file|1")
    ]
    assert all(message.in_group for message in echo.messages)
    assert not tables_holding(world.db, "雑談")


def test_an_edit_names_its_original_and_each_keeps_when_it_was_said(bot, echo, clock):
    earlier = clock() - timedelta(minutes=20)
    original = bot.say(SATO, "死者2名", date=int(earlier.timestamp()))["message"]
    bot.edit(original, "死者3名")
    bot.settle()
    first, second = echo.messages
    assert (first.edited, first.said_at) == (False, earlier)
    assert (second.edited, second.said_at, second.text) == (True, clock(), "死者3名")
    assert first.message_id == second.message_id


def test_every_button_press_is_answered_even_a_strangers(bot):
    presses = [bot.press(SATO, "show|1"), bot.press(STRANGER, "show|1"), bot.press(SATO, "")]
    until(lambda: set(bot.answered) == {press["callback_query"]["id"] for press in presses})
    bot.settle()
    assert bot.texts(SATO) == ["sato: show|1"]


def test_an_album_called_in_a_group_arrives_whole_and_in_order(world, bot, echo):
    pictures = [picture((40 + n, 30)) for n in range(3)]
    bot.say(SATO, chat=GROUP, photo=bot.photo(picture()), media_group_id="holiday")
    for number, data in enumerate(pictures):
        caption = {} if number else {"caption": "#即報 現場"}
        bot.say(SATO, chat=GROUP, photo=bot.photo(data), media_group_id="scene", **caption)
    bot.settle()
    with world.db.read() as tx:
        assert [contents.fetch(tx, m.photo.digest) for m in echo.messages] == pictures
    assert [message.text for message in echo.messages] == ["現場", "", ""]


@pytest.mark.parametrize(
    ("size", "told"), [(9, "写真として読めません"), (20_000_001, "大きすぎ"), (0, "受け取れません")]
)
def test_a_photo_that_cannot_be_used_is_explained_and_its_caption_still_read(bot, size, told):
    photo = bot.photo(bytes(size)) if size else [{"file_id": "gone"}]
    bot.say(SATO, photo=photo, caption="死者1名")
    bot.settle()
    explanation, answer = bot.texts(SATO)
    assert told in explanation
    assert answer == "sato: 死者1名"


def test_a_location_is_passed_on_once_however_it_moves(bot, echo):
    point = {"latitude": 40.19, "longitude": 141.77}
    shared = bot.say(SATO, location=point, venue={"title": "例示会館", "address": "久慈市"})
    bot.push(bot.update(edited_message=shared["message"]))
    bot.settle()
    assert [m.location for m in echo.messages] == [Location(40.19, 141.77, "久慈市 例示会館")]


def test_what_cannot_be_read_is_explained(bot, echo):
    bot.say(SATO, voice={"file_id": "v"})
    bot.say(SATO, document={"file_id": "d", "mime_type": "application/pdf"})
    bot.say(SATO, pinned_message={})
    bot.settle()
    assert (bot.texts(SATO), echo.heard) == ([UNSUPPORTED, UNSUPPORTED], [])
