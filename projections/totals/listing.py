"""The disasters that somebody may see: those with an incident that they may see."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.disasters import Disaster
from incidents.policy import Action
from incidents.prefecture_desk import at_prefecture, own_prefecture
from incidents.store.transaction import Transaction, not_found
from incidents.terms import Mode
from projections.models.disaster_reports import (
    UNASSIGNED,
    Member,
    disaster_names,
    disaster_reports,
)
from projections.models.disasters import disaster_list
from projections.models.incidents import incident_list, list_for, visible_to

PAGE_SIZE = 50
MOST_UNASSIGNED = 100


@dataclass(frozen=True)
class Listed:
    id: str
    name: str
    disaster_type: str
    mode: Mode
    drill_id: str | None
    began_at: datetime
    incidents: int


def disasters_for(
    tx: Transaction, actor: Actor, *, mode: Mode | None = None, page: int = 1
) -> list[Listed]:
    """Newest first."""
    query = _listing(tx, actor).order_by(disaster_list.c.began_at.desc(), disaster_list.c.id)
    if mode:
        query = query.where(disaster_list.c.mode == mode.value)
    return _listed(tx, query.limit(PAGE_SIZE).offset((page - 1) * PAGE_SIZE))


def disaster_for(tx: Transaction, actor: Actor, disaster_id: str) -> Listed:
    query = _listing(tx, actor).where(disaster_list.c.id == disaster_id)
    found = _listed(tx, query) if disaster_id.isprintable() else []
    if not found:
        raise not_found(Disaster, disaster_id)
    return found[0]


def members_of(tx: Transaction, disaster_id: str, prefecture: str) -> list[Member]:
    row = disaster_reports.c
    query = sa.select(row.member).where(
        row.disaster_id == disaster_id, row.prefecture == prefecture
    )
    stored = tx.execute(query.order_by(row.opened_at, row.id)).scalars()
    return [Member.model_validate_json(member) for member in stored]


def unassigned(tx: Transaction, actor: Actor, like: Listed | None = None) -> list[sa.Row[Any]]:
    """The prefecture's form 4 reports that are under no disaster, and so in nobody's totals."""
    prefecture = own_prefecture(tx.directory, actor, Action.VIEW).id
    report, row = disaster_reports.c, incident_list.c
    query = (
        sa.select(incident_list)
        .join(disaster_reports, report.id == row.id)
        .where(report.disaster_id == UNASSIGNED, report.prefecture == prefecture)
    )
    if like:
        query = query.where(
            row.mode == like.mode.value, row.drill_id.is_not_distinct_from(like.drill_id)
        )
    return list(tx.execute(query.order_by(report.opened_at.desc()).limit(MOST_UNASSIGNED)))


def visible_incidents(tx: Transaction, actor: Actor, disaster_id: str) -> list[sa.Row[Any]]:
    """For a viewer who is not given the live totals. The prefectures' own reports come first."""
    table, visible = list_for(tx.directory, actor)
    row = table.c
    order = (row.org != row.prefecture, row.prefecture, row.municipality, row.id)
    query = sa.select(table).where(row.disaster_id == disaster_id, visible).order_by(*order)
    return list(tx.execute(query))


def _listing(tx: Transaction, actor: Actor) -> sa.Select[Any]:
    disaster, row, names = disaster_list.c, incident_list.c, disaster_names.c
    seen = (row.disaster_id == disaster.id) & visible_to(tx.directory, actor)
    prefecture = actor.org if at_prefecture(tx.directory, actor) else ""
    own_name = sa.select(names.name).where(
        names.disaster_id == disaster.id, names.prefecture == prefecture
    )
    return sa.select(
        disaster.id,
        sa.func.coalesce(own_name.scalar_subquery(), disaster.name),
        disaster.disaster_type,
        disaster.mode,
        disaster.drill_id,
        disaster.began_at,
        sa.select(sa.func.count()).where(seen).correlate(disaster_list).scalar_subquery(),
    ).where(sa.exists().where(seen))


def _listed(tx: Transaction, query: sa.Select[Any]) -> list[Listed]:
    return [
        Listed(id_, name, disaster_type, Mode(mode), drill_id, began_at, count)
        for id_, name, disaster_type, mode, drill_id, began_at, count in tx.execute(query)
    ]
