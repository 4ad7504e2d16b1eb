"""Each disaster's incidents with their latest 報, so that totals need replay no history."""

from datetime import datetime

import sqlalchemy as sa

from incidents.compilation.state import Compilation
from incidents.disasters import FORM_4
from incidents.incident.report import Origin
from incidents.incident.state import Incident
from incidents.store.schema import Moment, metadata
from incidents.stored_facts import StoredFacts
from incidents.streams import Frozen
from incidents.terms import Form, IncidentStatus
from projections.projection import Projection, Row, source_column

UNASSIGNED = ""

disaster_reports = sa.Table(
    "disaster_reports",
    metadata,
    source_column(),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("prefecture", sa.Text, nullable=False),
    sa.Column("disaster_id", sa.Text, nullable=False),
    sa.Column("active", sa.Boolean, nullable=False),
    sa.Column("opened_at", Moment, nullable=False),
    sa.Column("member", sa.Text, nullable=False),
    sa.Index(None, "disaster_id", "prefecture", "opened_at"),
    sa.Index(None, "prefecture", "opened_at"),
)

disaster_names = sa.Table(
    "disaster_names",
    metadata,
    source_column(),
    sa.Column("disaster_id", sa.Text, nullable=False),
    sa.Column("prefecture", sa.Text, nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Index(None, "disaster_id", "prefecture"),
)


class Latest(Frozen):
    """An incident's latest standing 報."""

    number: int
    label: str
    form: Form
    origin: Origin
    facts: StoredFacts
    at: datetime
    recorded_at: datetime
    """Reports are ordered by real time, since a drill's clock can stand still."""
    since: dict[str, datetime]
    """When each fact was first filed with its present value."""


class Member(Frozen):
    """An incident that belongs to a disaster, or should."""

    id: str
    origin: Origin
    status: IncidentStatus
    latest: Latest | None

    @property
    def reporter(self) -> str:
        origin = self.latest.origin if self.latest else self.origin
        return origin.label or origin.org_name


def _report_rows(incident: Incident) -> list[Row]:
    report, latest = incident.standing_report, None
    if not incident.disaster_id and not (report and report.filing.form in FORM_4):
        return []
    if report and not incident.merged_into:
        filing = report.filing
        latest = Latest(
            number=filing.number,
            label=filing.label,
            form=filing.form,
            origin=filing.origin,
            facts=filing.facts,
            at=report.stamp.at,
            recorded_at=report.stamp.recorded_at,
            since={
                key: each.stamp.recorded_at
                for each in incident.reports
                for key in (each.filing.changed if each.filing.number > 1 else each.filing.facts)
            },
        )
    member = Member(id=incident.id, origin=incident.origin, status=incident.status, latest=latest)
    return [
        {
            "id": incident.id,
            "prefecture": incident.origin.prefecture,
            "disaster_id": incident.disaster_id or UNASSIGNED,
            "active": incident.active,
            "opened_at": incident.opened_at,
            "member": member.model_dump_json(),
        }
    ]


def _name_rows(compilation: Compilation) -> list[Row]:
    where = {"disaster_id": compilation.disaster_id, "prefecture": compilation.prefecture}
    return [{**where, "name": compilation.name}] if compilation.name else []


PROJECTIONS = [
    Projection(disaster_reports, Incident, _report_rows),
    Projection(disaster_names, Compilation, _name_rows),
]
