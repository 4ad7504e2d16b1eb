"""The reply to a filing: exactly what became of it, and what a later 報 should add."""

from bot.conversation import unsent
from bot.conversation.card import closing_words
from bot.conversation.dialogue import Dialogue
from bot.conversation.questions import municipality_question, unclear_question
from bot.conversation.words import word_button
from bot.messages import FormFile, Reply
from bot.notices import wording
from incidents.catalogue import CATALOGUE
from incidents.criteria import assess, extra_items
from incidents.directory.addresses import addresses_for
from incidents.incident import describe
from incidents.incident.delivery import Delivery
from incidents.incident.report import Report
from incidents.incident.state import Incident
from incidents.terms import Medium, Mode, ReportKind, Route


def receipt(turn: Dialogue, incident: Incident, report: Report, others: list[str]) -> list[Reply]:
    filing = report.filing
    mails = incident.mails(report=filing.number)
    names = "、".join(dict.fromkeys(mail.owed.to_name for mail in mails))
    lines = [f"{filing.label}を受け付けました。", wording.named(incident), *others]
    if filing.kind is not ReportKind.WITHDRAWAL:
        lines += filter(None, [describe.casualties(filing.facts)])
    if not turn.mail_configured:
        lines.append(f"{wording.NO_MAIL_SERVER}{names}へは電話やFAXで報告してください。")
    elif unaddressed := _without_drill_address(turn, incident, mails):
        lines.append(
            f"⚠{unaddressed}は訓練用の宛先がないため、ファイルに保存するだけで送信されません。"
        )
    else:
        passed_on = all(mail.owed.route is Route.PREFECTURE for mail in mails)
        onward = "(消防庁へは都道府県経由)" if passed_on else ""
        lines.append(f"{names}へ送信中です{onward}。結果はここでお知らせします。")
    pdf = FormFile(incident.id, filing.number)
    warnings, ways_back = unsent.elsewhere(turn, incident)
    lines += warnings
    if not incident.active:
        turn.thread(incident).unclear = []
        return turn.say(incident, lines, ways_back, pdf)
    for unclear in turn.thread(incident).unclear:
        unclear.filed = True
    buttons = [
        word_button(word, incident.id) for word in (*closing_words(incident), "項目入力", "新規")
    ]
    lines += _wanted(turn, incident)
    if question := unclear_question(turn, incident):
        lines += ["", "次の点は文章のまま報告しました。", question.text]
    elif filing.number == 1 and (question := municipality_question(turn, incident)):
        lines += ["", question.text]
    return turn.say(
        incident, lines, [*(question.buttons if question else buttons), *ways_back], pdf
    )


def _without_drill_address(turn: Dialogue, incident: Incident, mails: list[Delivery]) -> str:
    directory, mode = turn.tx.directory, incident.mode
    lacking = (m.owed for m in mails if not addresses_for(directory, m.owed.to, mode, Medium.MAIL))
    return "" if mode is Mode.LIVE else "、".join(owed.to_name for owed in lacking)


def _wanted(turn: Dialogue, incident: Incident) -> list[str]:
    """記入要領's extra items, for a later 報. Each is named once."""
    extra = extra_items(incident.facts, assess(incident.facts, turn.now(incident)))
    thread = turn.thread(incident)
    extra = tuple(key for key in extra if key not in thread.extras_named)
    thread.extras_named += extra
    labels = "、".join(CATALOGUE[key].label for key in extra)
    return [f"続報では次も求められます(「項目入力」で入力): {labels}"] if extra else []
