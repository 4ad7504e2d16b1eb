"""How much of an incident somebody may see.

The reporting organisation and its prefecture see everything. FDMA sees only what was routed to
it: no draft, no raw message, and no 報 that the prefecture still holds.
"""

from dataclasses import dataclass, replace
from datetime import datetime

from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.commands.restoring import DeliveryHeld
from incidents.directory.state import Directory
from incidents.errors import NotFound
from incidents.incident import delivery_events as carrying
from incidents.incident import desk_events as asking
from incidents.incident.draft import Draft
from incidents.incident.draft_events import IncidentOpened
from incidents.incident.relation_events import HandedOver, JoinedDisaster, MergedInto
from incidents.incident.report import Report
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry, replay
from incidents.terms import IncidentStatus, OrgKind, ReportKind

_STATUS_AFTER = {
    ReportKind.FINAL: IncidentStatus.CLOSED,
    ReportKind.WITHDRAWAL: IncidentStatus.WITHDRAWN,
}


@dataclass(frozen=True)
class Disclosed:
    incident: Incident
    """For showing only: never record on it, and find a delivery by its `owed.id`."""
    entries: list[Entry]


def disclose(
    tx: Transaction, actor: Actor, incident_id: str, *, at: datetime | None = None
) -> Disclosed:
    """The incident and its history as the actor may see them, now or at a moment on its clock."""
    incident = incident_for(tx, actor, incident_id)
    entries = tx.history(Incident, incident_id)
    if at is not None:
        later = (index for index, entry in enumerate(entries) if entry.stamp.at > at)
        entries = entries[: next(later, len(entries))]
        incident = replay(Incident, incident_id, entries)
    routed_only = sees_only_routed(tx.directory, actor)
    if not entries or (routed_only and not incident.subject.at_fdma):
        raise NotFound("その時点では、この事案の情報はまだありません。")
    if not routed_only:
        return Disclosed(incident, entries)
    routed = as_routed(incident)
    return Disclosed(routed, [entry for entry in entries if concerns_fdma(routed, entry)])


def disclosed_incident(tx: Transaction, actor: Actor, incident_id: str) -> Incident:
    """As `disclose`, where the history is not needed."""
    incident = incident_for(tx, actor, incident_id)
    return as_routed(incident) if sees_only_routed(tx.directory, actor) else incident


def sees_only_routed(directory: Directory, actor: Actor) -> bool:
    user = directory.users.get(actor.id) if actor.role else None
    return user is not None and directory.org(user.org).kind is OrgKind.FDMA


def as_routed(incident: Incident) -> Incident:
    """An incident that has reached FDMA, as it stood in the latest 報 routed there."""
    # FDMA gets the 報 in order, so those routed to it are always the first so many.
    count = max(d.owed.report for d in incident.deliveries if d.owed.to == incident.fdma)
    reports = incident.reports[:count]
    last, up_to_date = reports[-1], count == len(incident.reports)
    merged_into = incident.merged_into if up_to_date else None
    over = merged_into or incident.status is IncidentStatus.DRILL_OVER
    deliveries = [d for d in incident.deliveries if d.owed.report <= count]
    return Incident(
        id=incident.id,
        version=last.version,
        digest=last.digest,
        mode=incident.mode,
        drill_id=incident.drill_id,
        origin=incident.origin,
        former_org=incident.former_org,
        fdma=incident.fdma,
        status=incident.status if over else _status_after(reports),
        opened_at=incident.opened_at,
        updated_at=max(d.stamp.at for d in deliveries),
        draft=Draft(facts=last.filing.facts),
        decision=last.filing.decision,
        reports=reports,
        deliveries=deliveries,
        receiver=incident.receiver,
        disaster_id=incident.disaster_id,
        merged_into=merged_into,
        direct_requested=incident.direct_requested,
        form_requested=incident.form_requested,
        forms_asked_for=set(incident.forms_asked_for),
        questions=[replace(q) for q in incident.questions if q.stamp.org == incident.fdma],
    )


def concerns_fdma(routed: Incident, entry: Entry) -> bool:
    """Whether FDMA may see this entry of `as_routed(incident)`. A new kind of event is hidden."""
    match event := entry.event:
        case ReportFiled():
            return event.filing.number <= len(routed.reports)
        case carrying.Acknowledged():
            return event.report <= len(routed.reports)
        case (
            carrying.DeliveryAttempted()
            | carrying.DeliveryRequeued()
            | carrying.TroubleRaised()
            | carrying.Escalated()
            | DeliveryHeld()
        ):
            return any(delivery.owed.id == event.delivery for delivery in routed.deliveries)
        case asking.QuestionAsked() | asking.QuestionAnswered():
            return any(question.number == event.number for question in routed.questions)
        case MergedInto():
            return routed.merged_into is not None
    return isinstance(
        event,
        IncidentOpened
        | carrying.PassedToFdma
        | asking.DirectReportsRequested
        | asking.FormRequested
        | HandedOver
        | JoinedDisaster,
    )


def _status_after(reports: list[Report]) -> IncidentStatus:
    kinds = [r.filing.kind for r in reports if r.filing.kind is not ReportKind.CORRECTION]
    status = _STATUS_AFTER.get(kinds[-1], IncidentStatus.OPEN)
    corrected_since = reports[-1].filing.kind is ReportKind.CORRECTION
    return IncidentStatus.OPEN if corrected_since and status is IncidentStatus.WITHDRAWN else status
