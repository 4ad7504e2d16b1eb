"""What happens when one of an incident's timers falls due."""

from incidents.actors import SYSTEM
from incidents.commands.delivering import pass_to_fdma
from incidents.commands.drafting import decide, note_in_parent
from incidents.commands.opening import dismiss
from incidents.incident.delivery_events import Escalated, TroubleRaised
from incidents.incident.draft_events import Reassessed, Reminded
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import Route


def fire(tx: Transaction, incident: Incident, timer: str) -> None:
    match timer.split(":"):
        case ["remind", reminder]:
            tx.record(incident, Reminded(reminder=reminder), SYSTEM)
        case ["review"]:
            decision = decide(tx, incident, incident.draft.facts)
            tx.record(incident, Reassessed(decision=decision), SYSTEM)
            note_in_parent(tx, SYSTEM, incident)
        case ["lapse"]:
            dismiss(tx, SYSTEM, incident.id, "即報基準に該当しないまま24時間経過")
        case ["forward", number]:
            pass_to_fdma(tx, SYSTEM, incident, int(number), Route.FORWARDED)
        case ["fallback", number]:
            pass_to_fdma(tx, SYSTEM, incident, int(number), Route.FALLBACK)
        case ["trouble", delivery_id]:
            tx.record(incident, TroubleRaised(delivery=int(delivery_id)), SYSTEM)
        case ["escalate", delivery_id, step]:
            delivery = incident.delivery(int(delivery_id))
            user = delivery.owed.escalate_to[int(step) - 1]
            tx.record(incident, Escalated(delivery=delivery.owed.id, user=user), SYSTEM)
        case _:
            raise ValueError(f"unknown timer {timer}")
