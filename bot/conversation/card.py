"""The summary of an incident that ends with 送信: what we understood, the verdict, what is next."""

from collections.abc import Sequence

from bot.actions import button
from bot.conversation import readback
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Intent
from bot.conversation.questions import Question, impossible_figures, next_question
from bot.conversation.standing import standing_summary
from bot.conversation.words import word_button
from bot.messages import Button, Reply
from bot.notices import wording
from bot.reader import Ambiguity, Option, assess_in_doubt
from incidents.commands.filing import next_filing
from incidents.errors import Refused
from incidents.facts import Facts
from incidents.incident import describe, routing
from incidents.incident.report import Decision
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind
from incidents.times import clock_time

_SIGNS_OF_THE_END = ("extinguished_at", "handled_at", "rescue_finished", "rescue_finished_at")
_DRAFTABLE = (IncidentStatus.DRAFT, IncidentStatus.OPEN, IncidentStatus.CLOSED)


def card(
    turn: Dialogue, incident: Incident, before: Facts | None = None, offers: Sequence[Button] = ()
) -> list[Reply]:
    """`before` is the facts before this message; without it everything is shown."""
    turn.focus(incident)
    if incident.status not in _DRAFTABLE or not turn.may(Action.REPORT, incident):
        return standing_summary(turn, incident)
    thread = turn.thread(incident)
    intent = thread.intent
    before = before if thread.seen else None
    lines = [wording.named(incident), *colleagues_lines(turn, incident)]
    if not (intent and intent.kind is ReportKind.WITHDRAWAL):
        lines += _contents(turn, incident, before)
    lines += [*dict.fromkeys(turn.notes), *impossible_figures(turn, incident)]
    turn.notes.clear()
    question = next_question(turn, incident)
    if intent:
        lines += _intent_lines(turn, incident, intent)
    elif incident.has_news:
        lines += _next_report_lines(turn, incident, in_full=before is None)
    elif not question:
        lines.append(f"{incident.reports[-1].filing.label}の後、変更はありません。")
    thread.seen = incident.version
    sendable = intent.complete if intent else incident.has_news
    buttons = [send_button(turn, incident)] if sendable and not incident.draft.conflicts else []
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
    return "、".join(dict.fromkeys(names))


def _contents(turn: Dialogue, incident: Incident, before: Facts | None) -> list[str]:
    draft, now = incident.draft, turn.now(incident)
    photos = [f"・写真: {len(draft.attachments)}枚"] if draft.attachments else []
    if incident.reports and (before is None or not turn.memory.guided):
        unfiled = readback.unfiled_lines(incident, now) + photos
        whole = before is None and not unfiled
        return readback.all_lines(incident.facts, now) if whole else unfiled
    if before is None:
        narrative = [line for _, line in draft.narrative]
        return [
            *readback.all_lines(draft.facts, now),
            *readback.narrative_lines(narrative),
            *photos,
        ]
    narrative = [line for at, line in draft.narrative if at > turn.thread(incident).seen]
    changed = readback.changed_lines(draft.facts, before, now)
    return [*changed, *readback.narrative_lines(narrative), *photos]


def _next_report_lines(turn: Dialogue, incident: Incident, *, in_full: bool) -> list[str]:
    if incident.parent_id and not incident.form_requested:
        return [f"事案 {incident.parent_id} に含めて報告します。単独での送信は不要です。"]
    lines = _verdict(turn, incident, in_full=in_full)
    if in_full and not incident.reports and "aware_at" not in incident.draft.facts:
        lines.append(f"覚知は最初のメッセージの時刻({clock_time(incident.opened_at)})とします。")
    if incident.owes_first_report:
        lines.append(wording.time_left(incident, turn.now(incident)))
    if incident.draft.conflicts:
        return lines
    form = incident.form.label if incident.form else ""
    filed_as = incident.reports[-1].filing.form.label if incident.reports else ""
    if form != filed_as and (in_full or form != turn.thread(incident).form):
        lines.append(f"様式: {form}")
    turn.thread(incident).form = form
    number, first = len(incident.reports) + 1, "" if form else "種別を選ぶと、"
    return [*lines, f"{first}「送信」で第{number}報を{destinations(turn, incident)}へ送ります。"]


def _verdict(turn: Dialogue, incident: Incident, *, in_full: bool) -> list[str]:
    """A clause is spelt out once, and again only in the whole summary."""
    thread, last, decision = turn.thread(incident), incident.standing_report, incident.decision
    if thread.unclear:
        doubts = [
            Ambiguity(
                one.phrase, one.question, tuple(Option(c.label, c.changes) for c in one.choices)
            )
            for one in thread.unclear
        ]
        weighed = Decision.of(assess_in_doubt(incident.facts, doubts, turn.now(incident)))
        decision = decision if decision.report else weighed
    known = [] if in_full else thread.clauses
    known = [*known, *(ground.clause for ground in (last.filing.decision.grounds if last else ()))]
    thread.clauses = [ground.clause for ground in decision.grounds]
    if last and set(known).issuperset(thread.clauses):
        return []
    if incident.form_requested and not decision.report:
        return ["■消防庁の要請による報告です"]
    lines = readback.verdict_lines(decision, known)
    if last and last.filing.decision.report and last.filing.decision.direct == decision.direct:
        lines[0] = "■新たに該当する基準"
    return lines


def _intent_lines(turn: Dialogue, incident: Incident, intent: Intent) -> list[str]:
    label = intent.kind.label
    if intent.kind is not ReportKind.FINAL and not intent.reason:
        example = "重複計上のため" if intent.kind is ReportKind.CORRECTION else "誤報のため"
        what = f"{label}の理由" if incident.reports else "報告せずに終了する理由"
        return [f"{what}を送ってください。(例: {example})"]
    lines = [f"{label}の理由: {describe.one_line(intent.reason, 200)}"] if intent.reason else []
    if intent.reason_is_tentative:
        lines.append("※理由を書き直す場合は、続けて送ってください。")
    if intent.unclear_key:
        return lines
    if intent.kind is ReportKind.CORRECTION and not incident.has_news:
        lines.append("⚠様式の欄は変わっていません。直す値があれば送ってください。(例: 死者: 2)")
    if intent.kind is ReportKind.WITHDRAWAL:
        lines.append("この事案の報告をすべて取り消します。")
    number, to = len(incident.reports) + 1, destinations(turn, incident, intent.kind)
    return [*lines, f"「送信」で第{number}報({label})を{to}へ送ります。"]


def _other_buttons(
    incident: Incident, intent: Intent | None, question: Question | None
) -> list[Button]:
    if intent:
        return [word_button("やめる", incident.id)]
    if question and question.buttons:
        return []
    if not incident.has_news:
        words = ["項目入力" if incident.active else "再開", "履歴"]
    else:
        words = ["プレビュー", "項目入力"]
    return [word_button(word, incident.id) for word in [*closing_words(incident), *words]]


def closing_words(incident: Incident) -> list[str]:
    """最終報 is offered once something suggests the end."""
    over = any(incident.draft.facts.value(key) for key in _SIGNS_OF_THE_END)
    return ["最終報"] if over and incident.status is IncidentStatus.OPEN else []
