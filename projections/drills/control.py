"""The steps of a drill that need the read models: who is free to play, and what it has opened."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.drills import running
from incidents.drills.casting import area_of, cast_drill
from incidents.drills.scenario import controls, scenario_for
from incidents.drills.state import Drill
from incidents.policy import Action, Subject, allows
from incidents.store.transaction import Transaction
from projections.models.drills import drill_list, drill_players, scenario_list
from projections.models.incidents import incident_list

MOST_LISTED = 200


def start(
    tx: Transaction,
    actor: Actor,
    scenario_id: str,
    mapping: Mapping[str, Sequence[str]] | None = None,
    *,
    also: Sequence[str] = (),
    only: Collection[str] = (),
    speed: float = 1,
    minute: int | None = None,
) -> Drill:
    scenario = scenario_for(tx, actor, scenario_id)
    casting = cast_drill(tx.directory, actor, scenario, mapping or {}, also, only)
    busy = set(tx.execute(sa.select(drill_players.c.user_id)).scalars())
    return running.begin(tx, actor, scenario, casting, speed=speed, minute=minute, busy=busy)


def end(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    return running.finish(tx, actor, drill_id, incidents_of(tx, drill_id), aborted=False, reason="")


def abort(tx: Transaction, actor: Actor, drill_id: str, reason: str = "") -> Drill:
    opened = incidents_of(tx, drill_id)
    return running.finish(tx, actor, drill_id, opened, aborted=True, reason=reason)


def incidents_of(tx: Transaction, drill_id: str) -> list[str]:
    row = incident_list.c
    query = sa.select(row.id).where(row.drill_id == tx.get(Drill, drill_id).id)
    return list(tx.execute(query.order_by(row.opened_at, row.id)).scalars())


def scenarios_for(tx: Transaction, actor: Actor) -> Sequence[sa.Row[Any]]:
    """Newest first."""
    if not controls(tx.directory, actor, ""):
        return []
    owners = ["", *(org.id for org in area_of(tx.directory, actor))]
    query = scenario_list.select().where(scenario_list.c.org.in_(owners))
    return tx.execute(query.order_by(scenario_list.c.saved_at.desc()).limit(MOST_LISTED)).all()


def drills_for(tx: Transaction, actor: Actor) -> Sequence[sa.Row[Any]]:
    """Those that the actor oversees, or in which their organisation plays. Newest first."""
    directory, row = tx.directory, drill_list.c
    if not allows(directory, actor, Action.VIEW):
        return []
    hosts = [
        host
        for host in tx.execute(sa.select(row.org).distinct()).scalars()
        if controls(directory, actor, host)
        or allows(directory, actor, Action.AUDIT, Subject.of(directory.org(host)))
    ]
    plays = row.participants.contains(f" {actor.org} ", autoescape=True)
    query = drill_list.select().where(row.org.in_(hosts) | plays).order_by(row.held_at.desc())
    return tx.execute(query.limit(MOST_LISTED)).all()
