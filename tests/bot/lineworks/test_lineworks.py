from datetime import timedelta

import pytest

from bot import enrolment
from bot.mailbox.letter import UNSUPPORTED
from bot.mailbox.tables import chat_inbox, chat_outbox
from bot.messages import Button, FormFile, Location, Reply
from incidents.errors import StorageError
from incidents.store import contents
from tests.support.echo import Echo
from tests.support.lineworks import signed
from tests.support.messengers import picture, rows, tables_holding, until, working
from tests.support.stand_in import StandIn
from web.hooks import lineworks as hook


@pytest.fixture
def echo(world, works):
    with working(world.db, echo := Echo(), **works.settings):
        yield echo


def test_only_a_callback_signed_over_its_own_body_is_stored(world, works, clock):
    event = works.event("u-sato", text="火災")
    good = signed(event)
    assert works.post(content=good["content"]).status_code == 401
    assert works.post(**signed(event, "another secret")).status_code == 401
    assert works.post(content=good["content"] + b" ", headers=good["headers"]).status_code == 401
    assert works.post(**signed(b"x" * 256_001)).status_code == 413
    for odd in (b"{", [], {"type": "join"}, {"type": "message"}, {**event, "issuedTime": "?"}):
        assert works.post(**signed(odd)).status_code == 200
    clock.advance(days=5, seconds=1)
    assert works.post(**good).status_code == 200
    assert not rows(world.db, chat_inbox)


def test_a_repeat_is_handled_once_but_the_same_words_said_again_are_not(works, echo):
    first, again = (works.event("u-sato", text="さらに1名") for _ in range(2))
    for event in (first, first, again):
        works.post(**signed(event))
    works.settle()
    assert works.texts("u-sato") == ["sato: さらに1名"] * 2


def test_callbacks_wait_in_order_for_a_failing_database(works, echo, monkeypatch):
    def broken(*_):
        raise StorageError("disk full")

    with monkeypatch.context() as patch:
        patch.setattr(hook, "_ANSWER_WITHIN_SECONDS", 0.01)
        patch.setattr(hook, "receive", broken)
        for text in "一二":
            assert works.post(**signed(works.event("u-sato", text=text))).status_code == 503
    until(lambda: works.texts("u-sato") == ["sato: 一", "sato: 二"])


def test_the_token_is_reused_renewed_in_time_and_replaced_when_refused(works, echo, clock):
    works.say(text="一")
    works.say(text="二")
    assert len(works.tokens) == 1
    clock.advance(hours=23)
    works.say(text="三")
    assert (len(works.tokens), works.unauthorised) == (2, 0)
    works.tokens.clear()
    works.say(text="四")
    assert (len(works.texts("u-sato")), works.unauthorised) == (4, 1)


def test_a_429_is_waited_out(world, works, echo, clock):
    refusals = [(429, {"code": "TOO_MANY_REQUESTS"}, {"RateLimit-Reset": "40"})]
    works.interfere = lambda call: refusals and "messages" in call.path and refusals.pop()
    works.post(**signed(works.event("u-sato", text="火災")))
    due = clock() + timedelta(seconds=40)
    until(lambda: [row.not_before for row in rows(world.db, chat_outbox)] == [due])
    clock.advance(seconds=40)
    works.settle()
    assert works.texts("u-sato") == ["sato: 火災"]


def test_long_text_many_buttons_and_a_pdf_all_arrive(world, works, echo):
    buttons = tuple(Button(f"事案{number}", f"show|{number}") for number in range(12))
    echo.answers("一覧", Reply("あ" * 3500, buttons, FormFile(world.report(), 1)))
    works.say(text="一覧")
    assert "".join(works.texts("u-sato")).count("あ") == 3500
    assert [len(sent.buttons) for sent in works.sent if sent.buttons] == [10, 2]
    assert works.sent[-1].pdf.startswith(b"%PDF")
    works.say(text="事案3", postback="show|3")
    assert (echo.messages[-1].payload, echo.messages[-1].text) == ("show|3", "")


def test_photos_locations_and_the_start_button_are_read_and_the_rest_explained(world, works, echo):
    works.say(type="image", fileId=works.photo(picture()))
    works.say(type="location", latitude=40.19, longitude=141.77, address="久慈市")
    works.say(text="利用開始", postback="start")
    works.say(type="sticker", packageId="1", stickerId="2")
    photo, place, start = echo.messages
    with world.db.read() as tx:
        assert contents.fetch(tx, photo.photo.digest) == picture()
    assert (place.location, start.text) == (Location(40.19, 141.77, "久慈市"), "ヘルプ")
    assert works.texts("u-sato")[-1] == UNSUPPORTED


def test_the_token_does_not_follow_a_redirect_to_another_server(works, echo):
    calls = []
    with StandIn() as other:
        other.answer = lambda call: calls.append(call) or (200, picture(), {})
        works.interfere = lambda call: call.method == "GET" and (302, b"", {"Location": other.url})
        works.say(type="image", fileId="jp1.1")
    assert not calls
    assert "受け取れません" in works.texts("u-sato")[0]


def test_in_a_room_only_what_calls_on_the_bot_is_read(world, works, echo):
    works.say(room="room1", text="昨日の雑談")
    works.say(room="room1", type="image", fileId=works.photo(picture()))
    works.say(room="room1", text="#即報 火災")
    works.say("u-suzuki", room="room1", text="送信", postback="file|1")
    assert works.texts("room1") == ["satoさん\nsato: 火災", "suzukiさん\nsuzuki: file|1"]
    assert not tables_holding(world.db, "雑談")


def test_an_invited_member_enrols(world, works, echo):
    works.say("u-new", text=world.do("iwate-admin", enrolment.invite, "morioka").code)
    works.say("u-new", text="火災")
    assert works.texts("u-new")[-1] == "morioka: 火災"
