import pytest

from bot.mailbox.pacing import Pace
from incidents.terms import Channel
from tests.bot.conversation_suite import ConversationSuite, EditingSuite
from tests.support.messenger_drivers import ACCOUNTS, TelegramDriver
from tests.support.messengers import link, working


class TestOnTelegram(ConversationSuite, EditingSuite):
    @pytest.fixture
    def driver(self, world, api, monkeypatch):
        monkeypatch.setattr(Pace, "take_turn", lambda *_: 0)
        link(world.db, Channel.TELEGRAM, ACCOUNTS)
        with working(world.db, **api.settings):
            yield TelegramDriver(api)
