"""How other features move a user on to an incident, or off one. Light to import."""

from collections.abc import Iterable
from datetime import timedelta

from bot.conversation.memory import Memory, recall, remember
from bot.drill_context import drill_played_by
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import Mode

LONG_SILENCE = timedelta(hours=6)
_STILL_AT_WORK = timedelta(minutes=30)


def offer_incident(tx: Transaction, user_ids: Iterable[str], incident_id: str) -> None:
    """Make it current for those who are working on nothing, in the chats whose mode fits."""
    incident = tx.get(Incident, incident_id)
    for user_id in user_ids:
        drill = drill_played_by(tx, tx.directory.user(user_id))
        usual = (incident.mode, incident.drill_id) == (Mode.DRILL if drill else Mode.LIVE, drill)
        for held_to in [None] * usual + [Mode.DRILL] * (incident.mode is Mode.DRILL):
            memory = recall(tx, user_id, held_to)
            if not (memory.next_mode or _at_work(tx, memory, LONG_SILENCE)):
                memory.incident, memory.drill, memory.guided = incident.id, drill, False
                memory.prompt, memory.buttons = None, ()
                memory.thread(incident.id).seen = incident.version
                remember(tx, user_id, held_to, memory)


def forget_incident(tx: Transaction, user_id: str) -> None:
    """At a drill's start or end. A real incident that is being worked on stays current."""
    for held_to in (None, Mode.DRILL):
        memory = recall(tx, user_id, held_to)
        if not _at_work(tx, memory, _STILL_AT_WORK, Mode.LIVE):
            kept = memory.model_dump(include={"threads", "serial", "practised_at", "last_line"})
            remember(tx, user_id, held_to, Memory.model_validate(kept))


def _at_work(tx: Transaction, memory: Memory, within: timedelta, mode: Mode | None = None) -> bool:
    current = tx.find(Incident, memory.incident) if memory.incident else None
    if current is None or mode not in (None, current.mode):
        return bool(memory.held)
    recent = tx.time_on(current.clock_id) - current.quiet_since < within
    return bool(memory.held or (current.active and recent))
