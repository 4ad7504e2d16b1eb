import pytest

from bot import enrolment
from bot.mailbox.tables import chat_inbox
from incidents.commands.users import change_user, revoke_user
from incidents.errors import Forbidden, NotFound
from incidents.terms import Channel
from tests.support.messengers import picture, rows, tables_holding
from tests.support.telegram_rig import GROUP, SATO, STRANGER

WRONG = "AAAA-BBBB-CCCC-DDDD"


@pytest.fixture
def code(world):
    return world.do("iwate-admin", enrolment.invite, "morioka").code


def holder(world, account):
    with world.db.read() as tx:
        user = tx.directory.user_on(Channel.TELEGRAM, str(account))
    return user and user.id


def widened(code):
    return "".join("ー" if c == "-" else chr(ord(c) + 0xFEE0) for c in code.lower())


@pytest.mark.parametrize("typed", [str, widened, "/start {}".format, "招待コード：{}\n".format])
def test_a_code_links_one_account_once(world, bot, code, typed):
    assert not tables_holding(world.db, code.replace("-", "")) | tables_holding(world.db, code)
    bot.push(bot.say(STRANGER, typed(code)))
    bot.say(STRANGER, code)
    bot.say(STRANGER, "火災")
    bot.say(998, code)
    bot.settle()
    welcome, again, answer = bot.texts(STRANGER)
    assert "盛岡市のmoriokaさんとして登録しました" in welcome
    assert ("登録済み" in again, answer) == (True, "morioka: 火災")
    assert (holder(world, STRANGER), holder(world, 998)) == ("morioka", None)


@pytest.mark.parametrize("since", ["expired", "replaced", "revoked and restored"])
def test_a_dead_code_is_refused_like_one_that_never_was(world, bot, code, clock, since):
    if since == "expired":
        clock.advance(hours=72)
    elif since == "replaced":
        world.do("iwate-admin", enrolment.invite, "morioka")
    else:
        world.do("iwate-admin", revoke_user, "morioka")
        world.do("iwate-admin", change_user, "morioka")
    bot.say(STRANGER, code)
    bot.say(998, WRONG)
    bot.settle()
    assert holder(world, STRANGER) is None
    assert bot.texts(STRANGER) == bot.texts(998) != []


def test_five_wrong_codes_lock_an_account_for_an_hour(world, bot, code, clock):
    for attempt in [WRONG] * 8 + [code]:
        bot.say(STRANGER, attempt)
    bot.settle()
    assert holder(world, STRANGER) is None
    assert ["1時間" in text for text in bot.texts(STRANGER)] == [False] * 4 + [True]
    clock.advance(minutes=61)
    bot.say(STRANGER, code)
    bot.settle()
    assert holder(world, STRANGER) == "morioka"


def test_many_strangers_together_are_limited_too(world, bot, code, monkeypatch):
    monkeypatch.setattr(enrolment, "ALL_WRONG_CODES_AN_HOUR", 3)
    monkeypatch.setattr(enrolment, "STRANGERS_AN_HOUR", 2)
    for account in range(900, 910):
        bot.say(account, WRONG)
        bot.say(account, "こんにちは")
    bot.say(STRANGER, code)
    bot.say(SATO, "火災")
    bot.settle()
    assert (holder(world, STRANGER), bot.texts(SATO)) == (None, ["sato: 火災"])
    assert len(rows(world.db, chat_inbox)) == 3 + 2 + 1


def test_a_stranger_is_told_once_how_to_join_and_nothing_of_theirs_is_kept(world, bot, echo, code):
    bot.say(STRANGER, "見知らぬ文章")
    bot.say(STRANGER, photo=bot.photo(picture()), caption="見知らぬ写真")
    bot.press(STRANGER, "show|1")
    bot.say(STRANGER, f"/sokuho {code}", chat=GROUP)
    bot.settle()
    assert ["招待コード" in sent.text for sent in bot.sent] == [True]
    assert (echo.heard, holder(world, STRANGER)) == ([], None)
    assert len(rows(world.db, chat_inbox)) == 1
    assert not tables_holding(world.db, "見知らぬ")
    assert "getFile" not in bot.calls


def test_only_a_users_own_administrator_may_invite_them(world):
    with pytest.raises(Forbidden):
        world.do("sato", enrolment.invite, "suzuki")
    with pytest.raises(NotFound):
        world.do("iwate-admin", enrolment.invite, "sendai")


def test_the_command_prints_the_code_alone(world, cli):
    done = cli("invite", "sato", "--hours", "2")
    assert enrolment.is_only_a_code(done.stdout)
    assert "1回限り" in done.stderr
    assert "登録されていません" in cli("invite", "nobody").stderr
    assert "1〜720時間" in cli("invite", "sato", "--hours", "0").stderr
