"""訂正, 取消, 最終報 and 再開. The first three wait for 送信."""

import re
import unicodedata
from dataclasses import replace

from bot.actions import action
from bot.conversation import holding, recording
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Doubt, Intent, Said
from bot.conversation.words import Takes, command, word_button
from bot.messages import Reply
from bot.notices import wording
from incidents.catalogue import CATALOGUE, FactType
from incidents.commands.access import MAX_NOTE_LENGTH
from incidents.commands.drafting import undo
from incidents.commands.opening import dismiss, reopen
from incidents.errors import Refused
from incidents.facts import checked_text
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind

GIVES_A_REASON = re.compile(
    "誤|ため|為|理由|間違|まちが|ミス|重複|漏れ|判明|ではなく|でなく|により|→|⇒|->"
)
_CALLS_WRONG = re.compile("誤り|間違|まちが")
_MERELY_SAYS_SO = re.compile(
    r"[にへとを]?(?:訂正|修正|変更)?(?:します|です|してください|願います)?[。、\s]*"
)
_REASON_LABEL = re.compile(r"^(?:理由|事由)\s*[:：は]\s*")
_FIGURES = (FactType.COUNT, FactType.AMOUNT, FactType.TIME)


@command("訂正", "訂正報", "修正", takes=Takes.TEXT)
def correct(turn: Dialogue, text: str) -> list[Reply]:
    incident = _amendable(turn)
    messages = [turn.rest(text)] if text else []
    if held := turn.memory.held:
        if held.doubt is Doubt.MODE:
            return holding.ask_again(turn)
        if held.continues or not text:
            messages = [*holding.take(turn), *messages]
    if incident.standing_report is None:
        turn.notes.append("まだ送信していないため、下書きをそのまま直します。")
    else:
        _intend(turn, incident, ReportKind.CORRECTION)
    return add_to_correction(turn, incident, messages)


def add_to_correction(turn: Dialogue, incident: Incident, messages: list[Said]) -> list[Reply]:
    """Each message may give the right figures, the reason, or both."""
    before, intent = incident.draft.facts, turn.thread(incident).intent
    for said in messages:
        reading = recording.reading_of(turn, incident, said)
        known = incident.draft.facts
        restated = [key for key, fact in reading.changes.items() if known.get(key) == fact]
        figures = [key for key in restated if CATALOGUE[key].type in _FIGURES]
        explained = GIVES_A_REASON.search(said.text) or any(
            not _MERELY_SAYS_SO.fullmatch(part) for part in reading.unread
        )
        if reading.changes or reading.ambiguities or said.photo or said.location:
            # The explanation is the reason, not part of the 概要.
            kept = () if intent or reading.changes else reading.unread
            recording.record(turn, incident, said, replace(reading, unread=kept))
        elif not intent:
            recording.record(turn, incident, said, reading)
        else:
            recording.note_doubts(turn, incident, reading)
        if intent and explained:
            _add_reason(intent, said.text)
        if intent and figures and not incident.has_news and _CALLS_WRONG.search(said.text):
            intent.unclear_key = figures[0]
            turn.notes.append(f"⚠正しい{CATALOGUE[figures[0]].label}が分かりません。")
    return card(turn, incident, before)


@command("取消", "取消し", "取り消し", "取消報", "取り消します", "取り下げ", takes=Takes.TEXT)
def withdraw(turn: Dialogue, text: str) -> list[Reply]:
    if turn.memory.held:
        return holding.ask_again(turn, "先に、保留中のメッセージの扱いを選んでください。")
    return add_to_withdrawal(turn, _amendable(turn), text)


def add_to_withdrawal(turn: Dialogue, incident: Incident, text: str) -> list[Reply]:
    if incident.reports and incident.standing_report is None:
        raise Refused("この事案の報告は取消済みです。")
    intent = _intend(turn, incident, ReportKind.WITHDRAWAL)
    _add_reason(intent, text)
    turn.memory.guided = False
    if incident.status is not IncidentStatus.DRAFT or not intent.reason:
        return card(turn, incident, incident.draft.facts)
    dismiss(turn.tx, turn.actor, incident.id, intent.reason)
    turn.thread(incident).intent = turn.memory.prompt = None
    ended = f"{wording.named(incident)}\n未送信の下書きを終了しました。どこにも送信していません。"
    return turn.say(incident, ended, [word_button("再開", incident.id)])


@action("false_alarm")
def _false_alarm(turn: Dialogue, incident_id: str, drill: str = "") -> list[Reply]:
    turn.focus(turn.load(incident_id, Action.REPORT))
    return withdraw(turn, "訓練を誤って本番として送信したため" if drill else "誤報のため")


@command("最終報", "最終", "最終報告", takes=Takes.TEXT)
def finish(turn: Dialogue, text: str) -> list[Reply]:
    if (held := turn.memory.held) and not holding.sends_as_same(held):
        return holding.ask_again(turn, "先に、保留中のメッセージの扱いを選んでください。")
    incident = _amendable(turn)
    if incident.status is IncidentStatus.CLOSED and not text and not incident.has_news:
        raise Refused("最終報は送信済みです。続ける場合は「再開」と送ってください。")
    intent = turn.thread(incident).intent
    if intent and intent.kind is ReportKind.CORRECTION and incident.has_news:
        raise Refused("訂正が未送信です。先に「送信」するか、「やめる」を選んでください。")
    _intend(turn, incident, ReportKind.FINAL)
    messages = [*(holding.take(turn) if held else ()), *([turn.rest(text)] if text else ())]
    if messages:
        return recording.extend(turn, incident, messages)
    return card(turn, incident, incident.draft.facts)


@command("再開", takes=Takes.TEXT)
def _reopen(turn: Dialogue, text: str) -> list[Reply]:
    if (held := turn.memory.held) and held.doubt is Doubt.ENDED:
        held.messages += [turn.rest(text)] if text else []
        return holding.as_same(turn)
    incident = turn.require_current(Action.REPORT)
    reopen(turn.tx, turn.actor, incident.id, text)
    turn.notes.append("事案を再開しました。続きを送ってください。")
    if text and recording.reading_of(turn, incident, turn.rest(text)).changes:
        return recording.extend(turn, incident, [turn.rest(text)])
    return card(turn, incident)


@command("やめる", "キャンセル", "中止", "入力を終える", "cancel")
def _cancel(turn: Dialogue, _: str) -> list[Reply]:
    memory = turn.memory
    if memory.held:
        return holding.drop(turn)
    asked_for_text = memory.prompt and memory.prompt.action
    guided, starting = memory.guided, memory.next_mode
    memory.prompt, memory.guided, memory.next_mode = None, False, None
    incident = turn.current()
    if incident is None or asked_for_text or not turn.may(Action.REPORT, incident):
        return turn.say(None, "やめました。")
    thread = turn.thread(incident)
    if (intent := thread.intent) and not guided and not starting:
        thread.intent = None
        turn.notes.append(f"{intent.kind.label}をやめました。")
        while intent.kind is ReportKind.CORRECTION and any(
            one.version > intent.since and one.stamp.actor == turn.user.id
            for one in incident.draft.unfiled
        ):
            undo(turn.tx, turn.actor, incident.id)
            thread.unclear = []
    return card(turn, incident)


def _amendable(turn: Dialogue) -> Incident:
    if turn.memory.next_mode:
        raise Refused("新しい事案の入力待ちです。前の事案に戻るには「やめる」と送ってください。")
    incident = turn.require_current(Action.REPORT)
    if incident.status in (IncidentStatus.WITHDRAWN, IncidentStatus.DISMISSED):
        raise Refused(
            f"この事案は{incident.status.label}です。続けるには「再開」と送ってください。"
        )
    return incident


def _intend(turn: Dialogue, incident: Incident, kind: ReportKind) -> Intent:
    thread = turn.thread(incident)
    if thread.intent is None or thread.intent.kind is not kind:
        thread.intent = Intent(kind=kind, since=incident.version)
    return thread.intent


def _add_reason(intent: Intent, text: str) -> None:
    reason = _REASON_LABEL.sub("", unicodedata.normalize("NFC", text).strip())
    if reason not in intent.reason:
        intent.reason = checked_text(f"{intent.reason} {reason}", "理由", MAX_NOTE_LENGTH)
