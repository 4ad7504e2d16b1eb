"""送信: filing the draft, typed or by a button that may be old."""

from bot.actions import action, button
from bot.conversation import holding, recording, unsent
from bot.conversation.card import card, colleagues_lines
from bot.conversation.dialogue import STALE, Dialogue, StillHeld, whole_number
from bot.conversation.listing import recent_rows, row_button
from bot.conversation.memory import Doubt
from bot.conversation.offered import notice_button
from bot.conversation.questions import KINDS
from bot.conversation.receipt import receipt
from bot.conversation.telling import held_as_facts
from bot.conversation.words import command, word_button
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.commands.filing import ChangedMeanwhile, NothingNew, Unsettled, file_report
from incidents.errors import Refused, SokuhoError, StorageError
from incidents.facts import Fact
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind

_NOT_YET = "⚠まだ送信していません。"


@command("送信")
def send(turn: Dialogue, _: str) -> list[Reply]:
    """Whatever stops it, the reply says that nothing went."""
    try:
        return _send(turn)
    except (StillHeld, StorageError):
        raise
    except SokuhoError as refusal:
        raise Refused(f"⚠何も送信していません。{refusal}") from None


def _send(turn: Dialogue) -> list[Reply]:
    if (held := turn.memory.held) and held.doubt is Doubt.ANSWER:
        held_as_facts(turn)
    if held := turn.memory.held:
        if holding.sends_as_new(turn, held):
            holding.as_new(turn)
            return _file(turn, turn.require_current(Action.REPORT), "※新しい事案として送りました。")
        if held.elsewhere and not held.unsure:
            holding.as_other(turn)
        elif holding.sends_as_same(held):
            holding.as_same(turn)
        else:
            return holding.ask_again(turn, _NOT_YET)
    if turn.memory.next_mode:
        raise Refused("新しい事案の内容がまだありません。状況を送ってください。")
    incident = turn.current()
    waiting = incident and (turn.thread(incident).intent or (incident.active and incident.has_news))
    offered = None if waiting else notice_button(turn, "送信")
    if offered and offered.payload.startswith("file|"):
        return file_button(turn, *offered.payload.split("|")[1:3])
    if incident is None and (drafts := _unsent_drafts(turn)):
        return turn.say(None, f"{_NOT_YET}どの事案ですか？", drafts)
    return _file(turn, turn.require_current(Action.REPORT))


def _unsent_drafts(turn: Dialogue) -> list[Button]:
    rows = recent_rows(turn, active=True, limit=10)
    ours = (row for row in rows if row.org == turn.user.org and row.mode == turn.default_mode)
    return [row_button(row, "show") for row in ours if row.deadline]


@action("file")
def file_button(turn: Dialogue, incident_id: str, version: str = "") -> list[Reply]:
    """An empty version files whatever the draft now says."""
    return _file_as_shown(turn, incident_id, version, "")


@action("confirm")
def _file_as_shown(turn: Dialogue, incident_id: str, version: str, kind: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    seen = whole_number(version) if version else incident.version
    thread = turn.thread(incident)
    if turn.memory.held and turn.memory.held.doubt is Doubt.MODE and turn.memory.held.continues:
        return holding.ask_again(turn, _NOT_YET)
    if incident.reports and (last := incident.reports[-1]).version > seen:
        sent = f"このボタンの内容は受付済みです(最新は{last.filing.label})。二重には送りません。"
        if not incident.has_news or not incident.active:
            return turn.say(incident, [wording.named(incident), sent])
        turn.notes.append(sent)
        return _show(turn, incident)
    own = [s for s in incident.draft.authors.values() if s.stamp.actor == turn.user.id]
    own += [s for s in incident.draft.unfiled if s.stamp.actor == turn.user.id]
    if any(s.version > seen for s in own) or kind != (thread.intent.kind if thread.intent else ""):
        turn.notes.append(f"{_NOT_YET}ボタンの後に内容が変わりました。確認して送信してください。")
        return _show(turn, incident)
    thread.seen = max(thread.seen, min(seen, incident.version))
    return _file(turn, incident)


@action("file_as")
def _file_as(turn: Dialogue, incident_id: str, form: str) -> list[Reply]:
    incident = turn.load(incident_id, Action.REPORT)
    if incident.form is not None or form not in KINDS:
        raise Refused(STALE)
    recording.state(turn, incident, {"form": Fact(form)})
    return _file(turn, incident)


def _show(turn: Dialogue, incident: Incident) -> list[Reply]:
    holding.refuse_to_leave(turn, incident)
    return card(turn, incident)


def _file(turn: Dialogue, incident: Incident, *remarks: str) -> list[Reply]:
    thread = turn.thread(incident)
    intent = thread.intent
    unsure = intent and intent.kind is ReportKind.CORRECTION and thread.unclear
    if intent and (not intent.complete or (unsure and not incident.has_news)):
        turn.notes.append(_NOT_YET)
        return card(turn, incident, incident.draft.facts)
    if incident.form is None and incident.status is IncidentStatus.DRAFT:
        kinds = [button(label, "file_as", incident.id, form.value) for form, label in KINDS.items()]
        return turn.say(incident, f"{_NOT_YET}種別を選ぶと、すぐに送信します。", kinds)
    others = [*remarks, *colleagues_lines(turn, incident)]
    try:
        report = file_report(
            turn.tx,
            turn.actor,
            incident.id,
            intent.kind if intent else None,
            reason=intent.reason if intent else "",
            seen=thread.seen or None,
        )
    except NothingNew:
        last = incident.reports[-1].filing.label
        same = f"{last}は受付済みで、その後の変更はありません。二重には送りません。"
        warnings, ways_back = unsent.elsewhere(turn, incident)
        buttons = [word_button("履歴", incident.id), *ways_back]
        return turn.say(incident, [wording.named(incident), same, *warnings], buttons)
    except (Unsettled, ChangedMeanwhile) as refusal:
        turn.notes.append(f"{_NOT_YET}{refusal}")
        return _show(turn, incident)
    thread.intent, thread.seen = None, incident.version
    if not turn.memory.held:
        turn.focus(incident)
        turn.memory.prompt, turn.memory.guided = None, False
    return receipt(turn, incident, report, others)
