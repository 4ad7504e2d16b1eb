"""訂正 and 取消, which need a reason and wait for 送信."""

import re
import unicodedata
from dataclasses import replace

from bot.actions import action
from bot.conversation import holding, neighbours, recording
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue, StillHeld
from bot.conversation.memory import Doubt, Intent, Said
from bot.conversation.mode_doubt import mode_doubt
from bot.conversation.send_words import without_send
from bot.conversation.words import Takes, command, word_button
from bot.messages import Reply
from bot.notices import wording
from bot.reader import Ambiguity, Reading
from incidents.catalogue import CATALOGUE, FactType
from incidents.commands.access import MAX_NOTE_LENGTH
from incidents.commands.opening import dismiss
from incidents.errors import Refused
from incidents.facts import Fact, checked_text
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
_INSTEAD = re.compile("→|⇒|->|ではなく|でなく|正しくは")
_WRONG_TAIL = re.compile(
    r"(?:の(?:誤り|間違い)|[にへ]訂正|[\s、。][^\s、。]*(?:ため|ミス)$).*", re.S
)
_WITHDRAW = (
    r"(?:取り?消し?|取り下げ)"
    r"(?:て(?:ください|下さい)?|し?ます|し?たい(?:です)?|[でを]?お?願いし?ます)?\W*$"
)
_WITHDRAWS_THE_REPORT = re.compile(
    r"(?:^|(?:報告|即報|[0-9０-９一二三四五続]報|の件|さっきの)[はを]?"
    r"|(?:誤報|虚報|非火災|重複|誤送信)(?:でした|です|のため|なので|につき)?[、。\s]*)" + _WITHDRAW
)
_REASON_LABEL = re.compile(r"^(?:理由|事由)\s*[:：は]\s*")


@command("訂正", "訂正報", "修正", takes=Takes.TEXT)
def correct(turn: Dialogue, text: str) -> list[Reply]:
    incident = amendable(turn, text)
    messages = [turn.rest(text)] if text else []
    if held := turn.memory.held:
        if held.doubt in (Doubt.MODE, Doubt.ANSWER) or (text and not held.continues):
            raise StillHeld
        messages = [*holding.take(turn), *messages]
    if incident.standing_report is None:
        turn.notes.append("まだ送信していないため、下書きをそのまま直します。")
    else:
        intend(turn, incident, ReportKind.CORRECTION)
    if text and (why := mode_doubt(turn, text, incident, incident.mode)):
        return holding.hold(turn, messages, Doubt.MODE, why, continues=True)
    return add_to_correction(turn, incident, messages, after_the_word=bool(text))


def add_to_correction(
    turn: Dialogue, incident: Incident, messages: list[Said], *, after_the_word: bool = False
) -> list[Reply]:
    """Each message may give the right figures, the reason, or both."""
    before, intent = incident.draft.facts, turn.thread(incident).intent
    for said in messages:
        reading = _as_correction(turn, incident, said)
        known = incident.draft.facts
        restated = [key for key, fact in reading.changes.items() if known.get(key) == fact]
        figures = [key for key in restated if CATALOGUE[key].type in recording.FIGURES]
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
        elif intent and (after_the_word or intent.reason_is_tentative) and reading.changes:
            _add_reason(intent, said.text, tentative=True)
        if intent and figures and not incident.has_news and _CALLS_WRONG.search(said.text):
            intent.unclear_key = figures[0]
            turn.notes.append(f"⚠{CATALOGUE[figures[0]].label}の正しい値が分かりません。")
    return card(turn, incident, before)


def _as_correction(turn: Dialogue, incident: Incident, said: Said) -> Reading:
    """Here prose may replace the place, and 「…の誤り」 is no part of a text cell."""
    reading = recording.reading_of(turn, incident, said)
    changes = dict(reading.changes)
    right_part = said.model_copy(update={"text": _INSTEAD.split(said.text)[-1]})
    place = recording.reading_of(turn, None, right_part).changes.get("place")
    # A place can also be part of the reason, so the text must be about nothing else.
    if place and not _WRONG_TAIL.sub("", right_part.text).replace(str(place.value), "").strip(
        " 　、。です"
    ):
        changes["place"] = place
    for key, fact in changes.items():
        if fact and isinstance(fact.value, str) and CATALOGUE[key].type is FactType.TEXT:
            right = _WRONG_TAIL.sub("", _INSTEAD.split(fact.value)[-1]).strip(" 　、")
            changes[key] = Fact(right, fact.suspected) if right else fact
    doubts = [one for one in reading.ambiguities if not _only_asks_to_replace(one, said.text)]
    for one in reading.ambiguities:
        if one not in doubts:
            changes |= next(option.changes for option in one.options if option.changes)
    return replace(reading, changes=changes, ambiguities=tuple(doubts))


def _only_asks_to_replace(doubt: Ambiguity, text: str) -> bool:
    """「訂正 ホテルではなく共同住宅」 has already answered 「変更しますか」."""
    offered = [option.changes for option in doubt.options if option.changes]
    kinds = {CATALOGUE[key].type for changes in offered for key in changes}
    replaces = _INSTEAD.search(text) and doubt.phrase in _INSTEAD.split(text)[-1]
    return bool(replaces) and len(offered) == 1 and kinds.isdisjoint(recording.FIGURES)


@command("取消", "取消し", "取り消し", "取消報", "取り消します", "取り下げ", takes=Takes.TEXT)
def withdraw(turn: Dialogue, text: str) -> list[Reply]:
    if turn.memory.held:
        raise StillHeld
    return add_to_withdrawal(turn, amendable(turn, text), text)


def asks_to_withdraw(text: str) -> bool:
    """In a sentence. 「応援要請は不要のため取消」 withdraws something else."""
    return bool(_WITHDRAWS_THE_REPORT.search(text, max(len(text) - 60, 0)))


def add_to_withdrawal(turn: Dialogue, incident: Incident, text: str) -> list[Reply]:
    if incident.reports and incident.standing_report is None:
        raise Refused("この事案の報告は取消済みです。")
    intent = intend(turn, incident, ReportKind.WITHDRAWAL)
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


def amendable(turn: Dialogue, text: str = "") -> Incident:
    """The current incident, unless the text begins by naming another."""
    if turn.memory.next_mode:
        raise Refused("新しい事案の入力待ちです。前の事案に戻るには「やめる」と送ってください。")
    incident = turn.require_current(Action.REPORT)
    other = neighbours.named_as_topic(turn, incident, text, surely=True)
    if other and not turn.memory.held:
        turn.notes.append(f"※「{wording.named(incident)}」から、この事案に切り替えました。")
        turn.focus(incident := turn.load(other.id, Action.REPORT))
    if incident.status in (IncidentStatus.WITHDRAWN, IncidentStatus.DISMISSED):
        raise Refused(
            f"この事案は{incident.status.label}です。続けるには「再開」と送ってください。"
        )
    return incident


def intend(turn: Dialogue, incident: Incident, kind: ReportKind) -> Intent:
    thread = turn.thread(incident)
    if thread.intent is None or thread.intent.kind is not kind:
        thread.intent = Intent(kind=kind, since=incident.version)
    return thread.intent


def _add_reason(intent: Intent, text: str, *, tentative: bool = False) -> None:
    if intent.reason and tentative != intent.reason_is_tentative:
        if tentative:
            return
        intent.reason = ""
    intent.reason_is_tentative = tentative
    reason = _REASON_LABEL.sub("", without_send(unicodedata.normalize("NFC", text)))
    if reason not in intent.reason:
        intent.reason = checked_text(f"{intent.reason} {reason}", "理由", MAX_NOTE_LENGTH)
