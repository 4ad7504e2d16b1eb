"""Fixtures for the Telegram worker, polling the stand-in and answering with an echo."""

import pytest

from bot.telegram import client
from incidents.terms import Channel
from tests.support.echo import Echo
from tests.support.messengers import is_idle, link, until, working
from tests.support.telegram import BotApi

SATO, SUZUKI, STRANGER, GROUP = 101, 102, 999, -500


@pytest.fixture
def echo():
    return Echo()


@pytest.fixture
def api(world, clock, monkeypatch):
    async def close_at_once(session):
        # aiogram waits a quarter of a second for TLS, which the stand-in does not use.
        if session._session:
            await session._session.close()

    monkeypatch.setattr(client.AiohttpSession, "close", close_at_once)
    link(world.db, Channel.TELEGRAM, {"sato": SATO, "suzuki": SUZUKI})
    with BotApi(clock) as api:
        api.settle = lambda: until(lambda: not api.pending and is_idle(world.db))
        yield api


@pytest.fixture
def bot(world, api, echo):
    with working(world.db, echo, **api.settings):
        yield api
