"""Finding the incident that officers opened by chat before the telegram came."""

from collections.abc import Sequence
from datetime import timedelta

import sqlalchemy as sa

from incidents.incident.state import Incident
from incidents.jma.bulletin import Hazard
from incidents.jma.duty import Cause
from incidents.jma.watch import Watch
from incidents.store.transaction import Transaction
from incidents.terms import Form
from intake.jma.facts import LEVEL_FACTS
from projections.models.incidents import incident_list
from projections.models.jma import jma_subjects

_OPENED_WITHIN = timedelta(hours=72)
_SAME_SHOCK_WITHIN = timedelta(hours=6)
_TYPES = {
    Hazard.INTENSITY: {"earthquake", "tsunami"},
    Hazard.WEATHER: {"storm", "snow"},
    Hazard.VOLCANO: {"volcano"},
}


def find_twins(
    tx: Transaction, watch: Watch, obliged: dict[str, Sequence[Cause]]
) -> dict[str, Incident]:
    """For each obliged organisation, its open incident about this disaster, if it has one."""
    directory, row = tx.directory, incident_list.c
    owners = {*obliged, *(d.id for org in obliged for d in directory.departments_covering(org))}
    of_other_telegrams = sa.exists().where(
        jma_subjects.c.disaster_id == row.disaster_id, jma_subjects.c.watch != watch.id
    )
    candidates = (
        sa.select(row.id)
        .where(row.org.in_(owners), row.active, row.opened_at > tx.now - _OPENED_WITHIN)
        .where(row.mode == watch.mode.value, row.drill_id.is_(None), row.parent_id.is_(None))
        .where(row.form.in_((Form.DISASTER.value, Form.DAMAGE.value)), ~of_other_telegrams)
        .order_by(row.reports.desc(), row.opened_at.desc(), row.id)
    )
    twins: dict[str, Incident] = {}
    for incident_id in tx.execute(candidates).scalars().all():
        incident = tx.get(Incident, incident_id)
        org = _whose(tx, incident, obliged)
        if org and org in obliged and _matches(incident, obliged[org][0], tx):
            twins.setdefault(org, incident)
    return twins


def _whose(tx: Transaction, incident: Incident, obliged: dict[str, Sequence[Cause]]) -> str | None:
    owner = tx.directory.org(incident.origin.org)
    if incident.origin.municipality or not owner.covers:
        return incident.origin.municipality or owner.id
    # A department that has not said where: only its own words, or a lone candidate, can tell.
    place = incident.draft.facts.text("place") or ""
    named = [town for town in owner.covers if tx.directory.org(town).name in place]
    towns = named or [town for town in owner.covers if town in obliged]
    return towns[0] if len(towns) == 1 else None


def _matches(incident: Incident, cause: Cause, tx: Transaction) -> bool:
    facts, family = incident.draft.facts, cause.hazard.family
    occurred_at = facts.time("occurred_at")
    if family is Hazard.INTENSITY:
        apart = abs(occurred_at - cause.at) if occurred_at else tx.now - incident.opened_at
        if cause.hazard is Hazard.INTENSITY and apart > _SAME_SHOCK_WITHIN:
            return False
    if stated := facts.text("disaster_type"):
        return stated in _TYPES[family]
    signs = {hazard.family for hazard, key in LEVEL_FACTS.items() if key in facts}
    if not signs and any(key in facts for key in ("flood", "wind", "landslide")):
        return family is Hazard.WEATHER
    return not signs or family in signs
