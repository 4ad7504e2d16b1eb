"""新規, and choosing between 本番, 訓練 and テスト."""

from bot.actions import action, button
from bot.conversation import amending, holding, recording, unsent
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue
from bot.conversation.memory import Doubt, Said
from bot.conversation.mode_doubt import names_a_mode, new_mode_doubt
from bot.conversation.words import Takes, command
from bot.messages import Reply
from bot.notices import wording
from incidents.commands.opening import dismiss, set_municipality
from incidents.errors import Refused
from incidents.incident.state import Incident
from incidents.policy import Action, require
from incidents.terms import IncidentStatus, Mode, ReportKind


@command("新規", "別件", "新規事案", "新しい事案", "new", takes=Takes.TEXT)
def new_incident(turn: Dialogue, text: str) -> list[Reply]:
    held = turn.memory.held
    if held and held.doubt is Doubt.MODE:
        said = turn.rest(text).model_copy(update={"starts_incident": True})
        return holding.hold_too(turn, held, said) if text else holding.ask_again(turn)
    mode = turn.memory.next_mode or turn.default_mode
    if held and not text and held.doubt is not Doubt.ANSWER:
        return holding.as_new(turn)
    earlier = _set_aside(turn, text)
    if text and (why := new_mode_doubt(turn, text, mode)):
        return earlier + holding.hold(turn, [turn.rest(text)], Doubt.MODE, why, continues=False)
    return earlier + _begin(turn, mode, text)


@command("本番", takes=Takes.TEXT)
def _live(turn: Dialogue, text: str) -> list[Reply]:
    return _in_mode(turn, Mode.LIVE, text)


@command("訓練")
def _drill(turn: Dialogue, text: str) -> list[Reply]:
    return _in_mode(turn, Mode.DRILL, text)


@command("テスト")
def _test(turn: Dialogue, text: str) -> list[Reply]:
    return _in_mode(turn, Mode.TEST, text)


@action("held_mode")
def choose_mode(turn: Dialogue, serial: str | None, chosen: str) -> list[Reply]:
    if chosen not in {mode.value for mode in Mode}:
        raise Refused(STALE)
    mode, held, current = Mode(chosen), turn.memory.held, turn.current()
    messages = holding.take(turn, serial)
    continued = current if held and held.continues else None
    in_this_drill = continued and (mode is not Mode.DRILL or continued.drill_id == turn.drill)
    if continued and continued.mode is mode and in_this_drill:
        turn.thread(continued).mode_confirmed = True
        intent = turn.thread(continued).intent
        if intent and intent.kind is ReportKind.CORRECTION:
            return amending.add_to_correction(turn, continued, messages)
        return holding.extend_or_reopen(turn, continued, messages)
    said_so = any(names_a_mode(said.text) for said in messages)
    if continued and said_so and continued.status is IncidentStatus.DRAFT:
        return _redo_in(turn, continued, mode, messages)
    replies = []
    if continued and said_so and continued.mode is Mode.LIVE and continued.standing_report:
        warning = (
            f"「{wording.named(continued)}」は本番として送信済みです。誤りなら取り消してください。"
        )
        replies = turn.say(
            continued, warning, [button("取消", "false_alarm", continued.id, "drill")]
        )
        if not any(recording.reading_of(turn, None, said).changes for said in messages):
            return replies
    replies += recording.start(turn, messages, mode)
    turn.thread(turn.require_current()).mode_confirmed = True
    return replies


def _in_mode(turn: Dialogue, mode: Mode, text: str) -> list[Reply]:
    turn.refuse_other_mode(mode)
    if (held := turn.memory.held) and held.doubt is not Doubt.ANSWER:
        held.messages += [turn.rest(text)] if text else []
        if held.doubt is Doubt.MODE:
            return choose_mode(turn, None, mode.value)
        return holding.as_new(turn, None, mode.value)
    current = turn.current()
    real_draft = current and current.mode is Mode.LIVE and current.status is IncidentStatus.DRAFT
    if current and real_draft and mode is not Mode.LIVE:
        # 「訓練です」 after a real draft may be about that draft.
        why = f"未送信の「{wording.named(current)}」は本番の事案です。本番ですか、訓練ですか？"
        return holding.hold(turn, [turn.said], Doubt.MODE, why, continues=True)
    if current and current.mode is not Mode.LIVE and mode is Mode.LIVE and not text:
        # They have said which, so the practice in hand is no reason to ask again.
        turn.memory.incident = None
    replies = _begin(turn, mode, text)
    if text:
        turn.thread(turn.require_current()).mode_confirmed = True
    return replies


def _begin(turn: Dialogue, mode: Mode, text: str) -> list[Reply]:
    require(turn.tx.directory, turn.actor, Action.REPORT)
    if text or turn.said.photo:
        return recording.start(turn, [turn.rest(text)], mode)
    turn.memory.next_mode, turn.memory.prompt, turn.memory.guided = mode, None, False
    invitation = "新しい事案です。場所・種別・覚知時刻・死傷者など、分かることを送ってください。"
    return turn.say(mode, [invitation, *unsent.on_leaving(turn, turn.current())])


def _set_aside(turn: Dialogue, text: str) -> list[Reply]:
    """A held message gets a draft of its own, unless 新規 is only saying it again."""
    if turn.memory.held is None:
        return []
    if all(turn.recalled(said).text in text for said in turn.memory.held.messages):
        holding.take(turn)
        return []
    return holding.as_new(turn)


def _redo_in(turn: Dialogue, draft: Incident, mode: Mode, messages: list[Said]) -> list[Reply]:
    """A mode never changes, so an unsent draft is ended and copied."""
    dismiss(turn.tx, turn.actor, draft.id, f"{mode.label}の事案として作り直したため")
    opened = min(draft.opened_at, turn.tx.now) if draft.clock_id is None else messages[0].at
    copy = recording.open_draft(turn, Said(at=opened), mode)
    narrative = [line for _, line in draft.draft.narrative]
    recording.state(turn, copy, draft.draft.facts, narrative=narrative)
    for _, photo in draft.draft.attachments:
        recording.state(turn, copy, {}, Said(at=opened, photo=photo))
    if draft.origin.municipality:
        set_municipality(turn.tx, turn.actor, copy.id, draft.origin.municipality)
    for said in messages:
        if recording.reading_of(turn, copy, said).changes or said.photo or said.location:
            recording.record(turn, copy, said)
    turn.thread(copy).mode_confirmed = True
    turn.notes.append(f"{draft.mode.label}の下書きを終了し、{mode.label}として作り直しました。")
    return card(turn, copy)
