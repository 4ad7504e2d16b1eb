import pytest

from bot.mailbox.pacing import Pace
from incidents.terms import Channel
from tests.bot.conversation_suite import ConversationSuite
from tests.support.messenger_drivers import ACCOUNTS, LineWorksDriver
from tests.support.messengers import link, working


class TestOnLineWorks(ConversationSuite):
    @pytest.fixture
    def driver(self, world, works, monkeypatch):
        monkeypatch.setattr(Pace, "take_turn", lambda *_: 0)
        link(world.db, Channel.LINE_WORKS, ACCOUNTS)
        with working(world.db, **works.settings):
            yield LineWorksDriver(works)
