"""Lists of scenarios and drills, and who is playing now."""

import sqlalchemy as sa

from incidents.drills import evaluation, events, giving  # noqa: F401  (registers their topics)
from incidents.drills.scenario import Scenario
from incidents.drills.state import Drill
from incidents.store.schema import Moment, metadata
from incidents.store.transaction import Transaction
from projections.projection import Projection, Row, Schedule, source_column

scenario_list = sa.Table(
    "scenario_list",
    metadata,
    source_column(),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("org", sa.Text, nullable=False, index=True),
    sa.Column("injects", sa.Integer, nullable=False),
    sa.Column("saved_at", Moment, nullable=False),
)

drill_list = sa.Table(
    "drill_list",
    metadata,
    source_column(),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("scenario_id", sa.Text, nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("org", sa.Text, nullable=False, index=True),
    # Each between spaces.
    sa.Column("participants", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("held_at", Moment, nullable=False, index=True),
)

drill_players = sa.Table(
    "drill_players",
    metadata,
    source_column(),
    sa.Column("user_id", sa.Text, primary_key=True, index=True),
    sa.Column("org", sa.Text, nullable=False, index=True),
    sa.Column("drill_id", sa.Text, nullable=False),
)
_PLAYED_BY = sa.select(drill_players.c.drill_id).where(
    drill_players.c.user_id == sa.bindparam("user")
)


def drill_played_by(tx: Transaction, user_id: str) -> str | None:
    """The running or paused drill in which the user plays."""
    drill_id: str | None = tx.execute(_PLAYED_BY, {"user": user_id}).scalar()
    return drill_id


def _scenario_rows(scenario: Scenario) -> list[Row]:
    row = {
        "id": scenario.id,
        "name": scenario.name,
        "org": scenario.org,
        "injects": len(scenario.script.injects),
        "saved_at": scenario.saved_at,
    }
    return [] if scenario.retired else [row]


def _drill_rows(drill: Drill) -> list[Row]:
    return [
        {
            "id": drill.id,
            "scenario_id": drill.scenario_id,
            "name": drill.name,
            "org": drill.org,
            "participants": f" {' '.join(drill.participants)} ",
            "status": drill.status.value,
            "held_at": drill.held_at,
        }
    ]


def _player_rows(drill: Drill) -> list[Row]:
    playing = [] if drill.over else drill.playing
    return [{"user_id": user, "org": drill.players[user], "drill_id": drill.id} for user in playing]


PROJECTIONS = [
    Projection(scenario_list, Scenario, _scenario_rows),
    Projection(drill_list, Drill, _drill_rows),
    Projection(drill_players, Drill, _player_rows),
]
SCHEDULES = [Schedule(Drill, giving.timers, giving.fire)]
