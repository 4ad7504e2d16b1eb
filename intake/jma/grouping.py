"""Which disaster a telegram is about. Time here is the telegrams' own, not ours."""

import secrets
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

import sqlalchemy as sa

from incidents.disasters import Disaster, open_disaster
from incidents.incident.state import Incident
from incidents.jma.bulletin import Bulletin, Hazard
from incidents.jma.watch import JMA, Watch
from incidents.store.transaction import Transaction
from incidents.times import JST
from intake.jma.areas import Areas
from intake.jma.causes import strongest
from intake.jma.facts import disaster_name, disaster_type
from projections.models.incidents import incident_list
from projections.models.jma import jma_subjects
from projections.totals.matching import matching_disaster

_SAME_DISASTER_WITHIN = {
    Hazard.INTENSITY: timedelta(hours=72),
    Hazard.REGIONAL_INTENSITY: timedelta(0),
    Hazard.WEATHER: timedelta(hours=48),
    Hazard.VOLCANO: timedelta(days=30),
}


def watch_of(tx: Transaction, bulletin: Bulletin) -> Watch | None:
    """The watch that has this telegram's earlier or later fellows."""
    fellows = _of_its_kind(bulletin).where(jma_subjects.c.subject == bulletin.subject)
    for row in tx.execute(fellows).all():
        # A warning may be lifted long after it was last announced.
        lifts = row.in_force and not bulletin.alerts and bulletin.sent_at > row.last_at
        if not bulletin.hazard.recurs or lifts or _is_near(row, bulletin):
            return tx.get(Watch, row.watch)
    return None


def watch_to_join(tx: Transaction, bulletin: Bulletin, areas: Areas) -> Watch:
    """For a new subject: the disaster that it continues, or else a new watch."""
    since = bulletin.sent_at - _SAME_DISASTER_WITHIN[bulletin.hazard.family]
    recent = _of_its_kind(bulletin).where(jma_subjects.c.last_at >= since)
    for row in tx.execute(recent).all():
        if _is_near(row, bulletin) and _continues(tx, tx.get(Watch, row.watch), bulletin, areas):
            return tx.get(Watch, row.watch)
    day = bulletin.sent_at.astimezone(JST)
    return tx.get_or_start(Watch, f"J{day:%Y%m%d}-{secrets.token_hex(5).upper()}")


def disaster_of(
    tx: Transaction, watch: Watch, twins: dict[str, Incident], obliged: Iterable[str]
) -> Disaster:
    """The watch's own, one that earlier reports have already opened for it, or a new one."""
    known = (watch.disaster_id, *(twin.disaster_id for twin in twins.values()))
    if disaster_id := next(filter(None, known), None):
        return tx.get(Disaster, disaster_id)
    first = next(bulletin for bulletin in watch.bulletins if bulletin.alerts)
    kind = disaster_type(first.hazard, first.alerts[0].level)
    at = first.origin_at or first.reported_at
    for prefecture in sorted({tx.directory.org(org).prefecture for org in obliged}):
        found = matching_disaster(
            tx, prefecture=prefecture, mode=watch.mode, drill_id=None, disaster_type=kind, at=at
        )
        watched = sa.select(jma_subjects.c.watch).where(jma_subjects.c.disaster_id == found)
        if found and tx.execute(watched).first() is None:
            return tx.get(Disaster, found)
    name = disaster_name(first)
    return open_disaster(tx, JMA, name=name, disaster_type=kind, mode=watch.mode, began_at=at)


def _of_its_kind(bulletin: Bulletin) -> sa.Select[Any]:
    row = jma_subjects.c
    return (
        sa.select(jma_subjects)
        .where(row.mode == bulletin.mode.value, row.family == bulletin.hazard.family.value)
        .order_by(row.last_at.desc(), row.watch)
    )


def _is_near(row: sa.Row[Any], bulletin: Bulletin) -> bool:
    margin = _SAME_DISASTER_WITHIN[bulletin.hazard.family]
    return bool(row.first_at - margin <= bulletin.sent_at <= row.last_at + margin)


def _continues(tx: Transaction, watch: Watch, bulletin: Bulletin, areas: Areas) -> bool:
    if bulletin.hazard is Hazard.WEATHER:
        struck = areas.prefectures(bulletin.alerts)
        return any(struck & areas.prefectures(earlier.alerts) for earlier in watch.bulletins)
    if bulletin.hazard.family is not Hazard.INTENSITY or not _is_open(tx, watch):
        return False
    if bulletin.source and any(one.source == bulletin.source for one in watch.bulletins):
        return True
    duties = (watch.duties.get(org) for org, _ in strongest(bulletin, areas))
    return any(c.hazard is bulletin.hazard for duty in duties if duty for c in duty.causes)


def _is_open(tx: Transaction, watch: Watch) -> bool:
    row = incident_list.c
    active = sa.select(row.id).where(row.disaster_id == watch.disaster_id, row.active).limit(1)
    return watch.disaster_id is not None and tx.execute(active).first() is not None
