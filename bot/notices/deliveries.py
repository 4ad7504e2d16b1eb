"""Telling the officer how a 報 is getting on: sent, acknowledged, or needing a phone call."""

from bot.notices import wording
from bot.notices.audiences import desks, in_charge, notify
from incidents.incident import describe
from incidents.incident.delivery import Delivery, Outcome
from incidents.incident.delivery_events import Acknowledged, DeliveryAttempted, TroubleRaised
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Medium, Mode, ReportKind, Route
from incidents.times import day_and_time
from projections.reacting import reacts_to


@reacts_to(DeliveryAttempted)
def tell_of_success(
    tx: Transaction, incident: Incident, event: DeliveryAttempted, entry: Entry
) -> None:
    delivery = incident.delivery(event.delivery)
    owed, outcomes = delivery.owed, {result.outcome for result in event.results}
    earlier = {r.outcome for attempt in delivery.attempts[:-1] for r in attempt.results}
    if owed.medium is not Medium.MAIL or Outcome.ACCEPTED not in outcomes - earlier:
        return
    via = f"({owed.route.label})" if owed.route in (Route.FORWARDED, Route.FALLBACK) else ""
    news = f"第{owed.report}報を{owed.to_name}へ送信しました{via}。"
    told = _senders(tx, incident, delivery)
    notify(tx, incident, told, [f"{news}[{wording.short_id(incident.id)}]"])


@reacts_to(TroubleRaised)
def tell_whom_to_call(
    tx: Transaction, incident: Incident, event: TroubleRaised, entry: Entry
) -> None:
    delivery = incident.delivery(event.delivery)
    owed, told = delivery.owed, _senders(tx, incident, delivery)
    what = f"{owed.to_name}あての第{owed.report}報"
    if owed.medium is not Medium.MAIL:
        lines = [f"⚠{what}をWebhookで届けられていません。メールは別に送ります。"]
        notify(tx, incident, desks(tx, owed.to), [*lines, f"事案番号 {incident.id}"])
        return
    if owed.route is Route.FORWARDED:
        told += desks(tx, incident.origin.prefecture)
    if delivery.accepted_by:
        lines = [f"{what}は、一部のアドレスに届きませんでした。ほかのアドレスには送信済みです。"]
        notify(tx, incident, told, [*lines, wording.named(incident)])
        return
    lines = call_for_help(tx, incident, delivery)
    lines += [] if delivery.failed else ["メールの再送は続けます。"]
    notify(tx, incident, told, lines, wording.chasing_buttons(incident, delivery))


def call_for_help(tx: Transaction, incident: Incident, delivery: Delivery) -> list[str]:
    owed = delivery.owed
    desk = tx.directory.organisations.get(owed.to)
    phone = desk.phone if desk and desk.phone else "番号は名簿に未登録"
    causes = [result.detail for result in delivery.latest.values() if result.detail]
    return [
        f"⚠{owed.to_name}あての第{owed.report}報のメールが届いていません。",
        f"{owed.to_name}({phone})に電話し、次のとおり伝えてください。",
        f"「{_script(incident, delivery)}」",
        *(f"原因: {describe.one_line(cause, 120)}" for cause in causes[:1]),
    ]


def _script(incident: Incident, delivery: Delivery) -> str:
    """What to read out over the telephone."""
    filing = incident.report(delivery.owed.report).filing
    facts, origin = filing.facts, filing.origin
    practice = "" if incident.mode is Mode.LIVE else f"これは{incident.mode.label}です。"
    kind = "直接即報" if filing.decision.direct else "即報"
    aware_at, place = facts.time("aware_at"), facts.text("place") or origin.municipality_name
    sentences = [
        f"{practice}{origin.org_name}の{kind}、{filing.label}です",
        describe.kind_label(filing.form, facts),
        place and f"場所は{describe.one_line(place, 60)}",
        aware_at and f"覚知は{day_and_time(aware_at)}",
        filing.kind is not ReportKind.WITHDRAWAL and _harm(delivery, incident),
        filing.reason and f"理由は{describe.one_line(filing.reason, 100)}",
        delivery.owed.addition and f"補足、{describe.one_line(delivery.owed.addition, 100)}",
        f"事案番号は{incident.id}",
    ]
    return "。".join(one for one in sentences if isinstance(one, str) and one) + f"。{practice}"


@reacts_to(Acknowledged)
def tell_of_acknowledgement(
    tx: Transaction, incident: Incident, event: Acknowledged, entry: Entry
) -> None:
    delivery = incident.mails(to=event.org, report=event.report)[-1]
    how = "電話で受けました" if event.by_phone else "受信確認しました"
    lines = [f"{delivery.owed.to_name}の{event.name}さんが第{event.report}報を{how}。"]
    told = _senders(tx, incident, delivery)
    notify(tx, incident, told, [*lines, wording.named(incident)], but=entry.stamp.actor)


def _harm(delivery: Delivery, incident: Incident) -> str:
    facts = incident.report(delivery.owed.report).filing.facts
    none = facts.number("dead") == facts.number("injured") == 0
    return describe.casualties(facts).replace(" ", "、") or (
        "死傷者なし" if none else "死傷者は確認中"
    )


def _senders(tx: Transaction, incident: Incident, delivery: Delivery) -> list[str]:
    """The officer in charge, whoever filed that 報, and a desk that forwarded it by hand."""
    told = in_charge(tx, incident, incident.report(delivery.owed.report).stamp.actor)
    by_desk = delivery.stamp.actor and delivery.stamp.org == incident.origin.prefecture
    return [*told, delivery.stamp.actor] if by_desk else told
