"""Reading a prefecture's totals or roll calls as a user, with the view put on record."""

from collections.abc import Iterator
from contextlib import contextmanager

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.store.transaction import Transaction
from projections.access_logging import log_access
from sokuho.wiring import open_sokuho


@contextmanager
def viewing(
    user: str, detail: str, what: Viewed = Viewed.TOTALS
) -> Iterator[tuple[Transaction, Actor]]:
    with open_sokuho() as sokuho:
        actor = sokuho.actor(user)
        with sokuho.db.read() as tx:
            yield tx, actor
        log_access(sokuho.db, actor, what, detail=detail)
