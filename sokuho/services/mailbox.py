"""Prunes the chat mailbox."""

from bot.mailbox.clerk import Clerk
from bot.mailbox.pruning import prune
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho

_EVERY_SECONDS = 45


def service(sokuho: Sokuho) -> Service:
    async def run(shift: Shift) -> None:
        while not shift.stopping:
            await Clerk(sokuho.db).write(prune)
            await shift.sleep(_EVERY_SECONDS)

    return run
