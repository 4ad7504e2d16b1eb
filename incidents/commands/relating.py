"""Attaching, merging, handing over, and grouping incidents into a disaster."""

from incidents.actors import Actor
from incidents.commands.access import incident_for, required_text
from incidents.commands.drafting import note_in_parent, record_statement
from incidents.commands.filing import next_filing, record_filing
from incidents.commands.opening import origin_of, refuse_if_gone, release_related, untie
from incidents.disasters import Disaster
from incidents.errors import Refused
from incidents.facts import Fact
from incidents.incident.relation_events import (
    AttachedTo,
    DuplicateAbsorbed,
    HandedOver,
    JoinedDisaster,
    MergedInto,
)
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import Form, IncidentStatus, ReportKind

_SCENES = {Form.FIRE, Form.ACCIDENT, Form.RESCUE}
# 第1の4(1): which forms may be omitted under which.
MAY_CONTAIN: dict[Form | None, set[Form]] = {
    Form.DISASTER: _SCENES,
    Form.DAMAGE: _SCENES,
    Form.FIRE: {Form.RESCUE},
    Form.ACCIDENT: {Form.RESCUE},
}


def attach(tx: Transaction, actor: Actor, incident_id: str, parent_id: str) -> None:
    """Report an incident within the disaster or fire that caused it, instead of on its own form."""
    incident, parent = _pair(tx, actor, incident_id, parent_id)
    if incident.form not in MAY_CONTAIN.get(parent.form, ()):
        raise Refused(
            "含められるのは、災害に起因する火災・事故と、火災等に起因する救急・救助です。"
        )
    if parent.parent_id or incident.related:
        raise Refused("関連事案を二重に含めることはできません。")
    if not incident.active:
        raise Refused(f"この事案は{incident.status.label}です。")
    untie(tx, actor, incident)
    tx.record(incident, AttachedTo(parent_id=parent.id), actor)
    note_in_parent(tx, actor, incident)


def detach(tx: Transaction, actor: Actor, incident_id: str) -> None:
    incident = incident_for(tx, actor, incident_id, Action.ORGANISE)
    if incident.parent_id is None:
        raise Refused("この事案は他の事案に含まれていません。")
    untie(tx, actor, incident)


def merge(tx: Transaction, actor: Actor, duplicate_id: str, target_id: str) -> Incident:
    """Fold a duplicate into the incident that stays. Both histories are kept.

    Facts that differ become conflicts, and whatever the duplicate had filed is withdrawn.
    """
    duplicate, target = _pair(tx, actor, duplicate_id, target_id)
    if duplicate.standing_report and not target.standing_report:
        raise Refused("報告済みの事案を未報告の事案には統合できません。逆向きに統合してください。")
    theirs, ours = duplicate.draft.facts, target.draft.facts
    new = {key: fact for key, fact in theirs.items() if key not in ours}
    if "aware_at" in new and duplicate.aware_at > target.aware_at:
        del new["aware_at"]
    differing: dict[str, Fact | None] = {
        key: fact for key, fact in theirs.items() if key in ours and ours[key] != fact
    }
    narrative = [line for _, line in duplicate.draft.narrative]
    if summary := differing.pop("summary", None):
        narrative.insert(0, str(summary.value))
    photos = [attachment for _, attachment in duplicate.draft.attachments]
    tx.record(target, DuplicateAbsorbed(duplicate_id=duplicate.id), actor)
    record_statement(tx, actor, target, new, differing, narrative, photos)
    if duplicate.standing_report:
        reason = f"重複のため(事案 {target.id} に統合)"
        withdrawal = next_filing(tx, duplicate, ReportKind.WITHDRAWAL, reason=reason)
        record_filing(tx, actor, duplicate, withdrawal)
    release_related(tx, actor, duplicate)
    tx.record(duplicate, MergedInto(target_id=target.id), actor)
    return target


def hand_over(tx: Transaction, actor: Actor, incident_id: str, org: str, reason: str) -> None:
    """Pass the duty to report to the organisation that leads the response (第1の3(1))."""
    incident = incident_for(tx, actor, incident_id, Action.ORGANISE)
    refuse_if_gone(incident)
    successor = tx.directory.org(org)
    if successor.id == incident.origin.org:
        raise Refused(f"この事案の報告元はすでに{successor.name}です。")
    if not tx.directory.staff(successor.id):
        raise Refused(f"{successor.name}には利用者がいないため、移管すると報告が止まります。")
    place = incident.origin.municipality
    origin = origin_of(tx.directory, successor, place if place in successor.covers else None)
    tx.record(
        incident, HandedOver(origin=origin, reason=required_text(reason, "移管の理由")), actor
    )


def join_disaster(tx: Transaction, actor: Actor, incident_id: str, disaster_id: str | None) -> None:
    """Count an incident under a disaster, or under none."""
    incident = incident_for(tx, actor, incident_id, Action.ORGANISE)
    if disaster_id:
        _refuse_mixed_modes(incident, tx.get(Disaster, disaster_id))
    if incident.disaster_id != disaster_id:
        tx.record(incident, JoinedDisaster(disaster_id=disaster_id), actor)


def _pair(tx: Transaction, actor: Actor, one: str, other: str) -> tuple[Incident, Incident]:
    first = incident_for(tx, actor, one, Action.ORGANISE)
    second = incident_for(tx, actor, other, Action.ORGANISE)
    if first is second:
        raise Refused("同じ事案どうしです。")
    _refuse_mixed_modes(first, second)
    refuse_if_gone(first)
    refuse_if_gone(second)
    if second.status in (IncidentStatus.WITHDRAWN, IncidentStatus.DISMISSED):
        raise Refused(f"事案 {second.id} は{second.status.label}です。")
    return first, second


def _refuse_mixed_modes(incident: Incident, other: Incident | Disaster) -> None:
    if (incident.mode, incident.drill_id) != (other.mode, other.drill_id):
        raise Refused("本番・訓練・テストの別が異なるものや、別の訓練のものは結び付けられません。")
