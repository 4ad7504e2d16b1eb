import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.mailbox import sending
from bot.mailbox.messenger import Limits
from bot.mailbox.outbox import tell
from bot.mailbox.pacing import Pace
from bot.mailbox.splitting import split_reply, split_text
from bot.mailbox.tables import chat_outbox
from bot.messages import Button, FormFile, Reply
from incidents.commands.users import revoke_user
from tests.support.messengers import is_idle, rows, until, working
from tests.support.telegram import refusal
from tests.support.telegram_rig import SATO, SUZUKI

TOO_MANY = refusal(429, "Too Many Requests: retry after 30", retry_after=30)


def refusing(account, *answers, method="sendMessage"):
    """Gives these answers to the first calls for that chat; None lets one through."""
    left = list(answers)
    return lambda called, fields: (
        left.pop(0) if left and (called, fields.get("chat_id")) == (method, str(account)) else None
    )


def postponed(world):
    return [row for row in rows(world.db, chat_outbox) if row.not_before > world.db.clock()]


def wait_out_every_pause(world):
    until(lambda: is_idle(world.db) or world.db.clock.advance(seconds=1))


def test_a_429_holds_only_its_chat_and_for_as_long_as_asked(world, bot, clock):
    bot.interfere = refusing(SATO, TOO_MANY)
    bot.say(SATO, "一")
    until(lambda: postponed(world))
    clock.advance(seconds=29)
    bot.say(SATO, "二")
    bot.say(SUZUKI, "別")
    until(lambda: bot.texts(SUZUKI))
    assert not bot.texts(SATO)
    clock.advance(seconds=1)
    bot.settle()
    assert bot.texts(SATO) == ["sato: 一", "sato: 二"]


def test_a_long_reply_resumes_at_the_part_that_failed(world, bot, echo):
    lines = [f"{number}行目 𠮷田町の状況です" for number in range(700)]
    echo.answers("履歴", Reply("\n".join(lines), (Button("送信", "file"),)))
    bot.interfere = refusing(SATO, None, refusal(502, "Bad Gateway"), (500, {"ok": False}, {}))
    bot.say(SATO, "履歴")
    until(lambda: postponed(world))
    wait_out_every_pause(world)
    assert "\n".join(bot.texts(SATO)).splitlines() == lines
    assert [sent.buttons for sent in bot.sent] == [{}, {}, {"送信": "file"}]


def test_a_chat_that_hangs_or_has_blocked_the_bot_delays_no_other(world, bot):
    release = threading.Event()

    def interfere(method, fields):
        if fields.get("chat_id") == str(SATO):
            release.wait(60)
            return refusal(403, "Forbidden: bot was blocked by the user")
        return None

    bot.interfere = interfere
    bot.say(SATO, "一")
    bot.say(SUZUKI, "別")
    until(lambda: bot.texts(SUZUKI))
    release.set()
    bot.settle()
    assert not bot.texts(SATO)


def test_refused_buttons_are_offered_as_words_to_type(bot, echo):
    echo.answers("火災", Reply("内容", (Button("送信", "x" * 65),)))
    bot.say(SATO, "火災")
    bot.settle()
    assert bot.texts(SATO) == ["内容\n「送信」と入力できます。"]


def test_every_text_is_out_before_the_pdf_is_drawn(world, bot, echo, monkeypatch):
    incident, out_before, draw_for = world.report(), [], sending.draw_for
    monkeypatch.setattr(
        sending, "draw_for", lambda *args: out_before.extend(bot.texts(SATO)) or draw_for(*args)
    )
    echo.answers("様式", Reply("一", file=FormFile(incident, 1)), Reply("二"))
    bot.say(SATO, "様式")
    bot.settle()
    (sent,) = bot.pdfs(SATO)
    assert (sent.file_name, sent.pdf[:5]) == (f"sokuho-{incident}-1.pdf", b"%PDF-")
    assert out_before[:2] == ["一", "二"]


def test_a_pdf_that_will_not_go_is_explained_and_frees_its_chat(world, bot, echo):
    echo.answers("様式", Reply("", file=FormFile(world.report(), 1)))
    bot.interfere = refusing(SATO, *[refusal(502, "Bad Gateway")] * 9, method="sendDocument")
    bot.say(SATO, "様式")
    bot.say(SATO, "次")
    until(lambda: postponed(world) and not bot.pending)
    wait_out_every_pause(world)
    explanation, following = bot.texts(SATO)
    assert ("PDFをこのチャットに送れません" in explanation, following) == (True, "sato: 次")


def test_another_prefectures_form_is_not_sent(world, bot, echo):
    echo.answers("様式", Reply("", file=FormFile(world.report(user="sendai"), 1)))
    bot.say(SATO, "様式")
    bot.settle()
    assert not bot.pdfs(SATO)
    assert "見つかりません" in bot.texts(SATO)[0]


def test_notices_survive_a_restart_but_never_reach_a_revoked_user(world, api, echo, clock):
    with world.db.write() as tx:
        tell(tx, ["sato", "suzuki", "suzuki", "morioka", "nobody"], Reply("期限です"))
    world.do("fdma-admin", revoke_user, "sato")
    clock.advance(hours=1)
    with working(world.db, echo, **api.settings):
        api.settle()
    assert [(sent.chat, sent.text) for sent in api.sent] == [
        (str(SUZUKI), "期限です\n(3月10日 23時50分時点の内容です)")
    ]


def test_a_reply_held_by_a_429_is_dropped_if_its_user_is_revoked_meanwhile(world, bot, clock):
    bot.interfere = refusing(SATO, TOO_MANY)
    bot.say(SATO, "一覧")
    until(lambda: postponed(world))
    world.do("fdma-admin", revoke_user, "sato")
    clock.advance(seconds=30)
    bot.settle()
    assert not bot.sent


def test_notices_are_spaced_overall_and_within_a_chat(monkeypatch):
    now = [100.0]
    monkeypatch.setattr("bot.mailbox.pacing.monotonic", lambda: now[0])
    pace = Pace(per_second=4)
    assert [pace.take_turn(chat) for chat in "abc"] == [0, 0.25, 0.5]
    now[0] += 0.25
    assert [pace.take_turn(chat) for chat in "abc"] == [0.75, 0, 0.25]


@given(st.text("あ𠮷1。\n ", max_size=80), st.integers(2, 20))
def test_splitting_keeps_every_character_within_the_limit(text, limit):
    parts = split_text(text, limit)
    assert "".join("".join(parts).split()) == "".join(text.split())
    assert all(part.strip() and len(part.encode("utf-16-le")) <= limit * 2 for part in parts)


@pytest.mark.parametrize("text", ["", "あ" * 45])
def test_buttons_past_the_limit_follow_in_further_messages(text):
    buttons = tuple(Button(str(number), "x") for number in range(7))
    parts = split_reply(Reply(text, buttons), Limits(30, 10, 3, 1, 1))
    assert tuple(button for part in parts for button in part.buttons) == buttons
    assert all(0 < len(p.text) <= 10 and len(p.buttons) <= 3 for p in parts if p.buttons)
    assert sum(part.text.count("あ") for part in parts) == len(text)
