"""An incident as it stands, for somebody who is not drafting it."""

from bot.actions import button
from bot.conversation import readback
from bot.conversation.dialogue import Dialogue
from bot.conversation.words import word_button
from bot.messages import Button, Reply
from bot.notices import wording
from incidents.incident.state import Incident
from incidents.policy import Action


def standing_summary(turn: Dialogue, incident: Incident) -> list[Reply]:
    """Others read what was filed; a draft shows only until there is a 報."""
    lines = [wording.named(incident), f"{wording.reporter(incident)}・{incident.status.label}"]
    now = turn.now(incident)
    facts, decision = incident.facts, incident.decision
    if incident.reports:
        report = incident.reports[-1]
        facts, decision = report.filing.facts, report.filing.decision
        lines.append(f"{report.filing.label} {wording.when(report.stamp.at, now)}")
    lines += readback.all_lines(facts, now)
    if decision.report and incident.active:
        lines += readback.verdict_lines(decision)
    if incident.merged_into:
        lines.append(f"事案 {incident.merged_into} に統合されています。")
    lines += turn.notes
    turn.notes.clear()
    return turn.say(incident, lines, _buttons(turn, incident))


def _buttons(turn: Dialogue, incident: Incident) -> list[Button]:
    buttons = []
    if turn.may(Action.REPORT, incident) and not incident.merged_into:
        buttons.append(word_button("再開", incident.id))
    if turn.may(Action.RECEIVE, incident) and (mails := incident.mails(to=turn.user.org)):
        number = mails[-1].owed.report
        if not mails[-1].receipt:
            buttons.append(button("受信確認", "ack", incident.id, number))
        if turn.may(Action.FORWARD, incident):
            buttons.append(button("転送", "forward", incident.id, number))
        buttons.append(button("質問", "ask", incident.id))
    if turn.may(Action.REQUEST, incident):
        buttons += (
            [] if incident.direct_requested else [button("直接報告要請", "direct", incident.id)]
        )
        buttons.append(button("様式要請", "want_form", incident.id))
    words = ["PDF", "履歴"] if incident.reports else ["履歴"]
    return buttons + [word_button(word, incident.id) for word in words]
