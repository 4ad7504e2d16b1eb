"""An incident's events as moments. A desk learns of a 報 only when it reaches that desk."""

from collections.abc import Iterator
from dataclasses import replace

from incidents.catalogue import CATALOGUE
from incidents.drills.script import form_name
from incidents.facts import Changes, shown
from incidents.incident import delivery_events as carrying
from incidents.incident import describe
from incidents.incident import desk_events as asking
from incidents.incident import draft_events as drafting
from incidents.incident import relation_events as relating
from incidents.incident.delivery import Delivery, Outcome
from incidents.incident.report import Filing
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.streams import Entry
from incidents.terms import ReportKind
from projections.replay.timeline import Happening, Holding, Moment

_REMINDERS = {
    "unsent": "未送信の入力があると通知",
    "silent": "続報がないと通知",
    "overdue": "第1報の期限超過を通知",
}


def incident_moments(entries: list[Entry], disclosed: set[int]) -> Iterator[Moment]:
    """Only the entries whose versions are in `disclosed` show, but all of them count."""
    incident = Incident(entries[0].stream)
    held: dict[str, Delivery] = {}
    for entry in entries:
        incident.take(entry)
        moments = [*_arrivals(incident, entry, held), *_own(incident, entry, held)]
        if entry.version in disclosed:
            yield from moments


def _arrivals(incident: Incident, entry: Entry, held: dict[str, Delivery]) -> Iterator[Moment]:
    for mail in incident.mails():
        if mail.reached is entry.stamp:
            owed, before = mail.owed, held.get(mail.owed.to)
            if before is None or before.owed.report <= owed.report:
                held[owed.to] = mail
            filing = incident.report(owed.report).filing
            text = f"{filing.origin.org_name}の{filing.label}を受信({owed.route.label})"
            yield Moment(
                entry.stamp, owed.to, Happening.RECEIVED, text, _at_desk(incident, held[owed.to])
            )


def _own(incident: Incident, entry: Entry, held: dict[str, Delivery]) -> Iterator[Moment]:
    stamp, officer = entry.stamp, incident.origin.org

    def moment(lane: str, kind: Happening, text: str, holding: Holding | None = None) -> Moment:
        return Moment(stamp, lane, kind, text, holding)

    match event := entry.event:
        case drafting.FactsStated():
            text = f"{stamp.name}が入力: {_changes(event.changes) or '本文・写真など'}"
            yield moment(officer, Happening.DRAFT, text, _draft(incident, event.changes))
        case drafting.StatementUndone():
            yield moment(
                officer, Happening.DRAFT, "入力を取り消し", _draft(incident, event.restored)
            )
        case ReportFiled():
            filing = event.filing
            text = (
                f"{filing.label}を送信 → {'、'.join(dict.fromkeys(o.to_name for o in event.owed))}"
            )
            sent = _filed(incident, filing)
            yield moment(
                officer, Happening.FILED, text, replace(sent, state=sent.state or "提出済み")
            )
        case carrying.PassedToFdma():
            for owed in {owed.report: owed for owed in event.owed}.values():
                text = (
                    f"{incident.origin.org_name}の第{owed.report}報を消防庁へ({owed.route.label})"
                )
                yield moment(incident.origin.prefecture, Happening.FILED, text)
        case carrying.Acknowledged() if event.org in held:
            text = f"{event.name}が第{event.report}報を{'電話で' if event.by_phone else ''}受信確認"
            yield moment(event.org, Happening.DESK, text, _at_desk(incident, held[event.org]))
        case carrying.TroubleRaised():
            owed = incident.delivery(event.delivery).owed
            yield moment(
                officer, Happening.WARNING, f"第{owed.report}報が{owed.to_name}に届かないと通知"
            )
        case carrying.Escalated():
            owed = incident.delivery(event.delivery).owed
            yield moment(owed.to, Happening.WARNING, f"第{owed.report}報の受信確認がなく、呼び出し")
        case drafting.Reminded():
            yield moment(
                officer,
                Happening.WARNING,
                _REMINDERS.get(event.reminder, "第1報の期限が近いと通知"),
            )
        case asking.QuestionAsked():
            yield moment(
                stamp.org or incident.origin.prefecture, Happening.DESK, f"質問: {event.text}"
            )
        case asking.QuestionAnswered():
            yield moment(officer, Happening.DESK, f"回答: {event.text}")
        case asking.DirectReportsRequested():
            yield moment(incident.fdma, Happening.DESK, "続報の直接報告を要請")
        case asking.FormRequested():
            yield moment(incident.fdma, Happening.DESK, f"{form_name(event.form)}を要請")
        case relating.HandedOver():
            yield moment(officer, Happening.DESK, "報告を引き継ぎ", _draft(incident, {}))
        case drafting.DraftDismissed() | relating.MergedInto() if not incident.reports:
            ended = replace(_draft(incident, {}), state=incident.status.label)
            yield moment(officer, Happening.DESK, f"下書きは{incident.status.label}", ended)


def _changes(changes: Changes) -> str:
    stated = (
        f"{spec.label} {describe.one_line(shown(key, changes[key]), 20)}"
        for key, spec in CATALOGUE.items()
        if key in changes and key != "form"
    )
    return describe.one_line("、".join(stated), 100)


def _draft(incident: Incident, changes: Changes) -> Holding:
    return Holding(
        incident_id=incident.id,
        title=describe.title(incident.form, incident.facts),
        sender=incident.origin.label or incident.origin.org_name,
        label=f"第{len(incident.reports) + 1}報の下書き",
        facts=incident.facts,
        changed=frozenset(changes),
        state="未送信",
    )


def _filed(incident: Incident, filing: Filing) -> Holding:
    return Holding(
        incident_id=incident.id,
        title=describe.title(filing.form, filing.facts),
        sender=filing.origin.label or filing.origin.org_name,
        label=f"{filing.label} {form_name(filing.form)}",
        facts=filing.facts,
        changed=frozenset(filing.changed),
        report=filing.number,
        state="取消" if filing.kind is ReportKind.WITHDRAWAL else "",
    )


def _at_desk(incident: Incident, mail: Delivery) -> Holding:
    holding = _filed(incident, incident.report(mail.owed.report).filing)
    only_saved = {result.outcome for result in mail.latest.values()} == {Outcome.SAVED}
    state = "受信確認済み" if mail.receipt else "ファイルに保存" if only_saved else "受信確認待ち"
    return replace(holding, delivery=mail.owed.id, state=holding.state or state)
