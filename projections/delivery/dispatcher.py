"""The delivery worker's loop: claim what is due, send it, record how it went."""

import asyncio
import contextlib
import logging
import time
from datetime import datetime
from functools import partial

from incidents.errors import StorageError
from incidents.store.database import Database
from projections.delivery.claims import Job, Key
from projections.delivery.config import MailConfig
from projections.delivery.courier import Courier
from projections.delivery.lanes import Lanes
from projections.delivery.ledger import Ledger
from projections.delivery.progress import Progress
from projections.delivery.tally import Tally
from projections.leases import RENEW_EVERY_SECONDS
from projections.shift import Shift

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.5
_GATHER_SECONDS = 0.2
_LAST_TRIES = 3
_FORGET_FORMS_AFTER_SECONDS = 60


class Dispatcher:
    """Call `go_round` and `pause` in turn, and `close` at the end."""

    def __init__(
        self, db: Database, config: MailConfig, shift: Shift, retries_until: datetime | None = None
    ) -> None:
        self.tally = Tally()
        self.moved_at = time.monotonic()
        """When an attempt last began or ended."""
        self._shift = shift
        self._ledger = Ledger(db, retries_until)
        self._courier = Courier(db, config, self._ledger.worker)
        self._lanes = Lanes()
        self._tasks: set[asyncio.Task[None]] = set()
        self._finished: dict[Key, Progress] = {}
        self._running_low = asyncio.Event()
        self._renewed_at = 0.0

    @property
    def idle(self) -> bool:
        return self._lanes.empty and not self._finished

    async def go_round(self, *, claiming: bool = True) -> None:
        """After a `StorageError` the outcomes are still here, and the next round records them."""
        finished, busy = dict(self._finished), self._lanes.busy
        choose = self._lanes.chooser() if claiming else None
        began = time.monotonic()
        must_write = finished or (busy and began - self._renewed_at > RENEW_EVERY_SECONDS)
        if not (must_write or (choose and await asyncio.to_thread(self._ledger.has_work, choose))):
            return
        done = await asyncio.to_thread(self._ledger.settle, finished, busy, choose)
        self._renewed_at = began
        for key in finished:
            del self._finished[key]
        for results in done.recorded:
            self.tally.count(results)
        self.tally.set_aside += len(done.set_aside)
        self._lanes.add(done.claimed)
        self._start()

    async def pause(self, at_most: float = _POLL_SECONDS) -> None:
        """Wait for news; then, while mail is flowing, let outcomes gather into one transaction."""
        await self._shift.rest(min(at_most, _POLL_SECONDS))
        if self._lanes.empty:
            await self._courier.rest()
            if time.monotonic() - self.moved_at > _FORGET_FORMS_AFTER_SECONDS:
                self._courier.forget_forms()
            return
        self._running_low.clear()
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(min(at_most, _GATHER_SECONDS)):
                await self._running_low.wait()

    async def close(self, grace: float) -> None:
        """Give sends under way this long to finish, hand back the rest, and record everything."""
        self._finished |= {job.key: Progress() for job in self._lanes.waiting}
        self._lanes.waiting = []
        give_up = time.monotonic() + grace
        try:
            while self._tasks and (left := give_up - time.monotonic()) > 0:
                with contextlib.suppress(StorageError):
                    await self.go_round(claiming=False)
                if self._tasks:
                    await asyncio.wait(self._tasks, timeout=min(left, _POLL_SECONDS))
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.gather(*self._tasks, return_exceptions=True)
            await self._record_the_rest()
            await self._courier.close()

    async def _record_the_rest(self) -> None:
        for _ in range(_LAST_TRIES):
            try:
                await self.go_round(claiming=False)
                return
            except StorageError:
                await asyncio.sleep(_POLL_SECONDS)
        log.error("%d outcomes were not recorded, and will count as unknown", len(self._finished))

    def _start(self) -> None:
        for job in self._lanes.start():
            progress = Progress()
            task = asyncio.create_task(self._courier.carry(job.key, progress))
            task.add_done_callback(partial(self._finish, job, progress))
            self._tasks.add(task)
            self.moved_at = time.monotonic()

    def _finish(self, job: Job, progress: Progress, task: asyncio.Task[None]) -> None:
        self._tasks.remove(task)
        self._lanes.finish(job)
        self._finished[job.key] = progress
        self.moved_at = time.monotonic()
        self._start()
        if self._lanes.empty:
            self._running_low.set()
        self._shift.wake()
