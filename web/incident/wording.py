"""Each event of an incident as a line of Japanese."""

from collections.abc import Mapping
from dataclasses import dataclass

from incidents.commands.erasing import ContentErased
from incidents.commands.restoring import DeliveryHeld
from incidents.directory.state import Directory
from incidents.facts import Changes, Fact, shown
from incidents.incident import delivery_events as carrying
from incidents.incident import desk_events as asking
from incidents.incident import draft_events as drafting
from incidents.incident import relation_events as relating
from incidents.incident.delivery import Outcome, Owed, Result
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.streams import Entry
from incidents.terms import Medium, ReportKind, Route
from web.filters import fact_label

_REMINDERS = {
    "15min": "覚知から15分。第1報を促しました",
    "25min": "覚知から25分。第1報を促しました",
    "overdue": "第1報の期限(30分)を過ぎたことを知らせました",
    "unsent": "未送信の内容があることを知らせました",
    "silent": "続報がないため、状況を尋ねました",
}
# Events that say everything by having happened.
_BY_TOPIC = {
    "incident.no_change_confirmed": "状況に変化がないことを確認しました",
    "incident.direct_reports_requested": "続報も消防庁へ直接報告するよう要請しました",
    "incident.narrative_retracted": "概要の文を削除しました",
    "incident.reminders_waived": "古い電文のため、担当者への催促を省きました",
    "incident.drill_over": "訓練が終了しました",
}
_ATTEMPTS = (
    (Outcome.ACCEPTED, "を送信しました", "ok"),
    (Outcome.SAVED, "は送信せず、ファイルに保存しました", "warn"),
    (Outcome.UNKNOWN, "は届いたかどうか分かりません", "warn"),
    (Outcome.DEFERRED, "を送信できませんでした", "warn"),
)
FALLBACK = "記録が追加されました"


@dataclass(frozen=True)
class Line:
    headline: str
    details: tuple[str, ...] = ()
    tone: str = "plain"


def describe_entry(entry: Entry, incident: Incident, directory: Directory) -> Line:
    """`incident` is its state at or after the entry. An unknown event shows no contents."""
    event = entry.event
    return (
        _drafting(event, directory)
        or _carrying(event, incident)
        or _relating(event)
        or _asking(event)
        or (Line(_BY_TOPIC[event.topic]) if event.topic in _BY_TOPIC else None)
        or Line(FALLBACK, (event.topic,))
    )


def result_text(result: Result) -> str:
    return " ".join(filter(None, (result.address, result.outcome.label, result.detail)))


def _drafting(event: object, directory: Directory) -> Line | None:
    match event:
        case drafting.IncidentOpened():
            return Line("事案を開始しました", (f"報告元: {event.origin.org_name}",))
        case drafting.FactsStated():
            details = _stated(event.changes) + _stated(event.disputed, "食い違い: ")
            details += _given("概要に追記", "\n".join(event.narrative))
            return Line("写真を添えました" if event.attachments else "状況を伝えました", details)
        case drafting.StatementUndone():
            return Line("入力を取り消しました", _stated(event.restored))
        case drafting.Reassessed():
            clauses = "、".join(ground.clause for ground in event.decision.grounds)
            return Line("時間の経過により基準を判定し直しました", (f"該当: {clauses or 'なし'}",))
        case drafting.MunicipalitySet():
            return Line(f"発生した市町村を{event.origin.municipality_name}としました")
        case drafting.TakenOver():
            return Line(
                "担当を引き継ぎました", _given("前の担当", _name(directory, event.previous))
            )
        case drafting.DraftDismissed():
            return Line("報告せずに終了しました", _given("理由", event.reason), "warn")
        case drafting.Reopened():
            return Line("事案を再開しました", _given("理由", event.reason))
        case ContentErased():
            what = "写真" if event.photo else "メッセージの原文"
            return Line(f"{what}を消去しました", _given("理由", event.reason), "warn")
        case drafting.Reminded():
            tone = "danger" if event.reminder == "overdue" else "plain"
            return Line(_REMINDERS.get(event.reminder, "担当者に知らせました"), tone=tone)
        case carrying.Escalated():
            return Line(
                f"受信確認がないため、{_name(directory, event.user)}に知らせました", tone="warn"
            )
    return None


def _carrying(event: object, incident: Incident) -> Line | None:
    owed = {delivery.owed.id: delivery.owed for delivery in incident.deliveries}
    match event:
        case ReportFiled():
            filing = event.filing
            desks = "、".join(dict.fromkeys(one.to_name for one in event.owed))
            details = _given("あて先", desks) + _given("理由", filing.reason)
            tone = "warn" if filing.kind is ReportKind.WITHDRAWAL else "info"
            return Line(f"{filing.label}を報告しました", details, tone)
        case carrying.PassedToFdma():
            reports = "・".join(dict.fromkeys(f"第{one.report}報" for one in event.owed))
            last = event.owed[-1]
            if last.route is Route.FALLBACK:
                return Line(f"都道府県に届かないため、{reports}を消防庁へ直送しました", tone="warn")
            return Line(f"{reports}を消防庁へ転送しました", _given("補足", last.addition), "info")
        case carrying.DeliveryAttempted():
            outcomes = {result.outcome for result in event.results}
            known = (words for outcome, *words in _ATTEMPTS if outcome in outcomes)
            verb, tone = next(known, ("は受け付けられませんでした", "danger"))
            details = tuple(map(result_text, event.results))
            return Line(_delivery(owed, event.delivery) + verb, details, tone)
        case carrying.DeliveryRequeued():
            return Line(f"{_delivery(owed, event.delivery)}を再送します")
        case DeliveryHeld():
            held = f"{_delivery(owed, event.delivery)}の送信を保留しました"
            return Line(held, ("バックアップから復元したため",), "warn")
        case carrying.TroubleRaised():
            return Line(f"{_delivery(owed, event.delivery)}の不達を知らせました", tone="danger")
        case carrying.Acknowledged():
            desk = next((one.to_name for one in owed.values() if one.to == event.org), event.org)
            report = f"第{event.report}報"
            spoken, read = (
                f"{desk}へ{report}を電話で伝えました",
                f"{desk}が{report}を受信確認しました",
            )
            return Line(spoken if event.by_phone else read, _given("受信者", event.name), "ok")
    return None


def _relating(event: object) -> Line | None:
    match event:
        case relating.JoinedDisaster():
            return Line(
                "災害の集計に加えました" if event.disaster_id else "災害の集計から外しました"
            )
        case relating.AttachedTo(parent_id=None):
            return Line("単独で報告する事案に戻しました")
        case relating.AttachedTo():
            return Line(f"事案 {event.parent_id} に含めて報告することにしました")
        case relating.RelatedNoted():
            return Line(
                f"関連事案 {event.related.id} の内容を反映しました", (event.related.summary,)
            )
        case relating.RelatedRemoved():
            return Line(f"関連事案 {event.related_id} を外しました")
        case relating.HandedOver():
            return Line(
                f"{event.origin.org_name}へ移管しました", _given("理由", event.reason), "info"
            )
        case relating.MergedInto():
            return Line(f"重複のため、事案 {event.target_id} に統合しました", tone="info")
        case relating.DuplicateAbsorbed():
            return Line(f"重複していた事案 {event.duplicate_id} を取り込みました", tone="info")
    return None


def _asking(event: object) -> Line | None:
    match event:
        case asking.QuestionAsked():
            return Line(f"質問{event.number}を送りました", (event.text,), "info")
        case asking.QuestionAnswered():
            return Line(f"質問{event.number}に回答しました", (event.text,), "ok")
        case asking.FormRequested():
            return Line(
                f"{event.form.label}での報告を要請しました", _given("内容", event.note), "info"
            )
    return None


def _stated(changes: Changes, prefix: str = "") -> tuple[str, ...]:
    def one(key: str, fact: Fact | None) -> str:
        return f"{fact_label(key)} {shown(key, fact)}"

    return (prefix + " / ".join(one(*change) for change in changes.items()),) if changes else ()


def _given(label: str, text: str) -> tuple[str, ...]:
    return (f"{label}: {text}",) if text else ()


def _name(directory: Directory, user_id: str) -> str:
    user = directory.users.get(user_id)
    return user.name if user else user_id


def _delivery(owed: Mapping[int, Owed], delivery_id: int) -> str:
    one = owed[delivery_id]
    medium = "" if one.medium is Medium.MAIL else f"({one.medium.label})"
    return f"{one.to_name}あての第{one.report}報{medium}"
