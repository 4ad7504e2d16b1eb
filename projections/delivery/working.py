"""The two ways to run the delivery worker: for a whole shift, or until nothing is due."""

import asyncio
import logging
import math
import time

from incidents.errors import StorageError
from incidents.store.database import Database
from projections.delivery.config import MailConfig
from projections.delivery.dispatcher import Dispatcher
from projections.delivery.lanes import STALLED_AFTER_SECONDS
from projections.delivery.tally import Tally
from projections.due_timers import fire_due_timers
from projections.shift import Shift

log = logging.getLogger(__name__)

# Within the time that the supervisor allows for stopping.
_SHUTDOWN_SECONDS = 15
_STORAGE_PAUSE_SECONDS = 1
_MOST_STORAGE_FAILURES = 3


async def deliver_all_shift(db: Database, config: MailConfig, shift: Shift) -> None:
    dispatcher = Dispatcher(db, config, shift)
    try:
        while not shift.stopping:
            try:
                await dispatcher.go_round()
            except StorageError as error:
                log.warning("deliveries must wait: %s", error)
                await shift.sleep(_STORAGE_PAUSE_SECONDS)
            await dispatcher.pause()
    finally:
        await dispatcher.close(_SHUTDOWN_SECONDS if shift.stopping else 0)


async def deliver_until_idle(db: Database, config: MailConfig, seconds: float | None) -> Tally:
    """What fails now is not retried in this run, so it ends even while the server is down."""
    dispatcher = Dispatcher(db, config, Shift(), retries_until=db.clock())
    end = math.inf if seconds is None else time.monotonic() + seconds
    failures = 0
    try:
        while time.monotonic() < end:
            try:
                if not await _step(db, dispatcher):
                    break
                failures = 0
            except StorageError:
                if (failures := failures + 1) >= _MOST_STORAGE_FAILURES:
                    raise
                await asyncio.sleep(_STORAGE_PAUSE_SECONDS)
            if not dispatcher.idle:
                await dispatcher.pause(max(end - time.monotonic(), 0))
    finally:
        await dispatcher.close(0)
    return dispatcher.tally


async def _step(db: Database, dispatcher: Dispatcher) -> bool:
    """False once nothing is left to do."""
    await dispatcher.go_round()
    # Mail gets its try before anyone is told that it is late, unless the server hangs.
    if dispatcher.idle or time.monotonic() - dispatcher.moved_at > STALLED_AFTER_SECONDS:
        fired = await asyncio.to_thread(fire_due_timers, db)
        dispatcher.tally.timers += fired
        return bool(fired) or not dispatcher.idle
    return True
