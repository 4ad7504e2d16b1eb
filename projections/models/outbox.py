"""The outbox: every delivery that has not gone yet, with the time of its next try."""

import sqlalchemy as sa

from incidents.incident import routing
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.store.schema import Moment, metadata
from incidents.terms import Mode, Route
from projections.projection import Projection, Row, source_column

outbox = sa.Table(
    "outbox",
    metadata,
    source_column(),
    sa.Column("delivery", sa.Integer, primary_key=True),
    sa.Column("incident", sa.Text, nullable=False),
    sa.Column("mode", sa.Text, nullable=False),
    sa.Column("desk", sa.Text, nullable=False),
    sa.Column("medium", sa.Text, nullable=False),
    sa.Column("priority", sa.Integer, nullable=False),
    sa.Column("owed_at", Moment, nullable=False),
    # Null while it waits behind an earlier 報, and once it has failed.
    sa.Column("due_at", Moment),
    sa.Column("failed", sa.Boolean, nullable=False),
    sa.Column("revivable", sa.Boolean, nullable=False),
    sa.Column("retrying", sa.Boolean, nullable=False),
    sa.Index(None, "due_at"),
    sa.Index(None, "desk", "failed"),
)


def _priority(incident: Incident, delivery: Delivery) -> int:
    """Lower goes first: first reports and 直接即報, then forwarding, then updates, then drills."""
    owed = delivery.owed
    if incident.mode is not Mode.LIVE:
        return 3
    if owed.route in (Route.DIRECT, Route.FALLBACK):
        return 0
    if owed.report > 1:
        return 2
    return 0 if owed.route is Route.PREFECTURE else 1


def _rows(incident: Incident) -> list[Row]:
    ready = {delivery.owed.id for delivery in routing.next_in_line(incident)}
    waiting = [d for d in incident.deliveries if d.due_at or d.failed]

    def priority(delivery: Delivery) -> int:
        # An urgent 報 lends its priority to the earlier ones that it waits behind.
        behind = (
            d for d in waiting if d.owed.to == delivery.owed.to and d.owed.id >= delivery.owed.id
        )
        return min(_priority(incident, one) for one in behind)

    return [
        {
            "delivery": delivery.owed.id,
            "incident": incident.id,
            "mode": incident.mode.value,
            "desk": delivery.owed.to,
            "medium": delivery.owed.medium.value,
            "priority": priority(delivery),
            "owed_at": delivery.stamp.recorded_at,
            "due_at": delivery.due_at if delivery.owed.id in ready else None,
            "failed": delivery.failed,
            "revivable": delivery.revivable,
            "retrying": delivery.due_at not in (None, delivery.queued_at),
        }
        for delivery in waiting
    ]


PROJECTIONS = [Projection(outbox, Incident, _rows)]
