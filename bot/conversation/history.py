"""履歴, プレビュー and a filed 報's PDF."""

import re
import unicodedata

from bot.actions import action
from bot.conversation.card import send_button
from bot.conversation.dialogue import Dialogue, whole_number
from bot.conversation.listing import meant
from bot.conversation.words import Takes, command, word_button
from bot.messages import Button, FormFile, Reply
from bot.notices import wording
from incidents.commands.filing import next_filing
from incidents.errors import InvalidInput
from incidents.incident import describe, routing
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Medium

_MOST_REPORTS = 8


@command("履歴", "送信状況", "送信履歴", "history", takes=Takes.INCIDENT)
def _history(turn: Dialogue, text: str) -> list[Reply]:
    incident = meant(turn, text)[0]
    now = turn.now(incident)
    lines = [wording.title(incident), f"事案番号 {incident.id}・{incident.status.label}"]
    held = {report.filing.number for report in routing.held_reports(incident)}
    if earlier := len(incident.reports[:-_MOST_REPORTS]):
        lines.append(f"(第{earlier}報までは省略)")
    for report in incident.reports[-_MOST_REPORTS:]:
        filing = report.filing
        lines.append(f"■{filing.label} {wording.when(report.stamp.at, now)} {report.stamp.name}")
        told = describe.one_line(filing.reason, 80) or describe.casualties(filing.facts)
        lines += [f"　{told}"] if told else []
        lines += [_delivery_line(d) for d in incident.deliveries if d.owed.report == filing.number]
        lines += ["　消防庁: 都道府県が確認中(転送待ち)"] if filing.number in held else []
    for question in incident.questions[-3:]:
        answer = describe.one_line(question.answer or "未回答", 80)
        lines.append(f"質問: {describe.one_line(question.text, 80)} → {answer}")
    if incident.active and incident.has_news:
        lines.append("未送信の内容があります。" if incident.reports else "まだ送信していません。")
    buttons = [
        word_button(word, incident.id) for word in ("状況", "PDF")[: 1 + bool(incident.reports)]
    ]
    return turn.say(incident, lines, [*_chasing(turn, incident), *buttons])


@command("プレビュー", "下書き", "preview", takes=Takes.INCIDENT)
def _preview(turn: Dialogue, text: str) -> list[Reply]:
    incident = meant(turn, text)[0]
    intent = turn.thread(incident).intent
    waiting = intent or incident.has_news or not incident.reports
    if not (waiting and turn.may(Action.REPORT, incident)):
        return _filed_pdf(turn, incident.id, str(incident.report().filing.number))
    number = next_filing(turn.tx, incident).number
    kind = f"({intent.kind.label})" if intent else ""
    text = f"第{number}報{kind}の下書きです。まだ送信していません。"
    return turn.say(incident, text, [send_button(turn, incident)], FormFile(incident.id))


@command("PDF", takes=Takes.TEXT)
def _pdf(turn: Dialogue, text: str) -> list[Reply]:
    incident, rest = meant(turn, text)
    if not incident.reports:
        return _preview(turn, incident.id)
    number = re.fullmatch(r"第?([0-9]{1,4})報?", unicodedata.normalize("NFKC", rest))
    if rest and not number:
        raise InvalidInput("報の番号を付けてください。例: PDF 2")
    return _filed_pdf(turn, incident.id, number[1] if number else str(len(incident.reports)))


@action("pdf")
def _filed_pdf(turn: Dialogue, incident_id: str, number: str) -> list[Reply]:
    incident = turn.load(incident_id)
    filing = incident.report(whole_number(number)).filing
    text = f"「{wording.named(incident)}」の{filing.label}です。"
    return turn.say(incident, text, file=FormFile(incident.id, filing.number))


def _delivery_line(delivery: Delivery) -> str:
    owed, receipt = delivery.owed, delivery.receipt
    medium = "" if owed.medium is Medium.MAIL else f"・{owed.medium.label}"
    by = f"({receipt.name}{'・電話' if receipt.by_phone else ''})" if receipt else ""
    return f"　{owed.to_name}({owed.route.label}{medium}): {delivery.status.label}{by}"


def _chasing(turn: Dialogue, incident: Incident) -> list[Button]:
    stuck = [d for d in incident.mails() if not d.accepted_by and not d.receipt and d.attempts]
    if not stuck or not turn.may(Action.CHASE, incident):
        return []
    return wording.chasing_buttons(incident, stuck[0])
