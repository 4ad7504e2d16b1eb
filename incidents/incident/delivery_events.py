"""Events that carry a 報 to its desks."""

from datetime import datetime

from incidents.incident.delivery import Attempt, Delivery, Outcome, Owed, Receipt, Result
from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident
from incidents.streams import Entry


def owe(state: Incident, owed: tuple[Owed, ...], entry: Entry) -> None:
    now = entry.stamp.recorded_at
    state.deliveries += [Delivery(one, entry.stamp, due_at=now, queued_at=now) for one in owed]


class PassedToFdma(IncidentEvent):
    """Forwarded by the prefecture, or sent on because the prefecture could not be reached."""

    topic = "incident.passed_to_fdma"

    owed: tuple[Owed, ...]

    def change(self, state: Incident, entry: Entry) -> None:
        owe(state, self.owed, entry)


class DeliveryAttempted(IncidentEvent):
    topic = "incident.delivery_attempted"

    delivery: int
    results: tuple[Result, ...]
    retry_at: datetime | None
    pdf_digest: str = ""

    def change(self, state: Incident, entry: Entry) -> None:
        delivery = state.delivery(self.delivery)
        delivery.attempts.append(Attempt(entry.stamp, self.results, self.pdf_digest))
        # An address that is no longer tried, because the directory changed, no longer counts.
        final = (Outcome.ACCEPTED, Outcome.REFUSED)
        settled = {a: r for a, r in delivery.latest.items() if r.outcome in final}
        accepted = delivery.accepted_by
        delivery.latest = settled | {
            r.address: r for r in self.results if r.address not in accepted
        }
        delivery.due_at = self.retry_at
        if delivery.transmitted and delivery.reached is None:
            delivery.reached = entry.stamp


class DeliveryRequeued(IncidentEvent):
    topic = "incident.delivery_requeued"

    delivery: int
    revived: bool = False
    """Requeued only because other mail to that desk has since got through."""

    def change(self, state: Incident, entry: Entry) -> None:
        delivery = state.delivery(self.delivery)
        delivery.latest = {address: delivery.latest[address] for address in delivery.accepted_by}
        delivery.due_at = delivery.queued_at = entry.stamp.recorded_at
        delivery.revivals += self.revived
        delivery.held = False
        # A person who asks for another try must hear again if that fails too.
        if entry.stamp.actor:
            delivery.trouble_raised = False


class TroubleRaised(IncidentEvent):
    """People are told that a delivery is not getting through, and whom to telephone."""

    topic = "incident.trouble_raised"

    delivery: int

    def change(self, state: Incident, entry: Entry) -> None:
        state.delivery(self.delivery).trouble_raised = True


class Acknowledged(IncidentEvent):
    topic = "incident.acknowledged"

    report: int
    org: str
    name: str
    by_phone: bool = False

    def change(self, state: Incident, entry: Entry) -> None:
        for delivery in state.mails(to=self.org, report=self.report):
            delivery.receipt = delivery.receipt or Receipt(self.name, entry.stamp, self.by_phone)
            delivery.reached = delivery.reached or entry.stamp
        if self.org == state.fdma:
            state.receiver = self.name


class Escalated(IncidentEvent):
    topic = "incident.escalated"

    delivery: int
    user: str

    def change(self, state: Incident, entry: Entry) -> None:
        state.delivery(self.delivery).escalations += 1
