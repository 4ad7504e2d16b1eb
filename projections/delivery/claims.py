"""Claims: a delivery is marked as being sent, by whom and until when, before it is sent."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from incidents.store.schema import Moment, metadata
from incidents.store.transaction import Transaction
from projections.models.outbox import outbox

claims = sa.Table(
    "delivery_claims",
    metadata,
    sa.Column("incident", sa.Text, primary_key=True),
    sa.Column("delivery", sa.Integer, primary_key=True),
    # Empty when the claim has been set aside, because nothing can be recorded on its incident.
    sa.Column("worker", sa.Text, nullable=False),
    sa.Column("expires_at", Moment, nullable=False),
)

THIS_CLAIM = (claims.c.incident == sa.bindparam("of_incident")) & (
    claims.c.delivery == sa.bindparam("of_delivery")
)
_HELD = sa.select(claims.c.worker).where(THIS_CLAIM, claims.c.expires_at > sa.bindparam("now"))

_URGENCY = (outbox.c.priority, outbox.c.due_at, outbox.c.owed_at, outbox.c.delivery)
_DESTINATION = (outbox.c.desk, outbox.c.medium, outbox.c.mode)
_QUEUES = (
    sa.select(
        outbox.c.incident,
        *_DESTINATION,
        *_URGENCY,
        sa.func.row_number().over(partition_by=_DESTINATION, order_by=_URGENCY).label("place"),
    )
    .where(
        outbox.c.due_at <= sa.bindparam("now"),
        ~outbox.c.retrying | (outbox.c.due_at <= sa.bindparam("retries_until")),
        ~sa.exists().where(
            claims.c.incident == outbox.c.incident, claims.c.delivery == outbox.c.delivery
        ),
    )
    .subquery()
)
_DUE = (
    sa.select(*_QUEUES.c["incident", "delivery", "priority", "desk", "medium", "mode"])
    .where(_QUEUES.c.place <= sa.bindparam("each"))
    .order_by(*_QUEUES.c["priority", "due_at", "owed_at", "delivery"])
)


class Key(NamedTuple):
    incident: str
    delivery: int

    @property
    def parameters(self) -> dict[str, object]:
        """For `THIS_CLAIM`."""
        return {"of_incident": self.incident, "of_delivery": self.delivery}


Destination = tuple[str, str, str]
"""Desk, medium and mode: what can be slow or dead independently of the rest."""


@dataclass(frozen=True)
class Job:
    key: Key
    priority: int
    destination: Destination


def due_jobs(tx: Transaction, each: int, retries_until: datetime | None) -> list[Job]:
    """The first few unclaimed deliveries of every destination, most urgent first."""
    rows = tx.execute(_DUE, {"now": tx.now, "retries_until": retries_until or tx.now, "each": each})
    return [
        Job(Key(incident, delivery), priority, (desk, medium, mode))
        for incident, delivery, priority, desk, medium, mode in rows
    ]


def holds(tx: Transaction, worker: str, key: Key) -> bool:
    return bool(tx.execute(_HELD, {**key.parameters, "now": tx.now}).scalar() == worker)
