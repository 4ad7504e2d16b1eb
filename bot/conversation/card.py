"""The summary of an incident that ends with 送信: what we understood, the verdict, what is next."""

from collections.abc import Sequence

from bot.actions import button
from bot.conversation import readback
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Intent
from bot.conversation.questions import Question, next_question
from bot.conversation.standing import standing_summary
from bot.conversation.words import word_button
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.commands.filing import next_filing
from incidents.errors import Refused
from incidents.facts import Facts
from incidents.incident import describe, routing
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind, Route
from incidents.times import clock_time

_DRAFTABLE = (IncidentStatus.DRAFT, IncidentStatus.OPEN, IncidentStatus.CLOSED)
_MOST_LINES = 14


def card(
    turn: Dialogue, incident: Incident, before: Facts | None = None, offers: Sequence[Button] = ()
) -> list[Reply]:
    """`before` is the facts before this message; without it everything is shown."""
    turn.focus(incident)
    if incident.status not in _DRAFTABLE or not turn.may(Action.REPORT, incident):
        return standing_summary(turn, incident)
    thread = turn.thread(incident)
    intent, brief = thread.intent, turn.memory.guided and before is not None
    lines = [wording.named(incident), *colleagues_lines(turn, incident)]
    if not (intent and intent.kind is ReportKind.WITHDRAWAL):
        lines += _contents(turn, incident, before, brief=brief)
    lines += [*dict.fromkeys(turn.notes)]
    turn.notes.clear()
    question = next_question(turn, incident)
    sendable = bool(intent or incident.has_news)
    if intent:
        lines += _intent_lines(turn, incident, intent)
    elif sendable:
        lines += _next_report_lines(turn, incident, brief=brief)
    else:
        lines.append(f"{incident.reports[-1].filing.label}の後、変更はありません。")
    thread.seen = incident.version
    buttons = [send_button(turn, incident)] if sendable else []
    buttons += [*(question.buttons if question else ()), *offers]
    buttons += _other_buttons(incident, intent, question)
    return turn.say(incident, [*lines, "", question.text if question else ""], buttons)


def send_button(turn: Dialogue, incident: Incident) -> Button:
    if intent := turn.thread(incident).intent:
        return button("送信", "confirm", incident.id, incident.version, intent.kind.value)
    return button("送信", "file", incident.id, incident.version)


def colleagues_lines(turn: Dialogue, incident: Incident) -> list[str]:
    """What others have done since this user last looked."""
    seen, now = turn.thread(incident).seen, turn.now(incident)
    if not seen:
        return []
    lines = [
        f"※{report.stamp.name}さんが{report.filing.label}を送信済みです。"
        for report in incident.reports
        if report.version > seen and report.stamp.actor != turn.user.id
    ]
    by_name: dict[str, list[str]] = {}
    for key, statement in incident.draft.unseen(turn.user.id, seen).items():
        told = readback.fact_lines([key], incident.draft.facts, Facts(), now)
        by_name.setdefault(statement.stamp.name, []).extend(line[1:] for line in told)
    return lines + [
        f"※{name}さんの入力 {'、'.join(told)}" for name, told in by_name.items() if told
    ]


def destinations(turn: Dialogue, incident: Incident, kind: ReportKind | None = None) -> str:
    try:
        legs = routing.legs_at_filing(incident, next_filing(turn.tx, incident, kind))
    except Refused:
        return incident.origin.prefecture_name
    names = [
        "消防庁" if leg.to == incident.fdma else turn.tx.directory.org(leg.to).name for leg in legs
    ]
    passed_on = all(leg.route is Route.PREFECTURE for leg in legs)
    return "、".join(dict.fromkeys(names)) + ("(消防庁へは都道府県経由)" if passed_on else "")


def _contents(
    turn: Dialogue, incident: Incident, before: Facts | None, *, brief: bool
) -> list[str]:
    draft, now = incident.draft, turn.now(incident)
    photos = [f"・写真: {len(draft.attachments)}枚" for _ in draft.attachments[:1]]
    earlier = draft.facts if before is None else before
    if incident.reports and not brief:
        unfiled = readback.unfiled_lines(incident, now)
        if before is None and not unfiled:
            return readback.all_lines(incident.facts, Facts(), now) + photos
        return unfiled + photos
    lines = readback.all_lines(draft.facts, earlier, now)
    narrative = [line for _, line in draft.narrative]
    if before is not None and before and (brief or len(lines) > _MOST_LINES):
        lines = readback.changed_lines(draft.facts, earlier, now)
        narrative = [line for at, line in draft.narrative if at > turn.thread(incident).seen]
    return [*lines, *readback.narrative_lines(narrative), *photos]


def _next_report_lines(turn: Dialogue, incident: Incident, *, brief: bool) -> list[str]:
    last = incident.standing_report
    lines = []
    if incident.parent_id and not incident.form_requested:
        return [f"事案 {incident.parent_id} に含めて報告します。単独での送信は不要です。"]
    if last and incident.decision.report:
        reported = [ground.clause for ground in last.filing.decision.grounds]
        lines += readback.verdict_lines(incident.decision, reported)
    elif not last and not brief:
        lines += readback.verdict_lines(incident.decision)
    if not incident.reports and not brief and "aware_at" not in incident.draft.facts:
        lines.append(f"覚知は最初のメッセージの時刻({clock_time(incident.opened_at)})とします。")
    if incident.owes_first_report:
        lines.append(wording.time_left(incident, turn.now(incident)))
    form = f"・{incident.form.label}" if incident.form and not brief else ""
    if not brief:
        lines.append(f"宛先: {destinations(turn, incident)}")
    return [*lines, f"「送信」で第{len(incident.reports) + 1}報{form}を送ります。"]


def _intent_lines(turn: Dialogue, incident: Incident, intent: Intent) -> list[str]:
    label = intent.kind.label
    if intent.kind is not ReportKind.FINAL and not intent.reason:
        example = "重複計上のため" if intent.kind is ReportKind.CORRECTION else "誤報のため"
        return [f"{label}の理由を送ってください。(例: {example})"]
    lines = [f"{label}の理由: {describe.one_line(intent.reason, 200)}"] if intent.reason else []
    if intent.kind is ReportKind.CORRECTION and not incident.has_news:
        lines.append("⚠様式の欄は変わっていません。直す値があれば送ってください。(例: 死者: 2)")
    if intent.kind is ReportKind.WITHDRAWAL:
        lines.append("この事案の報告をすべて取り消します。")
    lines.append(f"宛先: {destinations(turn, incident, intent.kind)}")
    return [*lines, f"「送信」で第{len(incident.reports) + 1}報({label})を送ります。"]


def _other_buttons(
    incident: Incident, intent: Intent | None, question: Question | None
) -> list[Button]:
    if intent:
        return [word_button("やめる", incident.id)]
    if question and question.buttons:
        return []
    if not incident.has_news:
        words = ["項目入力", "最終報", "履歴"] if incident.active else ["再開", "履歴"]
        return [word_button(word, incident.id) for word in words]
    return [word_button(word, incident.id) for word in ("プレビュー", "項目入力")]
