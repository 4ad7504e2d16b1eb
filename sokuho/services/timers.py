"""Fires due timers, and brings lagging projections up to date."""

import asyncio
import logging
import time

from projections.catching_up import catch_up
from projections.due_timers import fire_due_timers
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho

log = logging.getLogger(__name__)

# After downtime, waiting mail gets its first try before anyone is told that it is late.
_HEAD_START_SECONDS = 3
_CATCH_UP_SECONDS = 30


def service(sokuho: Sokuho) -> Service:
    async def run(shift: Shift) -> None:
        await shift.sleep(_HEAD_START_SECONDS)
        caught_up = time.monotonic()
        while not shift.stopping:
            await asyncio.to_thread(fire_due_timers, sokuho.db)
            if time.monotonic() - caught_up > _CATCH_UP_SECONDS:
                await asyncio.to_thread(catch_up, sokuho.db)
                caught_up = time.monotonic()
            await shift.sleep(0.5)

    return run
