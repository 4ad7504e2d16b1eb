"""Runs the configured workers side by side, and restarts any that fails."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from incidents.discovery import import_modules
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho

log = logging.getLogger(__name__)

STUCK_AFTER_SECONDS = 90
_SHUTDOWN_SECONDS = 20
_RESTART_SECONDS = 2


class Supervisor:
    def __init__(self, sokuho: Sokuho) -> None:
        self._db = sokuho.db
        self._services: dict[str, Service] = {
            module.__name__.rpartition(".")[2]: service
            for module in import_modules("sokuho.services")
            if (service := module.service(sokuho))
        }
        self._shifts = {name: Shift() for name in self._services}

    def stuck(self) -> list[str]:
        """The workers that have stopped going round."""
        now = time.monotonic()
        return [
            n for n, shift in self._shifts.items() if now - shift.last_beat > STUCK_AFTER_SECONDS
        ]

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """On leaving, workers finish what they are doing before they stop."""
        loop = asyncio.get_running_loop()

        def wake_soon() -> None:
            loop.call_soon_threadsafe(self._wake)

        self._db.after_commit.append(wake_soon)
        tasks = [asyncio.create_task(self._keep_running(name)) for name in self._services]
        try:
            yield
        finally:
            self._db.after_commit.remove(wake_soon)
            for shift in self._shifts.values():
                shift.stop()
            _, slow = await asyncio.wait(tasks, timeout=_SHUTDOWN_SECONDS)
            for task in slow:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    def _wake(self) -> None:
        for shift in self._shifts.values():
            shift.wake()

    async def _keep_running(self, name: str) -> None:
        shift = self._shifts[name]
        while not shift.stopping:
            try:
                await self._services[name](shift)
            except Exception:
                log.exception("worker %s failed and will restart", name)
            await asyncio.sleep(0 if shift.stopping else _RESTART_SECONDS)
