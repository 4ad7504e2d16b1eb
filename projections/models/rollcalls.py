"""One row per roll call that was sent, and its timers."""

import sqlalchemy as sa

from incidents.rollcall import asking
from incidents.rollcall.state import RollCall
from incidents.store.schema import Moment, metadata
from projections.projection import Projection, Row, Schedule, source_column

roll_call_list = sa.Table(
    "roll_call_list",
    metadata,
    source_column(),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("prefecture", sa.Text, nullable=False),
    sa.Column("mode", sa.Text, nullable=False),
    sa.Column("drill_id", sa.Text, index=True),
    sa.Column("title", sa.Text, nullable=False),
    sa.Column("sent_at", Moment, nullable=False),
    sa.Column("deadline", Moment, nullable=False),
    sa.Column("closed", sa.Boolean, nullable=False),
    # Each id between spaces.
    sa.Column("respondents", sa.Text, nullable=False),
    sa.Column("silent", sa.Text, nullable=False),
    sa.Column("troubled", sa.Integer, nullable=False),
    sa.Index(None, "prefecture", "sent_at"),
)


def _rows(call: RollCall) -> list[Row]:
    if call.sent is None:
        return []
    return [
        {
            "id": call.id,
            "prefecture": call.prefecture,
            "mode": call.mode.value,
            "drill_id": call.drill_id,
            "title": call.title,
            "sent_at": call.sent.recorded_at,
            "deadline": call.deadline,
            "closed": call.closed is not None,
            "respondents": f" {' '.join(call.respondents)} ",
            "silent": f" {' '.join(call.silent)} ",
            "troubled": sum(bool(call.troubles(org)) for org in call.answers),
        }
    ]


PROJECTIONS = [Projection(roll_call_list, RollCall, _rows)]
SCHEDULES = [Schedule(RollCall, asking.timers, asking.fire)]
