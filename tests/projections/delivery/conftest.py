import pytest

from sokuho.mailing import work_until_idle
from tests.support.smtp import MailServer


@pytest.fixture
def server():
    with MailServer() as started:
        yield started


@pytest.fixture
def deliver(sokuho, server):
    """Does everything that is due, through `server`."""
    return lambda **settings: work_until_idle(server.serving(sokuho, **settings))
