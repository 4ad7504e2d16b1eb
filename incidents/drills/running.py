"""Starting, pausing, hurrying and ending a drill. Its clock follows each step."""

from collections.abc import Collection, Iterable
from datetime import timedelta

from incidents.actors import SYSTEM, Actor
from incidents.commands.access import MAX_NOTE_LENGTH
from incidents.drill_clock import ClockSet, DrillClock
from incidents.drills.access import drill_for, refuse_if_over, under_way
from incidents.drills.casting import Casting
from incidents.drills.events import (
    DrillEnded,
    DrillOver,
    DrillPaused,
    DrillResumed,
    DrillStarted,
    PlayerLeft,
    SpeedChanged,
)
from incidents.drills.giving import give_what_is_due
from incidents.drills.scenario import Scenario, ScenarioClaimed, unused
from incidents.drills.state import Drill, DrillStatus
from incidents.errors import InvalidInput, Refused
from incidents.facts import checked_text
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import IncidentStatus
from incidents.times import JST

SLOWEST, FASTEST = 0.1, 600


def begin(
    tx: Transaction,
    actor: Actor,
    scenario: Scenario,
    casting: Casting,
    *,
    speed: float,
    minute: int | None,
    busy: Collection[str],
) -> Drill:
    """Set the clock to `minute` of today, by default the first inject's time, and let it run.

    `busy` are the users who are playing in other drills.
    """
    _check_speed(speed)
    if taken := [tx.directory.users[user].name for user in casting.players if user in busy]:
        raise Refused(f"{'、'.join(taken)}は別の訓練に参加中です。先にその訓練を終了してください。")
    today = tx.now.astimezone(JST)
    midnight = today.replace(hour=0, minute=0, second=0, microsecond=0)
    first = scenario.script.first_minute if minute is None else minute
    opening = today if first is None else midnight + timedelta(minutes=first)
    if not scenario.org:
        tx.record(scenario, ScenarioClaimed(org=casting.host), actor)
    drill = unused(tx, Drill, "K")
    tx.record(tx.get_or_start(DrillClock, drill.id), ClockSet(to=opening, speed=speed), actor)
    started = DrillStarted(
        scenario_id=scenario.id,
        name=scenario.name,
        org=casting.host,
        script=scenario.script,
        cast=casting.cast,
        stand_ins=casting.stand_ins,
        players=casting.players,
        midnight=midnight,
        speed=speed,
    )
    tx.record(drill, started, actor)
    give_what_is_due(tx, drill)
    return drill


def pause(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    drill = under_way(tx, actor, drill_id)
    if drill.status is DrillStatus.PAUSED:
        raise Refused("この訓練はすでに一時停止中です。")
    tx.record(drill, DrillPaused(), actor)
    return _set_clock(tx, actor, drill)


def resume(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    drill = under_way(tx, actor, drill_id)
    if drill.status is DrillStatus.RUNNING:
        raise Refused("この訓練は一時停止していません。")
    tx.record(drill, DrillResumed(), actor)
    give_what_is_due(tx, drill)
    return _set_clock(tx, actor, drill)


def change_speed(tx: Transaction, actor: Actor, drill_id: str, speed: float) -> Drill:
    """A paused drill stays paused, and resumes at the new speed."""
    drill = under_way(tx, actor, drill_id)
    _check_speed(speed)
    if speed != drill.speed:
        tx.record(drill, SpeedChanged(speed=speed), actor)
        _set_clock(tx, actor, drill)
    return drill


def finish(
    tx: Transaction,
    actor: Actor,
    drill_id: str,
    incident_ids: Iterable[str],
    *,
    aborted: bool,
    reason: str,
) -> Drill:
    """Stop the clock for good, and with it the drill's incidents and their reminders."""
    drill = under_way(tx, actor, drill_id)
    for incident in (tx.get(Incident, one) for one in incident_ids):
        if incident.active or incident.status is IncidentStatus.CLOSED:
            tx.record(incident, DrillOver(), SYSTEM)
    ended = DrillEnded(aborted=aborted, reason=checked_text(reason, "理由", MAX_NOTE_LENGTH))
    tx.record(drill, ended, actor)
    return _set_clock(tx, actor, drill)


def leave(tx: Transaction, actor: Actor, drill_id: str) -> Drill:
    """A player goes back to real duty while the drill carries on."""
    drill = drill_for(tx, actor, drill_id)
    refuse_if_over(drill)
    if actor.id not in drill.playing:
        raise Refused("この訓練には参加していません。")
    tx.record(drill, PlayerLeft(user=actor.id), actor)
    return drill


def _set_clock(tx: Transaction, actor: Actor, drill: Drill) -> Drill:
    speed = drill.speed if drill.status is DrillStatus.RUNNING else 0
    tx.record(tx.get(DrillClock, drill.id), ClockSet(to=tx.time_on(drill.id), speed=speed), actor)
    return drill


def _check_speed(speed: float) -> None:
    if not SLOWEST <= speed <= FASTEST:
        raise InvalidInput(f"速さは{SLOWEST}倍から{FASTEST}倍の間で指定してください。")
