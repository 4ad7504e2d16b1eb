"""Putting a message into an incident's draft, or into a new one."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bot.actions import button
from bot.conversation import neighbours, unsent
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Choice, Said, Unclear, note_statement
from bot.conversation.words import without_framing, word_button
from bot.messages import Button, Reply
from bot.reader import Reading
from incidents.catalogue import CATALOGUE, FactType
from incidents.commands.drafting import state_facts
from incidents.commands.opening import open_incident
from incidents.errors import TooLarge
from incidents.facts import Changes, Fact, Facts, shown
from incidents.incident.describe import one_line
from incidents.incident.state import Incident
from incidents.terms import Mode

FIGURES = (FactType.COUNT, FactType.AMOUNT, FactType.TIME)
FALSE_ALARM = re.compile(
    r"(?:誤報|虚報|いたずら通報|非火災)(?!では?な|ではありま)|火災ではな(?:かった|い)"
)
_ADMITS_ERROR = re.compile("誤り|誤って|間違|まちが|正しくは")


def start(
    turn: Dialogue,
    messages: Sequence[Said],
    mode: Mode,
    drill_id: str | None = None,
    inherited: Changes | None = None,
) -> list[Reply]:
    incident = open_draft(turn, messages[0], mode, drill_id)
    if inherited:
        state(turn, incident, inherited)
    for said in messages:
        record(turn, incident, said)
    return card(turn, incident, None, neighbours.offers_for_new(turn, incident))


def open_draft(turn: Dialogue, first: Said, mode: Mode, drill_id: str | None = None) -> Incident:
    turn.refuse_other_mode(mode)
    previous = turn.current()
    turn.about = mode
    drill_id = (drill_id or turn.drill) if mode is Mode.DRILL else None
    incident = open_incident(
        turn.tx, replace(turn.actor, said_at=first.at), mode, drill_id=drill_id
    )
    turn.notes += unsent.on_leaving(turn, previous)
    turn.focus(incident)
    return incident


def extend(turn: Dialogue, incident: Incident, messages: Sequence[Said]) -> list[Reply]:
    before = incident.draft.facts
    for said in messages:
        record(turn, incident, said)
    return card(turn, incident, before, _offers(turn, incident, messages[-1]))


def record(turn: Dialogue, incident: Incident, said: Said, reading: Reading | None = None) -> None:
    """State what the message says. A phrase in doubt is narrative until somebody says more."""
    reading = reading or reading_of(turn, incident, said)
    changes = dict(reading.changes)
    if place := said.location:
        changes["coordinates"] = Fact(f"{place.latitude:.6f}, {place.longitude:.6f}")
        if place.address.strip() and "place" not in {*incident.draft.facts, *changes}:
            changes["place"] = Fact(place.address)
    doubtful = [one.phrase for one in reading.ambiguities]
    narrative = [*reading.unread, *(p for p in doubtful if not any(p in u for u in reading.unread))]
    try:
        state(turn, incident, changes, said, narrative)
    except TooLarge as refusal:
        if said.photo is None:
            raise
        # One photo too many must not cost its caption's facts.
        state(turn, incident, changes, said.model_copy(update={"photo": None}), narrative)
        turn.notes.append(f"⚠この写真は付けていません。{refusal}")
    note_statement(turn.tx, said.message, incident.id, incident.draft.unfiled[-1].version)
    note_doubts(turn, incident, reading)
    neighbours.infer_municipality(turn, incident, said.text, changes)


def reading_of(turn: Dialogue, incident: Incident | None, said: Said) -> Reading:
    return turn.read(said.model_copy(update={"text": without_framing(said.text)}), incident)


def state(
    turn: Dialogue,
    incident: Incident,
    changes: Changes,
    said: Said | None = None,
    narrative: Sequence[str] = (),
) -> None:
    said, thread, before = said or turn.said, turn.thread(incident), incident.draft.facts
    changes = _with_occupancy(changes, before)
    state_facts(
        turn.tx,
        replace(turn.actor, said_at=said.at),
        incident.id,
        changes,
        seen=thread.seen,
        narrative=narrative,
        attachments=[said.photo] if said.photo else [],
        message=said.digest,
    )
    if said.photo:
        turn.attached.add(said.photo.digest)
    # A choice was worked out from the figures of that moment, so it ends when they move.
    moved = incident.draft.facts.changes_since(before).keys()
    thread.unclear = [
        one for one in thread.unclear if not any(moved & c.changes.keys() for c in one.choices)
    ]
    if thread.intent and (moved or thread.intent.unclear_key in changes):
        thread.intent.unclear_key = ""


def _with_occupancy(changes: Changes, before: Facts) -> Changes:
    """The form prints 業態・用途, which must not go on naming the use that was replaced."""
    use = changes.get("building_use")
    replaced = use and before.value("building_use") not in (None, use.value)
    if use and replaced and "occupancy" in before and "occupancy" not in changes:
        return {**changes, "occupancy": Fact(shown("building_use", Fact(use.value)), use.suspected)}
    return changes


def note_doubts(turn: Dialogue, incident: Incident, reading: Reading) -> None:
    thread = turn.thread(incident)
    turn.notes += [f"⚠{notice}" for notice in reading.notices]
    fresh = [
        Unclear(
            serial=turn.memory.next_serial(),
            phrase=one.phrase,
            question=one.question,
            choices=[Choice(label=o.label, changes=o.changes) for o in one.options],
        )
        for one in reading.ambiguities
    ]
    asked = {one.question for one in fresh}
    earlier = [one for one in thread.unclear if one.question not in asked and _still_matters(one)]
    thread.unclear = [*fresh, *earlier][:10]


def _still_matters(unclear: Unclear) -> bool:
    """A question that was passed over twice is dropped, unless a figure hangs on it."""
    keys = (key for choice in unclear.choices for key in choice.changes)
    return not unclear.filed or any(CATALOGUE[key].type in FIGURES for key in keys)


def _offers(turn: Dialogue, incident: Incident, said: Said) -> list[Button]:
    text, thread = said.text, turn.thread(incident)
    if thread.intent:
        return []
    if FALSE_ALARM.search(text):
        turn.notes.append("※誤報であれば「取消」で取り消せます。")
        return [button("取消", "false_alarm", incident.id)]
    if not (last := incident.standing_report):
        return []
    filed, dead = last.filing.facts.number("dead"), incident.facts.number("dead")
    if _ADMITS_ERROR.search(text) or (filed and dead is not None and dead < filed):
        turn.notes.append("※前の報が誤りだった場合は「訂正」にしてください。")
        return [word_button("訂正", incident.id)]
    asked = next((one for one in reversed(incident.questions) if one.answer is None), None)
    if asked and text and not said.photo:
        turn.memory.stray = said
        turn.notes.append(f"※質問「{one_line(asked.text, 30)}」には、まだ回答していません。")
        return [
            button("今の文を回答にする", "answer_with", incident.id, asked.number, said.digest[:8])
        ]
    return []
