import pytest

from incidents.terms import Mode
from tests.bot.conversation.terminal_driver import TerminalDriver


@pytest.fixture
def chat(world):
    return TerminalDriver(world, mail_configured=True)


@pytest.fixture
def drill_chat(world):
    return TerminalDriver(world, mail_configured=True, mode=Mode.DRILL)
