"""Runs the configured workers side by side, and restarts any that fails."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

from incidents.discovery import import_modules
from incidents.errors import StorageError
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho

log = logging.getLogger(__name__)

STUCK_AFTER_SECONDS = 90
FAILING_AFTER_FAILURES = 3
_RECOVERED_AFTER_SECONDS = 10
_FORGIVEN_AFTER_SECONDS = 120
_SHUTDOWN_SECONDS = 20
_RESTART_SECONDS = 2


@dataclass
class Worker:
    name: str
    service: Service
    shift: Shift = field(default_factory=Shift)
    failures: int = 0
    _in_a_row: int = 0
    _failed_at: float = 0

    @property
    def silent_for(self) -> float:
        return time.monotonic() - self.shift.last_beat

    @property
    def stuck(self) -> bool:
        return self.silent_for > STUCK_AFTER_SECONDS

    @property
    def failing(self) -> bool:
        lately = time.monotonic() - self._failed_at < _RESTART_SECONDS + _RECOVERED_AFTER_SECONDS
        return lately and self._in_a_row >= FAILING_AFTER_FAILURES

    async def keep_running(self) -> None:
        while not self.shift.stopping:
            try:
                await self.service(self.shift)
            except StorageError as error:
                log.warning("worker %s waits for the database: %s", self.name, error)
            except Exception:
                log.exception("worker %s failed and will restart", self.name)
            if not self.shift.stopping:
                self._note_failure()
                await self.shift.sleep(_RESTART_SECONDS)

    def _note_failure(self) -> None:
        now = time.monotonic()
        self._in_a_row = 1 + (
            self._in_a_row if now - self._failed_at < _FORGIVEN_AFTER_SECONDS else 0
        )
        self._failed_at = now
        self.failures += 1


class Supervisor:
    def __init__(self, sokuho: Sokuho, services: Mapping[str, Service] | None = None) -> None:
        """With no `services`, all that the settings turn on. A wrong setting is raised here."""
        self._db = sokuho.db
        chosen = _configured(sokuho) if services is None else services
        self.workers = [Worker(name, service) for name, service in chosen.items()]

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """On leaving, workers finish what they are doing before they stop."""
        loop = asyncio.get_running_loop()

        def wake_soon() -> None:
            loop.call_soon_threadsafe(self._wake)

        self._db.after_commit.append(wake_soon)
        tasks = {asyncio.create_task(w.keep_running()): w.name for w in self.workers}
        log.info("workers started: %s", ", ".join(tasks.values()))
        try:
            yield
        finally:
            self._db.after_commit.remove(wake_soon)
            for worker in self.workers:
                worker.shift.stop()
            _, slow = await asyncio.wait(tasks, timeout=_SHUTDOWN_SECONDS)
            for task in slow:
                log.warning("worker %s did not finish in time and is cut short", tasks[task])
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            log.info("workers stopped")

    def _wake(self) -> None:
        for worker in self.workers:
            worker.shift.wake()


def _configured(sokuho: Sokuho) -> dict[str, Service]:
    return {
        module.__name__.rpartition(".")[2]: service
        for module in import_modules("sokuho.services")
        if (service := module.service(sokuho))
    }
