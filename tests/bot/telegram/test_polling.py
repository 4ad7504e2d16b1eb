import itertools
import time

from incidents.errors import StorageError
from tests.support.messengers import until, working
from tests.support.telegram import TOKEN, refusal
from tests.support.telegram_rig import SATO, SUZUKI


def test_a_repeated_update_is_handled_once(bot):
    update = bot.say(SATO, "火災")
    bot.settle()
    bot.push(update, update)
    bot.say(SATO, "送信")
    bot.settle()
    assert bot.texts(SATO) == ["sato: 火災", "sato: 送信"]


def test_an_update_with_a_lower_id_is_not_confirmed_unseen(bot):
    polls = []
    bot.interfere = lambda method, fields: polls.append(fields) if method == "getUpdates" else None
    bot.say(SATO, "一")
    bot.settle()
    until(lambda: "offset" not in polls[-1])
    bot.update_ids = itertools.count(5)
    bot.say(SATO, "二")
    bot.settle()
    assert bot.texts(SATO) == ["sato: 一", "sato: 二"]


def test_an_update_is_not_confirmed_while_it_cannot_be_stored(bot, monkeypatch):
    from bot.telegram import polling

    tries, receive = [], polling.receive

    def failing_twice(*args):
        tries.append(len(bot.pending))
        if len(tries) <= 2:
            raise StorageError("disk full")
        return receive(*args)

    monkeypatch.setattr(polling, "receive", failing_twice)
    bot.say(SATO, "火災")
    bot.settle()
    assert tries[:3] == [1, 1, 1]
    assert bot.texts(SATO) == ["sato: 火災"]


def test_an_odd_update_does_not_spoil_its_batch(bot):
    bot.push(
        bot.update(message={"from": {"id": "x"}, "chat": None}),
        bot.update(message=bot.message(SATO, 7)),
        bot.update(something_new={}),
        bot.update(message=bot.message(SATO, "a\x00b\ud800", unheard_of={"type": "new"})),
    )
    bot.settle()
    assert bot.texts(SATO) == ["sato: a\ufffdb?"]


def test_a_server_that_answers_at_once_is_not_polled_in_a_spin(world, api, echo):
    api.holds_polls, started = False, time.monotonic()
    with working(world.db, echo, **api.settings):
        until(lambda: api.calls.count("getUpdates") >= 10)
    assert api.calls.count("getUpdates") <= 1 + (time.monotonic() - started) * 25


def test_only_polling_and_sending_need_to_work(bot):
    needed = ("getUpdates", "sendMessage")
    bot.interfere = lambda method, _: None if method in needed else refusal(404, "Not Found")
    bot.press(SATO, "show|1")
    bot.say(SATO, "@example_sokuho_bot 火災")
    bot.settle()
    assert bot.texts(SATO) == ["sato: show|1", "sato: 火災"]


def test_a_webhook_left_over_is_removed_so_that_polling_works(world, api, echo):
    api.webhook = {"url": "https://example.org/old"}
    api.say(SATO, "火災")
    with working(world.db, echo, **api.settings):
        api.settle()
    assert (api.webhook, api.texts(SATO)) == (None, ["sato: 火災"])


def test_failures_are_logged_without_the_token(world, api, echo, caplog):
    failures = [refusal(502, f"Bad Gateway for /bot{TOKEN}/"), (502, TOKEN.encode(), {})]
    api.interfere = lambda *_: failures.pop() if failures else None
    api.say(SATO, "火災")
    with working(world.db, echo, **api.settings):
        api.settle()
    assert "Bad Gateway" in caplog.text
    assert TOKEN.partition(":")[2] not in caplog.text


def test_two_workers_answer_once_and_the_second_takes_over(world, api, echo):
    first = working(world.db, echo, **api.settings)
    first.__enter__()
    until(lambda: api.calls)
    with working(world.db, echo, **api.settings):
        for number in range(5):
            api.say(SATO, str(number))
        api.settle()
        first.__exit__(None, None, None)
        api.say(SUZUKI, "後")
        api.settle()
    assert api.texts(SATO) == [f"sato: {number}" for number in range(5)]
    assert api.texts(SUZUKI) == ["suzuki: 後"]
