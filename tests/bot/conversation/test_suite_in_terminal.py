import pytest

from tests.bot.conversation.terminal_driver import TerminalDriver
from tests.bot.conversation_suite import ConversationSuite, EditingSuite


class TestInTheTerminal(ConversationSuite, EditingSuite):
    @pytest.fixture
    def driver(self, world):
        return TerminalDriver(world, draws=True)
