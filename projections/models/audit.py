"""What the audit needs of each 本番 incident, so that no statistic replays a stream."""

import sqlalchemy as sa

from incidents.disclosure import as_routed
from incidents.incident.state import Incident
from incidents.store.schema import Moment, metadata
from incidents.terms import Mode
from projections.audit.measuring import measured
from projections.projection import Projection, Row, source_column

audit_list = sa.Table(
    "audit_list",
    metadata,
    source_column(),
    # An incident that has reached FDMA has a second row, made of only what was routed there.
    sa.Column("routed", sa.Boolean, primary_key=True),
    sa.Column("id", sa.Text, nullable=False),
    sa.Column("org", sa.Text, nullable=False),
    sa.Column("prefecture", sa.Text, nullable=False),
    sa.Column("municipality", sa.Text, nullable=False),
    sa.Column("aware_at", Moment, nullable=False),
    sa.Column("measures", sa.Text, nullable=False),
    sa.Index(None, "routed", "aware_at"),
    sa.Index(None, "prefecture", "routed", "aware_at"),
    sa.Index(None, "org", "routed", "aware_at"),
)


def _rows(incident: Incident) -> list[Row]:
    if incident.mode is not Mode.LIVE:
        return []
    views = [incident, as_routed(incident)] if incident.subject.at_fdma else [incident]
    return [_row(incident, shown) for shown in views]


def _row(incident: Incident, shown: Incident) -> Row:
    measures, origin = measured(incident, shown), incident.origin
    return {
        "routed": shown is not incident,
        "id": incident.id,
        "org": origin.org,
        "prefecture": origin.prefecture,
        "municipality": origin.municipality,
        "aware_at": measures.aware_at,
        "measures": measures.to_json(),
    }


PROJECTIONS = [Projection(audit_list, Incident, _rows)]
