"""One process at a time works a messenger, so each chat has one order and each reply one sender."""

import asyncio
import contextlib
import logging
import os
import socket
from collections.abc import Callable, Coroutine
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from bot.mailbox.clerk import Clerk
from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections import leases
from projections.shift import Shift

log = logging.getLogger(__name__)

_STANDBY_SECONDS = 1
# Work stops a little before anybody else could take over.
_SAFE_SECONDS = leases.LEASE_TIME.total_seconds() - 2


async def on_duty(
    db: Database, name: str, shift: Shift, work: Callable[[], Coroutine[Any, Any, None]]
) -> None:
    """Run `work` whenever this process holds the lease, until the shift stops."""
    lease = _Lease(db, name, shift.worker)
    while not shift.stopping:
        if not (await lease.looks_free() and await lease.hold()):
            await shift.sleep(_STANDBY_SECONDS)
            continue
        working = asyncio.create_task(work())
        keeping = asyncio.create_task(lease.keep())
        try:
            await asyncio.wait([working, keeping], return_when=asyncio.FIRST_COMPLETED)
        finally:
            working.cancel()
            keeping.cancel()
            await asyncio.wait([working, keeping])
            await lease.release()
        for task in (working, keeping):
            if not task.cancelled():
                task.result()


class _Lease:
    def __init__(self, db: Database, name: str, worker: str) -> None:
        self._clerk, self._name = Clerk(db), name
        self._holder = f"{_this_machine()} {os.getpid()} {worker}"
        self._safe_until = 0.0

    async def looks_free(self) -> bool:
        """Standing by takes no write lock."""
        try:
            holder = await self._clerk.read(self._current_holder)
        except StorageError:
            return False
        return holder in (None, self._holder) or _has_died(holder)

    async def hold(self) -> bool:
        asked_at = asyncio.get_running_loop().time()
        try:
            held = await self._clerk.write(self._take)
        except StorageError as error:
            log.warning("the lease on %s could not be written: %s", self._name, error)
            return asked_at < self._safe_until
        self._safe_until = asked_at + _SAFE_SECONDS if held else 0
        return held

    async def keep(self) -> None:
        """Returns once the lease is lost, or can no longer be shown to be ours."""
        with contextlib.suppress(TimeoutError):
            while True:
                async with asyncio.timeout_at(self._safe_until):
                    await asyncio.sleep(leases.RENEW_EVERY_SECONDS)
                    if not await self.hold():
                        return

    async def release(self) -> None:
        self._safe_until = 0
        with contextlib.suppress(StorageError):
            await self._clerk.write(lambda tx: leases.release(tx, self._name, self._holder))

    def _take(self, tx: Transaction) -> bool:
        holder = self._current_holder(tx)
        if holder and _has_died(holder):
            leases.release(tx, self._name, holder)
        return leases.hold(tx, self._name, self._holder)

    def _current_holder(self, tx: Transaction) -> str | None:
        lease = leases.leases.c
        running = sa.select(lease.holder).where(lease.name == self._name, lease.expires_at > tx.now)
        holder: str | None = tx.execute(running).scalar()
        return holder


def _this_machine() -> str:
    """Names the set of processes whose ids this one can check; "-" where there is no telling."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{socket.gethostname()}/{boot}/{Path('/proc/self/ns/pid').readlink()}"
    except OSError:
        return "-"


def _has_died(holder: str | None) -> bool:
    """After a crash on this machine, officers need not wait for the lease to run out."""
    machine, _, rest = (holder or "").partition(" ")
    if machine == "-" or machine != _this_machine():
        return False
    try:
        os.kill(int(rest.partition(" ")[0]), 0)
    except ProcessLookupError:
        return True
    except PermissionError:
        pass
    return False
