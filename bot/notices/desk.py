"""Notices between the desks and the officer: new reports, questions, requests and hand-overs."""

from bot.actions import button
from bot.messages import Button
from bot.notices import wording
from bot.notices.audiences import desks, in_charge, is_fdma, notify, officers
from incidents.catalogue import CATALOGUE
from incidents.disclosure import as_routed
from incidents.facts import shown
from incidents.incident import describe
from incidents.incident.delivery import Owed
from incidents.incident.delivery_events import Escalated, PassedToFdma
from incidents.incident.desk_events import (
    DirectReportsRequested,
    FormRequested,
    QuestionAnswered,
    QuestionAsked,
)
from incidents.incident.relation_events import HandedOver, MergedInto
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Medium, Route
from projections.reacting import reacts_to

_MOST_CHANGES = 6


@reacts_to(ReportFiled, PassedToFdma)
def tell_desks(
    tx: Transaction, incident: Incident, event: ReportFiled | PassedToFdma, entry: Entry
) -> None:
    mails = [owed for owed in event.owed if owed.medium is Medium.MAIL]
    for owed in mails:
        if told := desks(tx, owed.to):
            notify(tx, incident, told, _report_lines(incident, owed), _desk_buttons(incident, owed))
    if numbers := [f"第{owed.report}報" for owed in mails if owed.route is Route.FALLBACK]:
        prefecture = incident.origin.prefecture_name
        news = f"{prefecture}に届かないため、{'・'.join(numbers)}を消防庁へ直接送ります。"
        told = [*in_charge(tx, incident), *desks(tx, incident.origin.prefecture)]
        notify(tx, incident, told, [news, wording.named(incident)])


@reacts_to(Escalated)
def escalate(tx: Transaction, incident: Incident, event: Escalated, entry: Entry) -> None:
    delivery = incident.delivery(event.delivery)
    owed, user = delivery.owed, tx.directory.users.get(event.user)
    since = wording.when((delivery.reached or delivery.stamp).at, entry.stamp.at)
    lines = [
        f"⚠{since}に届いた次の報を、まだ誰も受信確認していません。",
        *_report_lines(incident, owed),
    ]
    # Somebody who has since moved to another organisation must not be shown it.
    still_there = user and user.active and user.org == owed.to
    told = [event.user] if still_there else desks(tx, owed.to)
    notify(tx, incident, told, lines, _desk_buttons(incident, owed))


@reacts_to(QuestionAsked)
def pass_on_question(
    tx: Transaction, incident: Incident, event: QuestionAsked, entry: Entry
) -> None:
    asker = f"{wording.org_name(tx.directory, entry.stamp.org)}の{entry.stamp.name}さん"
    lines = [f"{asker}から質問です。", wording.named(incident), f"「{event.text}」"]
    answer = button("回答", "answer", incident.id, event.number)
    notify(tx, incident, in_charge(tx, incident), lines, [answer], but=entry.stamp.actor)


@reacts_to(QuestionAnswered)
def pass_on_answer(
    tx: Transaction, incident: Incident, event: QuestionAnswered, entry: Entry
) -> None:
    question = incident.questions[event.number - 1]
    org = question.stamp.org
    if org not in (incident.origin.prefecture, incident.fdma):
        return
    seen = as_routed(incident) if is_fdma(tx, org) else incident
    lines = [
        f"{incident.origin.org_name}の{entry.stamp.name}さんから回答です。",
        wording.named(seen),
        f"質問: {question.text}",
        f"回答: {event.text}",
    ]
    asker = [user.id for user in tx.directory.staff(org) if user.id == question.stamp.actor]
    notify(tx, incident, asker or desks(tx, org), lines, [button("質問", "ask", incident.id)])


@reacts_to(DirectReportsRequested)
def tell_of_direct_request(
    tx: Transaction, incident: Incident, event: DirectReportsRequested, entry: Entry
) -> None:
    lines = ["消防庁の要請により、以後の報は消防庁へも直接送ります。操作は変わりません。"]
    told = [*in_charge(tx, incident), *desks(tx, incident.origin.prefecture)]
    notify(tx, incident, told, [*lines, wording.named(incident)])


@reacts_to(FormRequested)
def tell_of_form_request(
    tx: Transaction, incident: Incident, event: FormRequested, entry: Entry
) -> None:
    if incident.id in event.owed_by:
        lines = [
            f"⚠消防庁から{event.form.label}の提出要請です。",
            wording.named(incident),
            event.note,
        ]
        fill = button("要請の様式を開く", "reform", incident.id, event.form.value)
        notify(tx, incident, in_charge(tx, incident), lines, [fill])


@reacts_to(HandedOver)
def tell_of_hand_over(tx: Transaction, incident: Incident, event: HandedOver, entry: Entry) -> None:
    former = wording.org_name(tx.directory, incident.former_org)
    lines = [
        f"{former}から{event.origin.org_name}へ、報告が移管されました。",
        wording.named(incident),
        f"理由: {event.reason}",
    ]
    take = button("引き継ぐ", "take", incident.id)
    successors = officers(tx, event.origin.org)
    notify(tx, incident, successors, [*lines, "以後の報告をお願いします。"], [take])
    others = [*officers(tx, incident.former_org), *desks(tx, event.origin.prefecture)]
    told = [one for one in others if one not in successors]
    notify(tx, incident, told, lines, but=entry.stamp.actor)


@reacts_to(MergedInto)
def tell_of_merge(tx: Transaction, incident: Incident, event: MergedInto, entry: Entry) -> None:
    if incident.assignee:
        lines = [f"{entry.stamp.name}さんが、重複のため事案 {event.target_id} に統合しました。"]
        told = in_charge(tx, incident)
        notify(tx, incident, told, [*lines, wording.named(incident)], but=entry.stamp.actor)


def _report_lines(incident: Incident, owed: Owed) -> list[str]:
    """From the 報 as filed, never from the draft."""
    filing = incident.report(owed.report).filing
    facts, origin = filing.facts, filing.origin
    kind = "直接即報" if filing.decision.direct else "即報"
    via = f"・{owed.route.label}" if owed.route in (Route.FORWARDED, Route.FALLBACK) else ""
    prefecture = origin.prefecture_name if owed.to == incident.fdma or origin.is_prefecture else ""
    changed = [
        f"{CATALOGUE[key].label} {describe.one_line(shown(key, facts.get(key)), 40)}"
        for key in filing.changed[:_MOST_CHANGES]
        if key != "summary"
    ]
    changed += ["概要"] if "summary" in filing.changed else []
    more = " ほか" if len(filing.changed) > _MOST_CHANGES else ""
    held = filing.hold_minutes and owed.route is Route.PREFECTURE and _waits(incident, owed)
    return [
        f"{kind} {filing.label}{via} {prefecture}{origin.label}",
        f"{describe.title(filing.form, facts)} [{wording.short_id(incident.id)}]",
        describe.casualties(facts),
        f"変更: {'、'.join(changed)}{more}" if changed else "",
        filing.reason and f"理由: {describe.one_line(filing.reason, 200)}",
        owed.addition and f"補足: {describe.one_line(owed.addition, 200)}",
        f"操作がなければ{filing.hold_minutes}分後に消防庁へ転送します。" if held else "",
    ]


def _waits(incident: Incident, owed: Owed) -> bool:
    return not incident.mails(to=incident.fdma, report=owed.report)


def _desk_buttons(incident: Incident, owed: Owed) -> list[Button]:
    buttons = [button("受信確認", "ack", incident.id, owed.report)]
    if owed.to == incident.origin.prefecture:
        buttons.append(button("転送", "forward", incident.id, owed.report))
        if incident.report(owed.report).filing.hold_minutes and _waits(incident, owed):
            buttons.append(button("補足して転送", "add", incident.id, owed.report))
    buttons += [
        button("質問", "ask", incident.id),
        button("様式を見る", "pdf", incident.id, owed.report),
    ]
    return buttons
