"""The access log, as an auditor reads it."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.policy import Action, require
from incidents.store.transaction import Transaction
from incidents.terms import Channel
from projections.audit.scope import Scope
from projections.models.accesses import access_log, auditable_by


@dataclass(frozen=True)
class Access:
    key: str
    at: datetime
    viewer: str
    name: str
    org_name: str
    channel: Channel
    what: Viewed
    incident: str
    detail: str


def accesses(
    tx: Transaction,
    actor: Actor,
    scope: Scope,
    limit: int,
    *,
    incident: str = "",
    viewer: str = "",
    before: tuple[datetime, str] | None = None,
) -> list[Access]:
    """Newest first. The period is that of the viewing; the area, the incident's or the viewer's."""
    directory, row = tx.directory, access_log.c
    require(directory, actor, Action.AUDIT)
    query = access_log.select().where(
        auditable_by(directory, actor), row.at >= scope.since, row.at < scope.until
    )
    if scope.area:
        places = (row.incident_org, row.incident_prefecture, row.viewer_org, row.viewer_prefecture)
        query = query.where(sa.literal(directory.org(scope.area).id).in_(places))
    if incident:
        query = query.where(row.incident == incident)
    if viewer:
        query = query.where((row.viewer == viewer) | (row.viewer_name == viewer))
    if before:
        at, key = before
        query = query.where(row.at <= at, (row.at < at) | (row.source < key))
    return [
        Access(
            key=found.source,
            at=found.at,
            viewer=found.viewer,
            name=found.viewer_name,
            org_name=org.name if (org := directory.organisations.get(found.viewer_org)) else "",
            channel=Channel(found.channel),
            what=Viewed(found.what),
            incident=found.incident,
            detail=found.detail,
        )
        for found in tx.execute(query.order_by(row.at.desc(), row.source.desc()).limit(limit))
    ]
