"""A desk that is reachable again is offered what it missed."""

import logging
from collections.abc import Iterable

import sqlalchemy as sa

from incidents.commands.delivering import requeue_missed
from incidents.directory.events import OrganisationsImported, PolicySet
from incidents.directory.state import Directory
from incidents.errors import HistoryAltered
from incidents.incident.delivery import Outcome
from incidents.incident.delivery_events import DeliveryAttempted
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Medium
from projections.delivery.recipients import unsettled
from projections.models.outbox import outbox
from projections.reacting import reacts_to

log = logging.getLogger(__name__)

_FAILED = (
    sa.select(outbox.c.incident, outbox.c.delivery)
    .where(
        outbox.c.desk == sa.bindparam("desk"),
        outbox.c.failed == sa.true(),
        outbox.c.medium == sa.bindparam("medium"),
    )
    .order_by(outbox.c.owed_at)
)
_REVIVABLE = _FAILED.where(outbox.c.revivable, outbox.c.mode == sa.bindparam("mode"))


@reacts_to(DeliveryAttempted)
def when_other_mail_gets_through(
    tx: Transaction, incident: Incident, event: DeliveryAttempted, entry: Entry
) -> None:
    if not any(result.outcome is Outcome.ACCEPTED for result in event.results):
        return
    owed = incident.delivery(event.delivery).owed
    where = {"desk": owed.to, "medium": owed.medium.value, "mode": incident.mode.value}
    missed = tx.connection.execute(_REVIVABLE, where).scalars().all()
    for one in _readable(tx, missed):
        requeue_missed(tx, one.id, owed.to, revived=True, medium=owed.medium)


@reacts_to(OrganisationsImported)
def when_an_address_is_mended(
    tx: Transaction, directory: Directory, event: OrganisationsImported, entry: Entry
) -> None:
    for org in event.organisations:
        if org.receives:
            _offer_to_new_addresses(tx, directory, org.id, Medium.MAIL)


@reacts_to(PolicySet)
def when_a_webhook_is_mended(
    tx: Transaction, directory: Directory, event: PolicySet, entry: Entry
) -> None:
    _offer_to_new_addresses(tx, directory, event.org, Medium.WEBHOOK)


def _offer_to_new_addresses(
    tx: Transaction, directory: Directory, desk: str, medium: Medium
) -> None:
    missed = tx.execute(_FAILED, {"desk": desk, "medium": medium.value}).scalars().all()
    for incident in _readable(tx, missed):
        failed = [
            delivery
            for delivery in incident.deliveries
            if delivery.failed and (delivery.owed.to, delivery.owed.medium) == (desk, medium)
        ]
        if any(unsettled(directory, incident, delivery) for delivery in failed):
            requeue_missed(tx, incident.id, desk, revived=False, medium=medium)


def _readable(tx: Transaction, incident_ids: Iterable[str]) -> Iterable[Incident]:
    for incident_id in dict.fromkeys(incident_ids):
        try:
            yield tx.get(Incident, incident_id)
        except HistoryAltered as error:
            log.error("%s", error)
