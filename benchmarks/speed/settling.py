"""Knowing when a running Sokuho has nothing left to send."""

import sqlalchemy as sa

from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import wait_until
from projections.models.outbox import outbox


def wait_until_all_is_sent(site: Installation) -> None:
    """Once every outcome is on record, no further mail can come, not even a repeat."""
    with site.open() as sokuho:

        def outbox_is_empty() -> bool:
            with sokuho.db.read() as tx:
                return tx.execute(sa.select(outbox).limit(1)).first() is None

        wait_until(outbox_is_empty, "every delivery is recorded")
