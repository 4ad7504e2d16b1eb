"""The access log: one row each time that somebody saw or exported report contents."""

import sqlalchemy as sa

from incidents.accesses import Access
from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.policy import Action, allows
from incidents.store.schema import Moment, metadata
from incidents.terms import OrgKind
from projections.projection import Projection, Row, source_column

access_log = sa.Table(
    "access_log",
    metadata,
    source_column(),
    sa.Column("at", Moment, nullable=False, index=True),
    sa.Column("viewer", sa.Text, nullable=False),
    sa.Column("viewer_name", sa.Text, nullable=False),
    sa.Column("viewer_org", sa.Text, nullable=False),
    sa.Column("viewer_prefecture", sa.Text, nullable=False),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("what", sa.Text, nullable=False),
    sa.Column("detail", sa.Text, nullable=False),
    sa.Column("incident", sa.Text, nullable=False),
    sa.Column("incident_org", sa.Text, nullable=False),
    sa.Column("incident_prefecture", sa.Text, nullable=False),
    sa.Column("incident_at_fdma", sa.Boolean, nullable=False),
    sa.Index(None, "incident", "viewer", "at"),
)


def auditable_by(directory: Directory, actor: Actor) -> sa.ColumnElement[bool]:
    """Who saw the incidents of the actor's area, and what lists and exports its people took."""
    if actor.role is None:
        return sa.true()
    if not allows(directory, actor, Action.AUDIT):
        return sa.false()
    org, row = directory.org(directory.user(actor.id).org), access_log.c
    of_no_incident = row.incident == ""
    if org.kind is OrgKind.FDMA:
        return row.incident_at_fdma | of_no_incident
    if org.kind is OrgKind.PREFECTURE:
        viewer, owner = row.viewer_prefecture, row.incident_prefecture
    else:
        viewer, owner = row.viewer_org, row.incident_org
    return (owner == org.id) | (of_no_incident & (viewer == org.id))


def _rows(access: Access) -> list[Row]:
    event, stamp = access.event, access.stamp
    if event is None or stamp is None:
        return []
    return [
        {
            **event.model_dump(mode="json"),
            "at": stamp.recorded_at,
            "viewer": stamp.actor,
            "viewer_name": stamp.name,
            "viewer_org": stamp.org,
            "channel": stamp.channel.value,
        }
    ]


PROJECTIONS = [Projection(access_log, Access, _rows)]
