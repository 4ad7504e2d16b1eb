"""Recording how a delivery went, and what follows from that."""

from collections.abc import Sequence
from datetime import datetime

from incidents.actors import SYSTEM, Actor
from incidents.commands.access import incident_for, required_text
from incidents.errors import NotFound, Refused
from incidents.incident import routing
from incidents.incident.delivery import Result
from incidents.incident.delivery_events import (
    Acknowledged,
    DeliveryAttempted,
    DeliveryRequeued,
    PassedToFdma,
    TroubleRaised,
)
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import DeliveryStatus, Medium, Route

MAX_NAME_LENGTH = 60


def record_attempt(
    tx: Transaction,
    incident_id: str,
    delivery_id: int,
    results: Sequence[Result],
    *,
    pdf_digest: str = "",
    retry_at: datetime | None = None,
) -> Incident:
    """`retry_at` overrides the usual wait before the next try."""
    incident = tx.get(Incident, incident_id)
    delivery = incident.delivery(delivery_id)
    retry_at = retry_at or delivery.next_try(tuple(results), tx.now)
    attempted = DeliveryAttempted(
        delivery=delivery_id, results=tuple(results), retry_at=retry_at, pdf_digest=pdf_digest
    )
    tx.record(incident, attempted, SYSTEM)
    # No timer watches one that counts as reached only because it was once saved to a file.
    unwatched = delivery.reached is not None and not delivery.transmitted
    if (delivery.fell_short or unwatched) and not (delivery.trouble_raised or delivery.receipt):
        tx.record(incident, TroubleRaised(delivery=delivery_id), SYSTEM)
    pass_on_what_is_due(tx, incident)
    return incident


def pass_on_what_is_due(tx: Transaction, incident: Incident) -> None:
    """Forward what the prefecture has and does not hold; send FDMA what it refused."""
    now = tx.time_on(incident.clock_id)
    for report in routing.awaiting_fdma(incident):
        forward_at = routing.forward_at(incident, report)
        if forward_at and forward_at <= now:
            pass_to_fdma(tx, SYSTEM, incident, report.filing.number, Route.FORWARDED)
        elif forward_at is None and routing.prefecture_mail(incident, report).failed:
            pass_to_fdma(tx, SYSTEM, incident, report.filing.number, Route.FALLBACK)


def pass_to_fdma(
    tx: Transaction, actor: Actor, incident: Incident, number: int, route: Route, addition: str = ""
) -> None:
    for delivery in incident.mails(to=incident.fdma):
        if delivery.requeueable:
            tx.record(incident, DeliveryRequeued(delivery=delivery.owed.id), SYSTEM)
    legs = routing.legs_to_fdma(incident, number, route, addition)
    tx.record(incident, PassedToFdma(owed=routing.owed_for(incident, tx.directory, legs)), actor)


def retry(tx: Transaction, actor: Actor, incident_id: str, delivery_id: int) -> None:
    """Try now a delivery that failed, is waiting for a retry, or was only saved to a file."""
    incident = incident_for(tx, actor, incident_id, Action.CHASE)
    delivery = incident.delivery(delivery_id)
    if delivery.complete:
        raise Refused(f"{delivery.owed.to_name}へは送信済みです。")
    # The earlier 報 that the desk lacks go first, or this one would overtake them or wait on them.
    line = (delivery.owed.to, delivery.owed.medium)
    for earlier in incident.deliveries[: delivery_id - 1]:
        if (earlier.owed.to, earlier.owed.medium) == line and not earlier.accepted_by:
            tx.record(incident, DeliveryRequeued(delivery=earlier.owed.id), actor)
    tx.record(incident, DeliveryRequeued(delivery=delivery_id), actor)


def retry_unsent(tx: Transaction, actor: Actor, incident_id: str) -> None:
    incident = incident_for(tx, actor, incident_id, Action.CHASE)
    unsent = [delivery for delivery in incident.deliveries if not delivery.complete]
    if not unsent:
        raise Refused("未送信の報告はありません。")
    for delivery in unsent:
        tx.record(incident, DeliveryRequeued(delivery=delivery.owed.id), actor)


def requeue_missed(
    tx: Transaction, incident_id: str, org: str, *, revived: bool, medium: Medium | None = None
) -> None:
    """Offer a desk what it missed, once its address is mended or other mail has reached it."""
    incident = tx.get(Incident, incident_id)
    for delivery in incident.deliveries:
        worth_trying = delivery.revivable if revived else delivery.requeueable
        if delivery.owed.to == org and medium in (None, delivery.owed.medium) and worth_trying:
            tx.record(
                incident, DeliveryRequeued(delivery=delivery.owed.id, revived=revived), SYSTEM
            )


def acknowledge(
    tx: Transaction,
    actor: Actor,
    incident_id: str,
    *,
    report: int | None = None,
    name: str = "",
    org: str | None = None,
) -> bool:
    """A desk confirms that a person has read a 報, by default its latest. False if already done.

    `org` is for a signed link, whose holder is no user; a user confirms for their own desk.
    """
    incident = incident_for(tx, actor, incident_id, Action.RECEIVE)
    desk = org if org and actor.role is None else actor.org
    return _confirm(tx, actor, incident, desk, report, name or actor.name, by_phone=False)


def record_call(
    tx: Transaction, actor: Actor, incident_id: str, delivery_id: int, received_by: str
) -> bool:
    """A telephone call stands as the delivery. The mail still follows when it can."""
    incident = incident_for(tx, actor, incident_id, Action.CHASE)
    owed = incident.delivery(delivery_id).owed
    return _confirm(tx, actor, incident, owed.to, owed.report, received_by, by_phone=True)


def _confirm(
    tx: Transaction,
    actor: Actor,
    incident: Incident,
    desk: str,
    report: int | None,
    name: str,
    *,
    by_phone: bool,
) -> bool:
    name = " ".join(required_text(name, "受信者の氏名", MAX_NAME_LENGTH).split())
    mails = incident.mails(to=desk, report=report)
    if not mails:
        raise NotFound("この組織あての該当する報告はありません。")
    if mails[-1].status is DeliveryStatus.ACKNOWLEDGED:
        return False
    event = Acknowledged(report=mails[-1].owed.report, org=desk, name=name, by_phone=by_phone)
    tx.record(incident, event, actor)
    pass_on_what_is_due(tx, incident)
    return True
