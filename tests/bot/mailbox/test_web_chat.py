import io

import pytest
from PIL import Image

from bot.mailbox import files, photos, transcript, web_chat
from bot.mailbox.outbox import tell
from bot.mailbox.pruning import prune
from bot.messages import Button, FormFile, Reply
from incidents.commands.users import revoke_user
from incidents.errors import Forbidden, InvalidInput, NotFound, TooLarge
from tests.support.messengers import picture, tables_holding
from tests.support.world import HOTEL_FIRE


def lines(world, user="sato", cursor=0):
    with world.db.read() as tx:
        return transcript.lines_after(tx, user, cursor)


def test_a_web_message_is_handled_once_for_each_users_key(world, echo):
    said = [web_chat.say(world.db, echo, u, "k1", text="火災") for u in ("sato", "sato", "suzuki")]
    assert said == [True, False, True]
    with world.db.write() as tx:
        tell(tx, ["sato"], Reply("期限です"))
    shown = lines(world)
    assert [(line.kind, line.reply.text) for line in shown] == [
        ("said", "火災"),
        ("reply", "sato: 火災"),
        ("notice", "期限です"),
    ]
    assert lines(world, cursor=shown[1].id) == shown[2:]


def test_a_web_message_that_failed_can_be_sent_again_with_its_key(world, echo):
    echo.special["火災"] = lambda tx, user: 1 / 0
    with pytest.raises(ZeroDivisionError):
        web_chat.say(world.db, echo, "sato", "k1", text="火災")
    echo.special.clear()
    assert web_chat.say(world.db, echo, "sato", "k1", text="火災")
    assert len(lines(world)) == 2
    world.do("fdma-admin", revoke_user, "sato")
    with pytest.raises(NotFound):
        web_chat.say(world.db, echo, "sato", "k2", text="送信")


def test_typed_text_is_only_in_the_content_store_and_only_for_a_week(world, echo, clock):
    echo.answers("生の文章", Reply("了解"))
    web_chat.say(world.db, echo, "sato", "k1", text="生の文章")
    assert tables_holding(world.db, "生の文章") == {"contents"}
    clock.advance(days=8)
    with world.db.write() as tx:
        prune(tx)
    assert (tables_holding(world.db, "生の文章"), lines(world)) == (set(), [])


def test_the_terminal_shows_each_notice_once_and_its_buttons_last_a_day(world, clock):
    first, second = (Reply(name, (Button(name, name),)) for name in "ab")
    with world.db.write() as tx:
        tell(tx, ["sato"], first)
        tell(tx, ["sato", "suzuki"], second)
        assert transcript.take_unshown_notices(tx, "sato") == [first, second]
        assert not transcript.has_unshown_notices(tx, "sato")
        assert transcript.has_unshown_notices(tx, "suzuki")
        assert [button.label for button in transcript.notice_buttons(tx, "sato")] == ["b", "a"]
    clock.advance(hours=25)
    with world.db.read() as tx:
        assert transcript.notice_buttons(tx, "sato") == []


def test_a_preview_is_named_as_one_and_is_not_for_fdma(world):
    incident = world.report(HOTEL_FIRE)
    world.state(incident, dead=1)
    preview = files.draw_for(world.db, "sato", FormFile(incident))
    assert preview.name == f"sokuho-{incident}-2-preview.pdf"
    assert files.draw_for(world.db, "fdma-desk", FormFile(incident, 1)).data.startswith(b"%PDF")
    with pytest.raises(Forbidden):
        files.draw_for(world.db, "fdma-desk", FormFile(incident))


def test_a_small_photo_is_kept_as_it_is_and_a_large_one_is_shrunk_to_mail():
    small = picture(format="PNG")
    assert photos.checked_photo(small) == photos.Photo(small, "image/png")
    shrunk = photos.checked_photo(picture((2400, 1200), noisy=True))
    width, height = Image.open(io.BytesIO(shrunk.data)).size
    assert (shrunk.media_type, width) == ("image/jpeg", 2 * height)
    assert len(shrunk.data) <= 700_000


def test_what_is_not_a_whole_photo_of_a_sane_size_is_refused():
    for data in (b"<svg/>", picture(format="GIF"), picture((300, 300), noisy=True)[:-9000]):
        with pytest.raises(InvalidInput, match="写真として読めません"):
            photos.checked_photo(data)
    Image.new("1", (9000, 9000)).save(huge := io.BytesIO(), "PNG")
    with pytest.raises(TooLarge):
        photos.checked_photo(huge.getvalue())
