"""Opening an incident, taking it over, and ending or reopening it."""

import secrets

from incidents.actors import Actor
from incidents.commands.access import MAX_NOTE_LENGTH, incident_for, required_text
from incidents.directory.state import Directory, Organisation
from incidents.errors import InvalidInput, Refused
from incidents.facts import checked_text
from incidents.incident.draft_events import (
    DraftDismissed,
    IncidentOpened,
    MunicipalitySet,
    NoChangeConfirmed,
    Reopened,
    TakenOver,
)
from incidents.incident.relation_events import AttachedTo, RelatedRemoved
from incidents.incident.report import Origin
from incidents.incident.state import Incident
from incidents.policy import Action, Subject, require
from incidents.store.transaction import Transaction
from incidents.terms import IncidentStatus, Mode, OrgKind
from incidents.times import JST

# No 0, 1, I, L, O or U: ids are read out over the telephone.
_ID_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"


def open_incident(
    tx: Transaction,
    actor: Actor,
    mode: Mode,
    *,
    org: str | None = None,
    municipality: str | None = None,
    drill_id: str | None = None,
) -> Incident:
    """A new, empty draft of the actor's organisation. Its mode can never change."""
    directory = tx.directory
    reporter = directory.org(org or actor.org)
    require(directory, actor, Action.REPORT, Subject.of(reporter))
    if drill_id and mode is Mode.LIVE:
        raise Refused("本番の事案を訓練に含めることはできません。")
    opened = IncidentOpened(
        mode=mode,
        drill_id=drill_id,
        origin=origin_of(directory, reporter, municipality),
        fdma=directory.fdma.id if directory.fdma else OrgKind.FDMA.value,
    )
    while True:
        suffix = "".join(secrets.choice(_ID_LETTERS) for _ in range(5))
        incident = tx.get_or_start(Incident, f"{tx.now.astimezone(JST):%Y%m%d}-{suffix}")
        if not incident.version:
            tx.record(incident, opened, actor, clock_id=drill_id)
            return incident


def origin_of(directory: Directory, org: Organisation, municipality: str | None) -> Origin:
    if org.kind is OrgKind.FDMA:
        raise Refused("消防庁は即報の報告元になれません。")
    own = (org.id,) if org.kind is OrgKind.MUNICIPALITY else org.covers
    place = directory.org(municipality) if municipality else None
    if place is None and len(own) == 1:
        place = directory.org(own[0])
    elif place and place.id not in own:
        in_prefecture = place.kind is OrgKind.MUNICIPALITY and place.parent == org.id
        if not in_prefecture:
            raise InvalidInput(f"{place.name}は{org.name}の管内の市町村ではありません。")
    return Origin(
        org=org.id,
        org_name=org.name,
        prefecture=org.prefecture,
        prefecture_name=directory.org(org.prefecture).name,
        municipality=place.id if place else "",
        municipality_name=place.name if place else "",
    )


def set_municipality(tx: Transaction, actor: Actor, incident_id: str, municipality: str) -> None:
    """Say in which of a department's municipalities it happened."""
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    origin = origin_of(tx.directory, tx.directory.org(incident.origin.org), municipality)
    if origin != incident.origin:
        tx.record(incident, MunicipalitySet(origin=origin), actor)


def take_over(tx: Transaction, actor: Actor, incident_id: str) -> None:
    """Become the officer who gets the incident's reminders and questions."""
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if incident.assignee != actor.id:
        tx.record(incident, TakenOver(previous=incident.assignee), actor)


def confirm_no_change(tx: Transaction, actor: Actor, incident_id: str) -> None:
    tx.record(incident_for(tx, actor, incident_id, Action.REPORT), NoChangeConfirmed(), actor)


def dismiss(tx: Transaction, actor: Actor, incident_id: str, reason: str = "") -> None:
    """End a draft without reporting it. The record stays; a reportable one needs a reason."""
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if incident.status is not IncidentStatus.DRAFT:
        raise Refused(f"この事案は{incident.status.label}のため、下書きとして終了できません。")
    if incident.owes_first_report:
        reason = required_text(reason, "即報基準に該当する事案を報告しない理由")
    tx.record(incident, DraftDismissed(reason=checked_text(reason, "理由", MAX_NOTE_LENGTH)), actor)
    release_related(tx, actor, incident)


def reopen(tx: Transaction, actor: Actor, incident_id: str, reason: str = "") -> None:
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    refuse_if_gone(incident)
    if incident.active:
        raise Refused("この事案は終了していません。")
    tx.record(incident, Reopened(reason=checked_text(reason, "理由", MAX_NOTE_LENGTH)), actor)


def refuse_if_gone(incident: Incident) -> None:
    """A merged incident, or one whose drill is over, can never be reopened."""
    if incident.merged_into:
        raise Refused(f"この事案は {incident.merged_into} に統合されています。")
    if incident.status is IncidentStatus.DRILL_OVER:
        raise Refused("この訓練は終了しています。")


def refuse_if_ended(incident: Incident) -> None:
    refuse_if_gone(incident)
    if incident.status in (IncidentStatus.WITHDRAWN, IncidentStatus.DISMISSED):
        raise Refused(f"この事案は{incident.status.label}です。続けるには再開してください。")


def release_related(tx: Transaction, actor: Actor, incident: Incident) -> None:
    """Untie an incident that is called off, so that nothing relies on its being reported."""
    for related_id in list(incident.related):
        untie(tx, actor, tx.get(Incident, related_id))
    untie(tx, actor, incident)


def untie(tx: Transaction, actor: Actor, incident: Incident) -> None:
    if incident.parent_id:
        tx.record(
            tx.get(Incident, incident.parent_id), RelatedRemoved(related_id=incident.id), actor
        )
        tx.record(incident, AttachedTo(parent_id=None), actor)
