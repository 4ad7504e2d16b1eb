"""Connections to the mail server, reused from one mail to the next."""

import asyncio
import contextlib
import socket
import time
from collections.abc import AsyncIterator

from aiosmtplib import SMTP, SMTPException

from projections.delivery.config import SmtpServer, is_address

# Servers limit connections, so more are opened only for a mail that these have kept waiting.
_USUAL_CONNECTIONS = 4
_PATIENCE_SECONDS = 0.5
_IDLE_SECONDS = 5
_QUIT_SECONDS = 1


async def connect(server: SmtpServer) -> SMTP:
    # The library would look the name up in the DNS, which can hang on a closed network.
    name = socket.gethostname()
    client = SMTP(
        hostname=server.host,
        port=server.port,
        username=server.username,
        password=server.password if server.username else None,
        local_hostname=name if is_address(f"a@{name}") else "localhost",
        timeout=server.timeout,
        use_tls=server.scheme == "smtps",
        start_tls=server.scheme == "smtp+starttls",
        tls_context=server.tls,
    )
    await client.connect()
    return client


async def hang_up(client: SMTP) -> None:
    try:
        with contextlib.suppress(SMTPException, OSError):
            # `client.quit` would leave a TLS shutdown running after the event loop has ended.
            await client.execute_command(b"QUIT", timeout=_QUIT_SECONDS)
    finally:
        drop(client)


def drop(client: SMTP) -> None:
    """Close at once, without waiting for a server that may have stopped reading."""
    if isinstance(client.transport, asyncio.WriteTransport):
        client.transport.abort()
    client.close()


class SmtpPool:
    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(_USUAL_CONNECTIONS)
        self._idle: list[tuple[SMTP, float]] = []

    @contextlib.asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait briefly for one of the usual connections, then go ahead in any case."""
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                in_turn: bool = await self._turns.acquire()
        except TimeoutError:
            in_turn = False
        try:
            yield
        finally:
            if in_turn:
                self._turns.release()

    def take(self) -> SMTP | None:
        return self._idle.pop()[0] if self._idle else None

    def give_back(self, client: SMTP) -> None:
        self._idle.append((client, time.monotonic()))

    async def close_idle(self, seconds: float = _IDLE_SECONDS) -> None:
        limit = time.monotonic() - seconds
        old = [client for client, since in self._idle if since <= limit]
        del self._idle[: len(old)]
        await asyncio.gather(*map(hang_up, old))
