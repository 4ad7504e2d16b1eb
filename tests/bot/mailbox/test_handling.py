import pytest
import sqlalchemy as sa

from bot.mailbox import arrivals, handling, receiving, transcript
from bot.mailbox.letter import Letter
from bot.mailbox.pruning import prune
from bot.mailbox.receiving import receive
from bot.mailbox.tables import chat_inbox
from bot.messages import Reply
from incidents.commands.opening import open_incident
from incidents.commands.users import revoke_user
from incidents.terms import Channel, Mode
from projections.models.incidents import incident_list
from tests.support.messengers import link, rows, tables_holding, until, working
from tests.support.telegram_rig import GROUP, SATO, SUZUKI


def store(db, *texts, account=SATO):
    letters = [Letter(text, str(account), str(account), text=text) for text in texts]
    return receive(db, Channel.TELEGRAM, letters)


def opening_an_incident(then):
    def respond(tx, user):
        open_incident(tx, user.via(Channel.TELEGRAM), Mode.LIVE)
        tx.flush()
        then(tx)
        return [Reply("開始")]

    return respond


def test_each_chat_is_answered_in_its_own_order(bot):
    for number in range(15):
        bot.say(SATO, str(number))
        bot.say(SUZUKI, str(number))
    bot.settle()
    assert bot.texts(SATO) == [f"sato: {number}" for number in range(15)]
    assert bot.texts(SUZUKI) == [f"suzuki: {number}" for number in range(15)]


def test_a_message_that_keeps_failing_is_set_aside_with_an_apology(world, bot, echo, caplog):
    def fault(tx):
        raise ValueError("".join(["秘密", "の内容"]))

    echo.special["毒"] = opening_an_incident(then=fault)
    for account, text in ((SATO, "毒"), (SATO, "次"), (SUZUKI, "別")):
        bot.say(account, text)
    bot.settle()
    apology, following = bot.texts(SATO)
    assert "「毒」を処理できませんでした" in apology
    assert (following, bot.texts(SUZUKI)) == ("sato: 次", ["suzuki: 別"])
    assert not rows(world.db, incident_list)
    with world.db.read() as tx:
        assert [line.reply.text for line in transcript.lines_after(tx, "sato")] == ["毒"]
    assert "ValueError" in caplog.text
    assert "秘密の内容" not in caplog.text


def test_a_message_that_cannot_be_taken_in_does_not_block_its_batch(bot, monkeypatch):
    pack = receiving.pack
    monkeypatch.setattr(receiving, "pack", lambda one: 1 / 0 if one.text == "毒" else pack(one))
    bot.push(*(bot.update(message=bot.message(SATO, text)) for text in "前毒後"))
    bot.settle()
    assert [text for text in bot.texts(SATO) if "毒" not in text] == ["sato: 前", "sato: 後"]
    assert sum("「毒」を処理できませんでした" in text for text in bot.texts(SATO)) == 1


def test_an_answer_in_a_group_names_its_officer_after_the_drill_mark(bot, echo):
    echo.answers("送信", Reply("【訓練】第1報を受け付けました。"))
    bot.say(SATO, "/sokuho 送信", chat=GROUP)
    bot.settle()
    assert bot.texts(GROUP) == ["【訓練】satoさん\n第1報を受け付けました。"]


def test_a_failing_database_is_waited_for_and_holds_up_no_other_chat(world, bot, echo, monkeypatch):
    monkeypatch.setattr(handling, "_LONGEST_PAUSE_SECONDS", 0.01)
    broken = [True]
    echo.special["火災"] = opening_an_incident(
        then=lambda tx: broken and tx.execute(sa.text("SELECT * FROM no_such_table"))
    )
    for account, text in ((SATO, "火災"), (SATO, "送信"), (SUZUKI, "別")):
        bot.say(account, text)
    until(lambda: bot.texts(SATO) and bot.texts(SUZUKI))
    broken.clear()
    bot.settle()
    warning, *answers = bot.texts(SATO)
    assert "再試行しています" in warning
    assert answers == ["開始", "sato: 送信"]
    assert len(rows(world.db, incident_list)) == 1


def test_raw_text_leaves_the_inbox_once_handled_and_old_rows_are_pruned(world, api, echo, clock):
    store(world.db, "k")
    api.say(SATO, "生の文章")
    with working(world.db, echo, **api.settings):
        api.settle()
    assert not tables_holding(world.db, "生の文章")
    store(world.db, "not yet handled")
    clock.advance(days=6)
    with world.db.write() as tx:
        prune(tx)
    assert [row.key for row in rows(world.db, chat_inbox)] == ["not yet handled"]


@pytest.mark.parametrize("new_holder", [None, "morioka"])
def test_a_message_stored_before_a_revocation_is_not_acted_on(world, api, echo, new_holder):
    store(world.db, "送信")
    world.do("fdma-admin", revoke_user, "sato")
    link(world.db, Channel.TELEGRAM, {new_holder: SATO} if new_holder else {})
    with working(world.db, echo, **api.settings):
        api.settle()
    assert (echo.heard, api.sent) == ([], [])


def test_past_the_rate_limit_a_user_is_told_once(world, api, echo, clock, monkeypatch):
    monkeypatch.setattr(arrivals, "MESSAGES_A_MINUTE", 3)
    assert store(world.db, *"abcdef") == 3
    assert store(world.db, "x", account=SUZUKI) == 1
    clock.advance(seconds=61)
    assert store(world.db, "g") == 1
    with working(world.db, echo, **api.settings):
        api.settle()
    assert api.texts(SATO) == [arrivals.TOO_FAST, *(f"sato: {text}" for text in "abcg")]
