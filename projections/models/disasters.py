"""One row per disaster."""

import sqlalchemy as sa

from incidents.disasters import Disaster
from incidents.store.schema import Moment, metadata
from projections.projection import Projection, Row, source_column

disaster_list = sa.Table(
    "disaster_list",
    metadata,
    source_column(),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("disaster_type", sa.Text, nullable=False),
    sa.Column("mode", sa.Text, nullable=False),
    sa.Column("drill_id", sa.Text),
    sa.Column("began_at", Moment, nullable=False, index=True),
)


def _rows(disaster: Disaster) -> list[Row]:
    return [
        {
            "id": disaster.id,
            "name": disaster.name,
            "disaster_type": disaster.disaster_type,
            "mode": disaster.mode.value,
            "drill_id": disaster.drill_id,
            "began_at": disaster.began_at,
        }
    ]


PROJECTIONS = [Projection(disaster_list, Disaster, _rows)]
