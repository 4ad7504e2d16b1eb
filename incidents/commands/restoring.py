"""After a restore nobody knows what happened since the backup, so nothing unfinished runs on."""

from datetime import datetime

from incidents.actors import SYSTEM
from incidents.drill_clock import ClockSet, DrillClock
from incidents.drills.events import DrillPaused
from incidents.drills.state import Drill
from incidents.incident import routing
from incidents.incident.delivery import Delivery, Outcome, Result
from incidents.incident.delivery_events import PassedToFdma
from incidents.incident.draft_events import IncidentEvent
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Route

_WHY = "バックアップから復元したため保留中です。すでに届いている可能性があります。"


class DeliveryHeld(IncidentEvent):
    topic = "incident.delivery_held"

    delivery: int

    def change(self, state: Incident, entry: Entry) -> None:
        delivery = state.delivery(self.delivery)
        delivery.held, delivery.due_at, delivery.trouble_raised = True, None, True
        delivery.latest = {address: delivery.latest[address] for address in delivery.accepted_by}
        delivery.latest[""] = Result(address="", outcome=Outcome.UNKNOWN, detail=_WHY)


def hold_deliveries(tx: Transaction, incident: Incident) -> list[Delivery]:
    """Hold whatever could have gone since, including forwarding that had still to be queued."""
    numbers = [report.filing.number for report in routing.awaiting_fdma(incident)]
    if legs := [routing.Leg(number, incident.fdma, Route.FORWARDED) for number in numbers]:
        owed = routing.owed_for(incident, tx.directory, legs)
        tx.record(incident, PassedToFdma(owed=owed), SYSTEM)
    unsent = [d for d in incident.deliveries if (d.due_at or d.failed) and not d.held]
    for delivery in unsent:
        tx.record(incident, DeliveryHeld(delivery=delivery.owed.id), SYSTEM)
    return unsent


def pause_where_it_stood(tx: Transaction, drill_id: str, backed_up_at: datetime) -> None:
    """Left running, its clock would jump, and every inject since would be given at once."""
    clock = tx.get(DrillClock, drill_id)
    tx.record(clock, ClockSet(to=clock.reads(backed_up_at), speed=0), SYSTEM)
    tx.record(tx.get(Drill, drill_id), DrillPaused(), SYSTEM)
