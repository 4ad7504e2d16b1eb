"""Putting a view or an export on record."""

import secrets
from datetime import timedelta

import sqlalchemy as sa

from incidents.accesses import Access, ContentsAccessed, Viewed
from incidents.actors import Actor
from incidents.facts import checked_text
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.models.accesses import access_log

SAME_VIEW_WITHIN = timedelta(minutes=10)
"""A screen that refreshes itself is recorded once in this time. Every export is recorded."""
_MAX_DETAIL_LENGTH = 200


def log_access(
    db: Database, actor: Actor, what: Viewed, incident: Incident | None = None, detail: str = ""
) -> None:
    """Call it outside any transaction, before the contents leave. `detail` holds no contents."""
    detail = checked_text(detail[:_MAX_DETAIL_LENGTH], "", _MAX_DETAIL_LENGTH)
    with db.read() as tx:
        org = tx.directory.organisations.get(actor.org)
        event = ContentsAccessed(
            what=what,
            detail=detail,
            viewer_prefecture=org.prefecture if org else "",
            incident=incident.id if incident else "",
            incident_org=incident.origin.org if incident else "",
            incident_prefecture=incident.origin.prefecture if incident else "",
            incident_at_fdma=bool(incident and incident.subject.at_fdma),
        )
        if what is not Viewed.EXPORT and _just_recorded(tx, actor, event):
            return
    with db.write() as tx:
        tx.record(tx.get_or_start(Access, secrets.token_hex(12)), event, actor)


def _just_recorded(tx: Transaction, actor: Actor, event: ContentsAccessed) -> bool:
    row = access_log.c
    same = sa.select(row.at).where(
        row.incident == event.incident,
        row.viewer == actor.id,
        row.at > tx.now - SAME_VIEW_WITHIN,
        row.channel == actor.channel.value,
        row.what == event.what.value,
        row.detail == event.detail,
    )
    return tx.execute(same.limit(1)).first() is not None
