"""What a long-running worker is given: when to stop, how to rest, and a pulse for readiness."""

import asyncio
import contextlib
import secrets
import time
from collections.abc import Awaitable, Callable


class Shift:
    def __init__(self) -> None:
        self.worker = secrets.token_hex(8)
        """This worker's name on leases and claims."""
        self.last_beat = time.monotonic()
        self._stop = asyncio.Event()
        self._news = asyncio.Event()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        self._stop.set()
        self._news.set()

    def wake(self) -> None:
        """End the current or next `rest`. Call it from the event loop's thread."""
        self._news.set()

    def beat(self) -> None:
        """Say that the worker is going round. `rest` and `sleep` do so too."""
        self.last_beat = time.monotonic()

    async def rest(self, seconds: float) -> None:
        """Wait until this process commits something, or at most this long."""
        await self._wait(self._news, seconds)
        if not self.stopping:
            self._news.clear()

    async def sleep(self, seconds: float) -> None:
        """Wait this long, unless told to stop."""
        await self._wait(self._stop, seconds)

    async def stopped(self) -> None:
        await self._stop.wait()

    async def _wait(self, event: asyncio.Event, seconds: float) -> None:
        self.beat()
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await event.wait()
        self.beat()


Service = Callable[[Shift], Awaitable[None]]
"""Runs until `shift.stopping`, beating at least once a minute. It is restarted if it raises."""
