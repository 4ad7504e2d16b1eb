"""The real web application on a loopback port, in this process, so it shares the fake clock."""

import asyncio
import socket
import threading
from contextlib import ExitStack
from datetime import timedelta
from html.parser import HTMLParser

import httpx
import pytest
import uvicorn

from sokuho.web_app import build_web_app
from web.access import tokens
from web.cookies import SESSION
from web.csrf import HEADER, csrf_token


class _PromptServer(uvicorn.Server):
    """uvicorn sleeps for up to 0.2 seconds as it stops, which is longer than most tests take."""

    def __init__(self, app):
        options = {"log_config": None, "access_log": False, "ws": "none", "lifespan": "off"}
        super().__init__(uvicorn.Config(app, **options))
        self.stop = threading.Event()

    async def main_loop(self):
        await self.on_tick(0)
        await asyncio.to_thread(self.stop.wait)

    async def shutdown(self, sockets=None):
        for server in self.servers:
            server.close()
        while True:
            await asyncio.sleep(0.002)
            for connection in list(self.server_state.connections):
                connection.shutdown()
            if not (self.server_state.connections or self.server_state.tasks):
                return


class Console(ExitStack):
    def __init__(self, sokuho):
        super().__init__()
        self.db, self.app = sokuho.db, build_web_app(sokuho)
        listener = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        server = _PromptServer(self.app)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        self.callback(thread.join)
        self.callback(server.stop.set)

    def secret(self, user_id, kind=tokens.TokenKind.SESSION):
        with self.db.write() as tx:
            return tokens.issue(tx, user_id, kind, timedelta(days=365))

    def anonymous(self, **headers):
        """An httpx client. It does not follow redirects unless asked to."""
        options = {"trust_env": False, "verify": False, "timeout": 60}
        return self.enter_context(httpx.Client(base_url=self.url, headers=headers, **options))

    def client(self, user_id, *, csrf=True):
        """Signed in by cookie, and sending the CSRF token with every request."""
        secret = self.secret(user_id)
        client = self.anonymous(**({HEADER: csrf_token(secret)} if csrf else {}))
        client.cookies.set(SESSION, secret, domain="127.0.0.1")
        return client

    def api(self, user_id):
        return self.anonymous(authorization=f"Bearer {self.secret(user_id, tokens.TokenKind.API)}")


@pytest.fixture
def console(world):
    with Console(world.sokuho) as running:
        yield running


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.words = []

    def handle_data(self, data):
        self.words += data.split()


def text_of(response):
    """A page's words as a person reads them, with single spaces between them."""
    reader = _Reader()
    reader.feed(response.text)
    return " ".join(reader.words)
