"""How much of each fault a night has, and in which order."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from random import Random

from benchmarks.faults.night import Night
from benchmarks.faults.storage import FailingPostgres

Outage = Callable[[], AbstractContextManager[None]]


@dataclass(frozen=True)
class Plan:
    """For each database."""

    officers: int
    kills: int
    smtp_down: tuple[tuple[int, float], ...]
    """The kills during each outage, and the seconds that it lasts at least."""
    smtp_slow: tuple[tuple[int, float], ...]
    database_outages: int
    """Of each kind. Every second one includes a kill."""
    cuts: int
    forms_read: int
    fuzz_scale: int
    most_seconds: float


SHORT = Plan(
    officers=8,
    kills=8,
    smtp_down=((1, 2),),
    smtp_slow=((1, 1),),
    database_outages=1,
    cuts=3,
    forms_read=5,
    fuzz_scale=1,
    most_seconds=900,
)
# The long outage outlasts the two minutes before a fallback; the long delay outlasts a claim.
FULL = Plan(
    officers=12,
    kills=100,
    smtp_down=((2, 5), (35, 130)),
    smtp_slow=((6, 2), (0, 25)),
    database_outages=2,
    cuts=20,
    forms_read=50,
    fuzz_scale=10,
    most_seconds=3600,
)


def inject(
    night: Night, plan: Plan, dice: Random, disk_full: Outage, postgres: FailingPostgres | None
) -> None:
    def lose_database(name: str, outage: Outage, kills: int) -> None:
        night.without_database(name, outage(), kills)

    outages = {"disk full": disk_full}
    faults = [partial(night.smtp_down, *one) for one in plan.smtp_down]
    faults += [partial(night.smtp_slow, *one) for one in plan.smtp_slow]
    left = plan.kills - sum(kills for kills, _ in (*plan.smtp_down, *plan.smtp_slow))
    # First, so that the dead processes' claims run out while the other faults go on.
    night.kill_all_in_mid_send()
    left -= len(night.fleet.lives)
    if postgres:
        outages |= {"PostgreSQL stopped": postgres.stopped, "PostgreSQL crashed": postgres.crashed}
        faults.append(partial(night.cut_connections, postgres.cut_connections, plan.cuts))
    for name, outage in outages.items():
        for turn in range(plan.database_outages):
            faults.append(partial(lose_database, name, outage, turn % 2))
            left -= turn % 2
    dice.shuffle(faults)
    for done, fault in enumerate(faults):
        night.kills(share := left // (len(faults) - done))
        left -= share
        fault()
