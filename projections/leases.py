"""Leases: one process at a time does a job, and another takes over when it dies."""

from datetime import timedelta

import sqlalchemy as sa

from incidents.store.schema import Moment, metadata
from incidents.store.transaction import Transaction

LEASE_TIME = timedelta(seconds=20)
RENEW_EVERY_SECONDS = 5

leases = sa.Table(
    "leases",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("holder", sa.Text, nullable=False),
    sa.Column("expires_at", Moment, nullable=False),
)


def hold(tx: Transaction, name: str, holder: str) -> bool:
    """Take or renew a lease. False while somebody else holds it."""
    current = tx.execute(sa.select(leases).where(leases.c.name == name)).first()
    if current and current.holder != holder and current.expires_at > tx.now:
        return False
    write = leases.update().where(leases.c.name == name) if current else leases.insert()
    tx.execute(write.values(name=name, holder=holder, expires_at=tx.now + LEASE_TIME))
    return True


def release(tx: Transaction, name: str, holder: str) -> None:
    tx.execute(leases.delete().where(leases.c.name == name, leases.c.holder == holder))
