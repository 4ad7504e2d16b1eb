"""Free text: an answer, more about the current incident, a new one, or nothing to report."""

import re
from datetime import timedelta

from bot.actions import action, button
from bot.conversation import amending, answers, holding, neighbours, recording, sameness, smalltalk
from bot.conversation.asked_text import text_for_action
from bot.conversation.belonging import ask_if_elsewhere, ask_if_new, ask_if_stale
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue
from bot.conversation.memory import Doubt, Said
from bot.conversation.mode_doubt import mode_doubt, new_mode_doubt
from bot.conversation.words import SAYS_FINAL, word_button
from bot.messages import Reply
from bot.notices import wording
from bot.reader import Reading
from incidents.errors import Forbidden, Refused
from incidents.facts import Facts
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Form, IncidentStatus, Mode, OrgKind, ReportKind

_PROMPT_LASTS = timedelta(minutes=30)
_SAYS_CORRECTION = re.compile(r"^訂正|[にへとを]訂正|訂正(?:します|です|願います|してください)")
_SAYS_FIRST = re.compile(r"\W*第[1１一]報")
_HOW_TO = (
    "場所・種別・死傷者など、分かることをそのまま送ってください。\n"
    "例: 中央1丁目でホテル火災 23:40覚知 負傷者2名"
)


def tell(turn: Dialogue, said: Said) -> list[Reply]:
    memory, incident = turn.memory, turn.current()
    alone = recording.reading_of(turn, None, said)
    has_news = bool(alone.changes or alone.ambiguities or said.photo or said.location)
    if not has_news and smalltalk.is_small_talk(said.text):
        return _small_talk(turn)
    if memory.held:
        if smalltalk.is_bare_answer(said.text):
            return holding.ask_again(turn, "ボタンの言葉で答えてください。")
        return holding.hold_too(turn, memory.held, said)
    if memory.prompt and turn.tx.now - memory.prompt.at > _PROMPT_LASTS:
        memory.prompt = None
    if (prompt := memory.prompt) and prompt.action and said.text:
        return text_for_action(turn, prompt, said, alone)
    if not turn.may(Action.REPORT) or turn.org.kind is OrgKind.FDMA:
        raise Forbidden("この利用者は報告できません。できることは「ヘルプ」で確認できます。")
    if not memory.next_mode and (there := _other_town(turn, incident, said, alone)):
        turn.notes.append(f"※{there.origin.municipality_name}の事案に切り替えました。")
        turn.focus(there)
        incident = there
    if incident is None or memory.next_mode or not turn.may(Action.REPORT, incident):
        return _without_incident(turn, said, alone, None if memory.next_mode else incident)
    return _with_incident(turn, incident, said, alone)


def _other_town(
    turn: Dialogue, current: Incident | None, said: Said, alone: Reading
) -> Incident | None:
    if current and (
        current.form not in (Form.DISASTER, Form.DAMAGE) or turn.thread(current).intent
    ):
        return None
    mode = turn.default_mode
    if current and current.mode is not mode:
        return None
    told, drill = Facts().updated(alone.changes), turn.drill if mode is Mode.DRILL else None
    there = neighbours.disaster_in_named_town(turn, mode, drill, said.text, told)
    return None if there is current else there


def _without_incident(
    turn: Dialogue, said: Said, alone: Reading, viewed: Incident | None = None
) -> list[Reply]:
    mode = turn.memory.next_mode or turn.default_mode
    worth_opening = bool(alone.changes or alone.ambiguities or said.photo or said.location)
    if viewed or turn.org.receives:
        worth_opening = not smalltalk.asks_the_bot(said.text) and sameness.announces_incident(
            said.text, Facts().updated(alone.changes)
        )
    if not worth_opening and not turn.memory.next_mode:
        hint = f"事案の内容として読み取れませんでした。\n{_HOW_TO}"
        if turn.org.receives:
            hint = "報告元への質問は「質問 内容」、自らの報告は「新規 内容」と送ってください。"
        elif viewed:
            hint = f"「{wording.named(viewed)}」は他の組織の事案のため、書き込めません。"
        return _put_nowhere(turn, said, hint, "新しい事案にする")
    if why := new_mode_doubt(turn, said.text, mode):
        return holding.hold(turn, [said], Doubt.MODE, why, continues=False)
    return recording.start(turn, [said], mode)


def _with_incident(turn: Dialogue, incident: Incident, said: Said, alone: Reading) -> list[Reply]:
    told = Facts().updated(alone.changes)
    intent, name = turn.thread(incident).intent, f"「{wording.named(incident)}」"
    ended = not incident.active and not intent
    if (incident.active or incident.standing_report) and amending.asks_to_withdraw(said.text):
        explained = amending.GIVES_A_REASON.search(said.text)
        meant = amending.amendable(turn, said.text)
        return amending.add_to_withdrawal(turn, meant, said.text if explained else "")
    stands_alone = sameness.stands_alone(sameness.Known.of(incident, turn.towns), said.text, told)
    differs = turn.difference(incident, said.text, told)
    if incident.reports and stands_alone and _SAYS_FIRST.match(said.text):
        differs = sameness.Difference(differs.what if differs else "報の番号")
    gives_reason = amending.GIVES_A_REASON.search(said.text)
    if intent and gives_reason:
        differs = None
    elif replies := ask_if_elsewhere(turn, incident, said, told, differs):
        return replies
    if ended and stands_alone:
        turn.notes.append(f"※{name}は{incident.status.label}のため、新しい事案にしました。")
        return _without_incident(turn, said, alone)
    explains = intent and intent.kind is ReportKind.WITHDRAWAL and not differs
    destination = (None, turn.default_mode) if differs else (incident, incident.mode)
    if not explains and (why := mode_doubt(turn, said.text, *destination)):
        return holding.hold(turn, [said], Doubt.MODE, why, continues=not differs)
    if differs:
        return ask_if_new(turn, incident, said, differs)
    forgotten = intent and incident.active and stands_alone and not gives_reason
    if forgotten and (replies := ask_if_stale(turn, incident, said, stands_alone=True)):
        return replies
    asked = turn.memory.prompt.key if turn.memory.prompt and said.text and not said.photo else ""
    if asked and (replies := answers.typed_answer(turn, incident, asked, said)):
        return replies
    if not ended and (replies := answers.typed_municipality(turn, incident, said.text)):
        return replies
    reading = recording.reading_of(turn, incident, said)
    has_news = bool(reading.changes or reading.ambiguities or said.photo or said.location)
    if intent and (replies := _toward_intent(turn, incident, said, reading)):
        return replies
    if incident.standing_report and _SAYS_CORRECTION.search(said.text):
        return amending.correct(turn, said.text.removeprefix("訂正"))
    if not has_news and (aside := _not_for_the_form(turn, incident, said)):
        return aside
    if not intent and (replies := ask_if_stale(turn, incident, said, stands_alone=stands_alone)):
        return replies
    if not intent and SAYS_FINAL.search(said.text):
        amending.intend(turn, incident, ReportKind.FINAL)
    return recording.extend(turn, incident, [said])


def _toward_intent(
    turn: Dialogue, incident: Incident, said: Said, reading: Reading
) -> list[Reply] | None:
    thread = turn.thread(incident)
    assert thread.intent
    if smalltalk.is_bare_answer(said.text) or thread.intent.kind is ReportKind.FINAL:
        return None
    if thread.intent.kind is ReportKind.CORRECTION:
        return amending.add_to_correction(turn, incident, [said])
    explains = amending.GIVES_A_REASON.search(said.text) or recording.FALSE_ALARM.search(said.text)
    if said.text and (explains or not answers.states_figures(reading, incident)):
        return amending.add_to_withdrawal(turn, incident, said.text)
    thread.intent = None
    turn.notes.append("⚠新しい情報が届いたため、取消をやめました。")
    return None


def _not_for_the_form(turn: Dialogue, incident: Incident, said: Said) -> list[Reply] | None:
    if recording.FALSE_ALARM.search(said.text) and incident.status is IncidentStatus.CLOSED:
        offer = button("取消", "false_alarm", incident.id)
        return turn.say(incident, "誤報であれば「取消」で取り消せます。", [offer])
    if smalltalk.is_bare_answer(said.text):
        turn.notes += ["⚠まだ送信していません。"] * incident.has_news
        turn.notes.append(
            f"⚠「{said.text}」がどの項目か分かりません。「死者2名」のように送ってください。"
        )
        return card(turn, incident, incident.draft.facts)
    if recording.FALSE_ALARM.search(said.text):
        return None
    if smalltalk.asks_the_bot(said.text):
        hint = "ご質問には答えられません。「状況」「履歴」「ヘルプ」をお試しください。"
        return _put_nowhere(turn, said, hint, "概要に入れる")
    return None


@action("held_facts")
def held_as_facts(turn: Dialogue, serial: str | None = None) -> list[Reply]:
    messages, turn.memory.prompt = holding.take(turn, serial), None
    return [tell(turn, said) for said in messages][-1]


def _small_talk(turn: Dialogue) -> list[Reply]:
    if turn.memory.held:
        return holding.ask_again(turn)
    incident = turn.current()
    if incident and incident.active and turn.may(Action.REPORT, incident):
        if incident.has_news or turn.thread(incident).intent:
            turn.notes.append("⚠この内容はまだ送信していません。")
            return card(turn, incident)
        return turn.say(incident, f"「{wording.named(incident)}」に変化があれば送ってください。")
    reports = turn.may(Action.REPORT) and not turn.org.receives
    text = f"お疲れさまです。{_HOW_TO if reports else ''}"
    return turn.say(None, text, [word_button("一覧"), word_button("ヘルプ")])


def _put_nowhere(turn: Dialogue, said: Said, hint: str, offer: str) -> list[Reply]:
    turn.memory.stray = said
    use = button(offer, "use_stray", said.digest[:8])
    return turn.say(None, hint, [use, word_button("ヘルプ")])


@action("use_stray")
def _use_stray(turn: Dialogue, digest: str) -> list[Reply]:
    stray, incident = turn.memory.stray, turn.current()
    if stray is None or stray.digest[:8] != digest or turn.memory.held:
        raise Refused(STALE)
    said, turn.memory.stray = turn.recalled(stray), None
    if incident and incident.active and turn.may(Action.REPORT, incident):
        return recording.extend(turn, incident, [said])
    turn.memory.next_mode = turn.default_mode
    return _without_incident(turn, said, Reading({}))
