"""Polls JMA's feeds, in one process at a time."""

import asyncio

from bot.mailbox.duty import on_duty
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho


def service(sokuho: Sokuho) -> Service | None:
    if not sokuho.settings.jma_url:
        return None
    from intake.jma.polling import POLL_SECONDS, Poller
    from intake.jma.site import Site, checked_base

    base = checked_base(sokuho.settings.jma_url)

    async def run(shift: Shift) -> None:
        async def poll() -> None:
            site = Site(base)
            poller = Poller(sokuho.db, site, shift.beat)
            stopped = asyncio.create_task(shift.stopped())
            try:
                while not shift.stopping:
                    await _unless(stopped, asyncio.create_task(poller.poll()))
                    await shift.sleep(POLL_SECONDS)
            finally:
                stopped.cancel()
                await site.close()

        await on_duty(sokuho.db, "jma", shift, poll)

    return run


async def _unless(stopped: asyncio.Task[None], work: asyncio.Task[None]) -> None:
    """Stopping does not wait for a slow download: the backlog keeps it for next time."""
    try:
        await asyncio.wait([stopped, work], return_when=asyncio.FIRST_COMPLETED)
    finally:
        work.cancel()
        await asyncio.wait([work])
    if not work.cancelled():
        work.result()
