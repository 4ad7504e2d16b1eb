"""Filing a 報: 第1報, 続報, 訂正, 最終報 or 取消."""

from collections.abc import Sequence

from incidents.actors import SYSTEM, Actor
from incidents.catalogue import CATALOGUE
from incidents.commands.access import incident_for, required_text
from incidents.commands.drafting import decide
from incidents.commands.opening import refuse_if_ended, release_related
from incidents.errors import Refused
from incidents.incident import routing
from incidents.incident.delivery_events import DeliveryRequeued
from incidents.incident.draft_events import Reopened
from incidents.incident.report import AnnexLine, Filing, Report
from incidents.incident.report_events import FILED_AS
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import AMENDING, IncidentStatus, ReportKind


class NothingNew(Refused):
    """A 続報 would repeat the last 報, as when 送信 is pressed twice."""


class FormUnknown(Refused):
    """Nothing says yet whether it is a fire, an accident or a disaster."""


class Unsettled(Refused):
    """A conflict between two officers must be settled first."""


class ChangedMeanwhile(Refused):
    """A colleague replaced a value after the filer last saw the draft."""


def file_report(
    tx: Transaction,
    actor: Actor,
    incident_id: str,
    kind: ReportKind | None = None,
    *,
    reason: str = "",
    seen: int | None = None,
    annex: Sequence[AnnexLine] | None = None,
) -> Report:
    """File the draft. With no kind it is the 第1報 or the next 続報, which reopens a closed one."""
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    filing = next_filing(tx, incident, kind, reason=reason, annex=annex)
    if filing.kind is not ReportKind.WITHDRAWAL:
        _refuse_unconfirmed_figures(incident, actor, seen)
    if filing.kind in AMENDING:
        required_text(reason, f"{filing.kind.label}の理由")
    if filing.kind is ReportKind.UPDATE or incident.status is IncidentStatus.CLOSED:
        _refuse_repetition(incident, filing)
    if incident.status is IncidentStatus.CLOSED and filing.kind is ReportKind.UPDATE:
        tx.record(incident, Reopened(reason="最終報の後の続報"), actor)
    return record_filing(tx, actor, incident, filing)


def next_filing(
    tx: Transaction,
    incident: Incident,
    kind: ReportKind | None = None,
    *,
    reason: str = "",
    annex: Sequence[AnnexLine] | None = None,
) -> Filing:
    """What filing now would say. It records nothing, so it also serves for a preview."""
    kind = _checked_kind(incident, kind)
    last = incident.reports[-1].filing if incident.reports else None
    common = {
        "number": len(incident.reports) + 1,
        "kind": kind,
        "origin": incident.origin,
        "reason": required_text(reason, "理由") if reason.strip() else "",
        "amends": last.number if last and kind in AMENDING else None,
        "receiver": incident.receiver,
        "hold_minutes": tx.directory.policy(incident.origin.prefecture).hold_minutes,
    }
    if last and kind is ReportKind.WITHDRAWAL:
        return last.model_copy(update={**common, "changed": (), "attachments": ()})
    facts, decision = incident.facts, decide(tx, incident, incident.draft.facts)
    form = decision.form or incident.form
    if form is None:
        raise FormUnknown(
            "様式を決められません。火災・事故・救急救助・災害のどれか教えてください。"
        )
    return Filing.model_validate(
        {
            **common,
            "form": form,
            "facts": facts,
            "decision": decision,
            "changed": tuple(facts.changes_since(last.facts)) if last else (),
            "remarks": incident.remarks,
            "annex": last.annex if last and annex is None else tuple(annex or ()),
            "attachments": tuple(attachment for _, attachment in incident.draft.attachments),
        }
    )


def record_filing(tx: Transaction, actor: Actor, incident: Incident, filing: Filing) -> Report:
    owed = routing.owed_for(incident, tx.directory, routing.legs_at_filing(incident, filing))
    # A desk that refused an earlier 報 is offered it again first, so that it reads them in order.
    lines = {(one.to, one.medium) for one in owed}
    for delivery in incident.deliveries:
        if delivery.requeueable and (delivery.owed.to, delivery.owed.medium) in lines:
            tx.record(incident, DeliveryRequeued(delivery=delivery.owed.id), SYSTEM)
    tx.record(incident, FILED_AS[filing.kind](filing=filing, owed=owed), actor)
    if filing.kind is ReportKind.WITHDRAWAL:
        release_related(tx, actor, incident)
    return incident.reports[-1]


def _checked_kind(incident: Incident, kind: ReportKind | None) -> ReportKind:
    refuse_if_ended(incident)
    if kind in AMENDING and incident.standing_report is None:
        raise Refused(f"{kind.label}できる報告がありません。まだ送信されていません。")
    if kind is ReportKind.FIRST and incident.reports:
        raise NothingNew("第1報は送信済みです。")
    if kind in (None, ReportKind.UPDATE):
        return ReportKind.UPDATE if incident.reports else ReportKind.FIRST
    return kind


def _refuse_repetition(incident: Incident, filing: Filing) -> None:
    last = incident.reports[-1].filing
    if filing.kind not in AMENDING and not incident.has_news and filing.annex == last.annex:
        raise NothingNew(f"{last.label}は送信済みで、その後の変更はありません。")


def _refuse_unconfirmed_figures(incident: Incident, actor: Actor, seen: int | None) -> None:
    draft = incident.draft
    if draft.conflicts:
        labels = "、".join(CATALOGUE[key].label for key in draft.conflicts)
        raise Unsettled(f"{labels}の値が食い違っています。どちらかを選んでから送信してください。")
    if seen is None or not incident.has_news:
        return
    replaced = [
        CATALOGUE[key].label
        for key, statement in draft.unseen(actor.id, seen).items()
        if statement.replaced[key] not in (None, statement.changes[key])
    ]
    if replaced:
        raise ChangedMeanwhile(f"{'、'.join(replaced)}が他の人に変更されました。確認してください。")
