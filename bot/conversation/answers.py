"""Answers to the bot's questions, typed or tapped."""

import re
from dataclasses import replace

from bot.actions import action, button
from bot.conversation import holding, recording, smalltalk
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue, whole_number
from bot.conversation.memory import Said
from bot.conversation.questions import MUNICIPALITY, fact_question
from bot.conversation.words import Takes, command, folded
from bot.messages import Reply
from bot.reader import Reading, read_answer
from incidents.catalogue import CATALOGUE, FactType, facts_of, spec_of
from incidents.commands.opening import set_municipality
from incidents.commands.retracting import retract_narrative
from incidents.errors import NotFound, Refused
from incidents.facts import Changes, Fact, checked_fact, shown
from incidents.incident.state import Incident
from incidents.policy import Action

_CASUALTIES = {"dead", "cardiac_arrest", "missing", "injured", "serious", "moderate", "minor"}
# Text cells whose answers naturally state these facts as well.
_DESCRIBED_BY = {
    "cause": {"origin", "burning"},
    "origin": {"fire_floor", "burning"},
    "occupancy": {"building_use", "fire_type"},
    "surroundings": {"structure", "floors_above", "building_use", "occupancy"},
    "activity": {"brigade_vehicles", "brigade_people", "volunteer_vehicles", "volunteer_people"},
}


def typed_answer(turn: Dialogue, incident: Incident, key: str, said: Said) -> list[Reply] | None:
    """None when the message is news of its own rather than the answer."""
    before, is_text = incident.draft.facts, CATALOGUE[key].type is FactType.TEXT
    if smalltalk.does_not_know(said.text) and not (is_text and "中" in said.text):
        return _skip(turn, incident.id, key)
    answer = read_answer(key, said.text, turn.time_said(said, incident.clock_id), before)
    if not answer.changes:
        return None
    if is_text:
        news = recording.reading_of(turn, incident, said)
        fresh = {k: fact for k, fact in news.changes.items() if before.get(k) != fact}
        if key in news.changes:
            return None
        if (fresh or news.ambiguities) and not _is_on_topic(key, said.text, news, fresh):
            if not news.unread:
                return None
            recording.record(turn, incident, said, news)
            turn.memory.stray = said
            return card(
                turn, incident, before, [button("今の文を回答にする", "use_as", incident.id, key)]
            )
        answer = replace(answer, changes={**fresh, **answer.changes})
    recording.record(turn, incident, said, answer)
    return card(turn, incident, before)


def _is_on_topic(key: str, text: str, news: Reading, fresh: Changes) -> bool:
    """「居住者2名は自力避難」 both answers 避難の状況 and gives a figure."""
    if news.ambiguities or fresh.keys() & _CASUALTIES or ":" in re.sub(r"\d:\d", "", folded(text)):
        return False
    label = CATALOGUE[key].label.replace("状況", "")
    return any(word in text for word in re.findall(r"(?=([一-龥]{2}))", label)) or (
        key in _DESCRIBED_BY and bool(fresh.keys() & _DESCRIBED_BY[key])
    )


def states_figures(reading: Reading, incident: Incident) -> bool:
    known = incident.draft.facts
    return bool(reading.ambiguities) or any(
        CATALOGUE[key].type in recording.FIGURES and known.get(key) != fact
        for key, fact in reading.changes.items()
    )


def typed_municipality(turn: Dialogue, incident: Incident, text: str) -> list[Reply] | None:
    for one in turn.tx.directory.org(incident.origin.org).covers:
        name = turn.tx.directory.org(one).name
        if folded(text).removesuffix("です") in (name, name[:-1]):
            return _where(turn, incident.id, one)
    return None


@command("入力", "詳細入力")
@command("項目入力", takes=Takes.TEXT)
def guide(turn: Dialogue, label: str) -> list[Reply]:
    """Every unknown cell in turn, or the one that is named."""
    incident = _answering(turn, turn.require_current().id)
    if label:
        specs = facts_of(incident.form) if incident.form else CATALOGUE.values()
        named = [spec for spec in specs if folded(label) in folded(spec.label)]
        if not named:
            raise NotFound(f"「{label[:40]}」という項目はこの様式にありません。")
        question = fact_question(turn, incident, min(named, key=lambda s: len(s.label)).key)
        return turn.say(incident, question.text, question.buttons)
    turn.memory.guided, turn.thread(incident).skipped = True, []
    turn.notes.append("未入力の項目を順にお聞きします。途中でも「送信」できます。")
    return card(turn, incident, incident.draft.facts)


@action("set")
def _set(turn: Dialogue, incident_id: str, key: str, stored: str) -> list[Reply]:
    incident, spec = _answering(turn, incident_id), spec_of(key)
    before, prompt = incident.draft.facts, turn.memory.prompt
    if key in before and not (prompt and prompt.key == key):
        known = f"{spec.label}は「{shown(key, before[key])}」で入力済みです。"
        raise Refused(f"{known}変える場合は「{spec.label}: 値」と送ってください。")
    values = {FactType.FLAG: stored == "yes", FactType.COUNT: 0}
    recording.state(turn, incident, {key: checked_fact(key, values.get(spec.type, stored))})
    return card(turn, incident, before)


@action("skip")
def _skip(turn: Dialogue, incident_id: str, key: str) -> list[Reply]:
    incident = _answering(turn, incident_id)
    thread, before = turn.thread(incident), incident.draft.facts
    if key != MUNICIPALITY:
        spec_of(key)
    if thread.intent and thread.intent.unclear_key == key:
        recording.state(turn, incident, {key: None})
    thread.skipped = [*dict.fromkeys([*thread.skipped, key])]
    return card(turn, incident, before)


@action("use_as")
def _use_as(turn: Dialogue, incident_id: str, key: str) -> list[Reply]:
    incident, stray = _answering(turn, incident_id), turn.memory.stray
    before = incident.draft.facts
    if stray is None or spec_of(key).type is not FactType.TEXT or key in before:
        raise Refused(STALE)
    text, turn.memory.stray = turn.recalled(stray).text, None
    recording.state(turn, incident, {key: Fact(text)})
    unfiled = {statement.version for statement in incident.draft.unfiled}
    moved = [line for at, line in incident.draft.narrative if at in unfiled and line in text]
    retract_narrative(turn.tx, turn.actor, incident.id, moved)
    return card(turn, incident, before)


@action("where")
def _where(turn: Dialogue, incident_id: str, municipality: str) -> list[Reply]:
    incident = _answering(turn, incident_id)
    set_municipality(turn.tx, turn.actor, incident.id, municipality)
    turn.notes.append(f"市町村は{incident.origin.municipality_name}とします。")
    return card(turn, incident, incident.draft.facts)


@action("pick")
def _pick(turn: Dialogue, incident_id: str, serial: str, index: str) -> list[Reply]:
    incident = _answering(turn, incident_id)
    thread, before = turn.thread(incident), incident.draft.facts
    unclear = next((one for one in thread.unclear if one.serial == whole_number(serial)), None)
    if unclear is None or whole_number(index) >= len(unclear.choices):
        raise Refused("この質問は回答済みか、その後に内容が変わりました。「状況」で確認できます。")
    thread.unclear.remove(unclear)
    changes, waiting = unclear.choices[int(index)].changes, list(thread.unclear)
    if changes:
        recording.state(turn, incident, changes)
    turn.notes += [
        f"⚠「{one.phrase[:40]}」は数に入れていません。合計を送ってください。"
        for one in waiting
        if one not in thread.unclear
    ]
    return card(turn, incident, before)


@action("settle")
def _settle(
    turn: Dialogue, incident_id: str, position: str, version: str, side: str
) -> list[Reply]:
    incident = _answering(turn, incident_id)
    wanted, before = (whole_number(position), whole_number(version)), incident.draft.facts
    for key, conflict in incident.draft.conflicts.items():
        if (list(CATALOGUE).index(key), conflict.version) == wanted:
            thread = turn.thread(incident)
            seen, thread.seen = thread.seen, incident.version
            chosen = conflict.proposed if side == "1" else conflict.standing
            recording.state(turn, incident, {key: chosen})
            thread.seen = seen
            return card(turn, incident, before)
    raise Refused("この食い違いは解消済みです。「状況」で今の内容を確認できます。")


def _answering(turn: Dialogue, incident_id: str) -> Incident:
    incident = turn.load(incident_id, Action.REPORT)
    holding.refuse_to_leave(turn, incident)
    turn.focus(incident)
    return incident
