"""送信: filing the draft, and saying exactly what became of it."""

from bot.actions import action, button
from bot.conversation import holding, recording
from bot.conversation.card import card, colleagues_lines
from bot.conversation.dialogue import STALE, Dialogue, whole_number
from bot.conversation.memory import Doubt
from bot.conversation.offered import notice_button
from bot.conversation.questions import KINDS, municipality_question, unclear_question
from bot.conversation.telling import held_as_facts
from bot.conversation.words import command, word_button
from bot.messages import FormFile, Reply
from bot.notices import wording
from incidents.catalogue import CATALOGUE
from incidents.commands.filing import ChangedMeanwhile, Unsettled, file_report
from incidents.criteria import assess, extra_items
from incidents.errors import Refused
from incidents.facts import Fact
from incidents.incident import describe
from incidents.incident.report import Report
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import IncidentStatus, ReportKind, Route

_NOT_YET = "⚠まだ送信していません。"


@command("送信", "そうしん", "送る", "送って", "send")
def send(turn: Dialogue, _: str) -> list[Reply]:
    if (held := turn.memory.held) and held.doubt is Doubt.ANSWER:
        held_as_facts(turn)
    if held := turn.memory.held:
        if holding.sends_as_new(turn, held):
            holding.as_new(turn)
        elif holding.sends_as_same(held):
            holding.as_same(turn)
        else:
            return holding.ask_again(turn, _NOT_YET)
    if turn.memory.next_mode:
        raise Refused("新しい事案の内容がまだありません。状況を送ってください。")
    incident = turn.current()
    waiting = incident and incident.active and (incident.has_news or turn.thread(incident).intent)
    offered = None if waiting else notice_button(turn, "送信")
    if offered and offered.payload.startswith("file|"):
        return file_button(turn, *offered.payload.split("|")[1:3])
    return _file(turn, turn.require_current(Action.REPORT))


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
        sent = f"このボタンの内容は送信済みです(最新は{last.filing.label})。二重には送りません。"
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


def _file(turn: Dialogue, incident: Incident) -> list[Reply]:
    thread = turn.thread(incident)
    intent = thread.intent
    if intent and intent.kind is not ReportKind.FINAL:
        unsure = not incident.has_news and intent.unclear_key
        if not intent.reason or unsure or (intent.kind is ReportKind.CORRECTION and thread.unclear):
            turn.notes.append(_NOT_YET)
            return card(turn, incident, incident.draft.facts)
    if incident.form is None and incident.status is IncidentStatus.DRAFT:
        kinds = [button(label, "file_as", incident.id, form.value) for form, label in KINDS.items()]
        return turn.say(incident, f"{_NOT_YET}種別を選ぶと、すぐに送信します。", kinds)
    others = colleagues_lines(turn, incident)
    try:
        report = file_report(
            turn.tx,
            turn.actor,
            incident.id,
            intent.kind if intent else None,
            reason=intent.reason if intent else "",
            seen=thread.seen or None,
        )
    except (Unsettled, ChangedMeanwhile) as refusal:
        turn.notes.append(f"{_NOT_YET}{refusal}")
        return _show(turn, incident)
    thread.intent, thread.seen = None, incident.version
    if not turn.memory.held:
        turn.focus(incident)
        turn.memory.prompt, turn.memory.guided = None, False
    return _receipt(turn, incident, report, others)


def _receipt(turn: Dialogue, incident: Incident, report: Report, others: list[str]) -> list[Reply]:
    filing = report.filing
    mails = incident.mails(report=filing.number)
    names = "、".join(dict.fromkeys(mail.owed.to_name for mail in mails))
    lines = [f"{filing.label}を受け付けました。", wording.named(incident), *others]
    if filing.kind is not ReportKind.WITHDRAWAL:
        lines += filter(None, [describe.casualties(filing.facts)])
    if not turn.mail_configured:
        lines.append(f"{wording.NO_MAIL_SERVER}{names}へは電話やFAXで報告してください。")
    else:
        passed_on = all(mail.owed.route is Route.PREFECTURE for mail in mails)
        onward = "(消防庁へは都道府県経由)" if passed_on else ""
        lines.append(f"{names}へ送信中です{onward}。結果はここでお知らせします。")
    pdf = FormFile(incident.id, filing.number)
    if not incident.active:
        turn.thread(incident).unclear = []
        return turn.say(incident, lines, file=pdf)
    buttons = [word_button(word, incident.id) for word in ("項目入力", "最終報", "新規")]
    lines += _wanted(turn, incident)
    if question := unclear_question(turn, incident):
        lines += ["", "次の点は文章のまま報告しました。", question.text]
    elif question := municipality_question(turn, incident):
        lines += ["", question.text]
    return turn.say(incident, lines, question.buttons if question else buttons, pdf)


def _wanted(turn: Dialogue, incident: Incident) -> list[str]:
    """記入要領's extra items, for a later 報."""
    extra = extra_items(incident.facts, assess(incident.facts, turn.now(incident)))
    labels = "、".join(CATALOGUE[key].label for key in extra)
    return [f"続報では次も求められます(「項目入力」で入力): {labels}"] if extra else []
