"""The drill clocks that are running, so that their timers are watched."""

import sqlalchemy as sa

from incidents.drill_clock import DrillClock
from incidents.store.schema import metadata
from projections.projection import Projection, Row, source_column

running_clocks = sa.Table(
    "running_clocks", metadata, source_column(), sa.Column("id", sa.Text, nullable=False)
)


def _rows(clock: DrillClock) -> list[Row]:
    return [{"id": clock.id}] if clock.speed else []


PROJECTIONS = [Projection(running_clocks, DrillClock, _rows)]
