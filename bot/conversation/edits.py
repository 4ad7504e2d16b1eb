"""Taking input back: 戻す, and a message that was edited in the messenger."""

from dataclasses import replace

from bot.conversation import holding, readback, recording, telling
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Doubt, Intent, Said, note_statement, statement_of
from bot.conversation.mode_doubt import mode_doubt
from bot.conversation.words import command, find_command, without_framing
from bot.messages import Reply
from incidents.catalogue import CATALOGUE
from incidents.commands.drafting import undo
from incidents.commands.retracting import retract_narrative
from incidents.errors import Refused
from incidents.facts import Facts
from incidents.incident.draft_events import FactsStated
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.streams import replay
from incidents.terms import ReportKind


@command("戻す", "元に戻す", "もどす", "undo")
def _undo(turn: Dialogue, _: str) -> list[Reply]:
    if turn.memory.held:
        return holding.drop(turn)
    incident = turn.require_current(Action.REPORT)
    undo(turn.tx, turn.actor, incident.id)
    turn.thread(incident).unclear = []
    turn.notes.append("直前の入力を戻しました。")
    return card(turn, incident)


def edited(turn: Dialogue) -> list[Reply]:
    """An edit never runs a command: it only changes what the original message stated."""
    found = find_command(turn.message.text)
    said = (turn.rest(found[1]) if found else turn.said).model_copy(update={"photo": None})
    held = turn.memory.held
    for index, waiting in enumerate(held.messages if held else ()):
        if held and said.message and waiting.message == said.message:
            held.messages[index] = said.model_copy(update={"photo": waiting.photo})
            return holding.ask_again(turn)
    origin = statement_of(turn.tx, said.message)
    if origin is None:
        if found:
            raise Refused("編集は反映していません。新しいメッセージとして送ってください。")
        return telling.tell(turn, said) if said.text or said.location else []
    incident, version = turn.load(origin[0], Action.REPORT), origin[1]
    holding.refuse_to_leave(turn, incident)
    turn.focus(incident)
    if why := mode_doubt(turn, said.text, incident, incident.mode):
        return holding.hold(turn, [said], Doubt.MODE, why, continues=True)
    return _read_again(turn, incident, version, said)


def _read_again(turn: Dialogue, incident: Incident, version: int, said: Said) -> list[Reply]:
    history = turn.tx.history(Incident, incident.id)
    first = statement_of(turn.tx, f"{said.message}|first") or (incident.id, version)
    note_statement(turn.tx, f"{said.message}|first", *first)
    then = replay(Incident, incident.id, [e for e in history if e.version < first[1]])
    entries = [e for e in history if e.version in (first[1], version)]
    stated = [e.event for e in entries if isinstance(e.event, FactsStated)]
    bare = said.model_copy(update={"text": without_framing(said.text)})
    reading = turn.read_on(
        bare.model_copy(update={"at": entries[0].stamp.said_at}),
        incident.clock_id,
        then.draft.facts,
        then.form,
    )
    was = then.draft.facts
    for event in stated:
        was = was.updated(event.changes)
    wanted = then.draft.facts.updated(reading.changes)
    before, since = incident.draft.facts, incident.version
    differing = {k: fact for k, fact in wanted.changes_since(was).items() if k != "coordinates"}
    overtaken = [key for key in differing if before.get(key) not in (was.get(key), wanted.get(key))]
    turn.notes += [
        f"⚠{CATALOGUE[key].label}はその後に更新されているため、変えていません。"
        for key in overtaken
    ]
    # Restating what the message still says keeps it on record for a second edit.
    kept = {k: f for k, f in reading.changes.items() if before.get(k) == f}
    kept |= {k: before.get(k) for e in stated for k in e.changes if before.get(k) == wanted.get(k)}
    changes = kept | {key: fact for key, fact in differing.items() if key not in overtaken}
    old_lines = [line for event in stated for line in event.narrative]
    gone = [line for line in old_lines if line not in reading.unread]
    retract_narrative(turn.tx, turn.actor, incident.id, gone)
    recording.record(turn, incident, said, replace(reading, changes=changes))
    turn.notes.append("編集されたメッセージを読み直しました。")
    last = incident.standing_report
    if last and last.version > first[1] and incident.has_news:
        _offer_correction(turn, incident, before, since)
    return card(turn, incident, before)


def _offer_correction(turn: Dialogue, incident: Incident, before: Facts, since: int) -> None:
    thread = turn.thread(incident)
    changed = readback.changed_lines(incident.draft.facts, before, turn.now(incident))
    what = "、".join(line[1:] for line in changed[:5]) or "概要"
    if thread.intent is None or thread.intent.kind is not ReportKind.CORRECTION:
        thread.intent = Intent(kind=ReportKind.CORRECTION, since=since)
    thread.intent.reason, thread.intent.reason_is_tentative = f"入力の誤りのため({what})", False
    turn.notes.append("元の内容は送信済みのため、訂正として送ります。")
