"""Controlling a drill."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from sokuho.drill_commands.shared import As, AsJson, DrillId, ScenarioId, acting

if TYPE_CHECKING:
    from incidents.drills.state import Drill
    from incidents.store.transaction import Transaction

app = typer.Typer(rich_help_panel="Run")
Many = list[str] | None


@app.command()
def start(
    scenario: ScenarioId,
    mapping: Annotated[
        Many, typer.Option("--map", metavar="NAME=ID,ID", help="Who a name is. No ID: nobody.")
    ] = None,
    org: Annotated[
        Many, typer.Option(metavar="ID", help="Another organisation that plays.")
    ] = None,
    player: Annotated[Many, typer.Option(metavar="NAME", help="Only these users play.")] = None,
    speed: Annotated[float, typer.Option(help="Drill minutes per real minute.")] = 1,
    at: Annotated[str, typer.Option(metavar="TIME", help="Default: the first inject's.")] = "",
    user: As = None,
    as_json: AsJson = False,
) -> None:
    """Start a drill. `sokuho serve` or `sokuho work` then gives the timed injects."""
    from incidents.errors import InvalidInput
    from intake.scenario.times import Days
    from intake.spreadsheet import narrow
    from projections.drills import control

    cast = {}
    for pair in mapping or ():
        name, equals, orgs = narrow(pair).rpartition("=")
        if not equals:
            raise InvalidInput(f"--map「{pair[:40]}」は 名前=組織ID の形で指定してください。")
        cast[name] = orgs.replace(",", " ").split()
    minute = Days().minute_of(at, "--at") if at else None
    with acting(user, write=True) as (tx, actor):
        drill = control.start(
            tx, actor, scenario, cast, also=org or (), only=player or (), speed=speed, minute=minute
        )
        summary = _summary(tx, drill, as_json)
    print(summary)


@app.command()
def status(drill: DrillId, user: As = None, as_json: AsJson = False) -> None:
    """Show the clock, the players, and which injects have been given."""
    from incidents.drills.access import controlled
    from incidents.incident.describe import one_line
    from incidents.times import clock_time
    from sokuho.output import print_table

    with acting(user) as (tx, actor):
        found = controlled(tx, actor, drill)
        print(_summary(tx, found, as_json))
    if not as_json:
        rows = (
            (
                str(number),
                inject.when,
                f"{clock_time(found.given[number].at)} 付与済み"
                if number in found.given
                else f"{'自動' if found.is_automatic(inject) else '手動'} {inject.condition}",
                inject.recipients,
                one_line(inject.text, 30),
            )
            for number, inject in found.injects.items()
        )
        print_table(("No.", "予定", "状態", "付与先", "付与内容"), rows)


@app.command()
def pause(drill: DrillId, user: As = None) -> None:
    """Stop the clock, and with it injects and deadlines."""
    from incidents.drills import running

    _control(user, running.pause, drill)


@app.command()
def resume(drill: DrillId, user: As = None) -> None:
    """Let the clock run again."""
    from incidents.drills import running

    _control(user, running.resume, drill)


@app.command()
def speed(drill: DrillId, factor: float, user: As = None) -> None:
    """Run the clock FACTOR times as fast as real time."""
    from incidents.drills import running

    _control(user, running.change_speed, drill, factor)


@app.command()
def release(drill: DrillId, number: int, user: As = None) -> None:
    """Give an inject now, whatever its time or condition."""
    from incidents.drills import giving

    _control(user, giving.release, drill, number)


@app.command()
def inject(
    drill: DrillId,
    text: str,
    to: Annotated[Many, typer.Option(metavar="ID", help="Default: every player.")] = None,
    user: As = None,
) -> None:
    """Give an inject that the scenario lacks."""
    from incidents.drills import giving

    _control(user, giving.improvise, drill, text, to or ())


@app.command()
def end(drill: DrillId, user: As = None) -> None:
    """End the drill. Its players go back to 本番, and may see the review."""
    from projections.drills import control

    _control(user, control.end, drill)


@app.command()
def abort(drill: DrillId, reason: Annotated[str, typer.Option()] = "", user: As = None) -> None:
    """End the drill early, telling the players why."""
    from projections.drills import control

    _control(user, control.abort, drill, reason)


@app.command("list")
def list_(user: As = None, as_json: AsJson = False) -> None:
    """List scenarios and drills, newest first."""
    from incidents.drills.state import DrillStatus
    from incidents.times import full_time, iso
    from projections.drills import control
    from sokuho.output import print_json, print_table

    with acting(user) as (tx, actor):
        scenarios, drills = control.scenarios_for(tx, actor), control.drills_for(tx, actor)
    if as_json:
        held = [
            {"id": d.id, "scenario": d.scenario_id, "status": d.status, "held_at": iso(d.held_at)}
            for d in drills
        ]
        print_json({"scenarios": [{"id": s.id, "name": s.name} for s in scenarios], "drills": held})
        return
    rows = [(s.id, "シナリオ", full_time(s.saved_at), s.name) for s in scenarios]
    rows += [(d.id, DrillStatus(d.status).label, full_time(d.held_at), d.name) for d in drills]
    print_table(("ID", "状態", "日時", "名前"), rows)


def _control(
    user: str | None, command: Callable[..., object], drill_id: str, *args: object
) -> None:
    from incidents.drills.state import Drill

    with acting(user, write=True) as (tx, actor):
        command(tx, actor, drill_id, *args)
        summary = _summary(tx, tx.get(Drill, drill_id), as_json=False)
    print(summary)


def _summary(tx: "Transaction", drill: "Drill", as_json: bool) -> str:
    from incidents.times import clock_time, iso
    from sokuho.output import printable

    now = tx.time_on(drill.id)
    if as_json:
        state = {
            "id": drill.id,
            "scenario": drill.scenario_id,
            "status": drill.status.value,
            "now": iso(now),
            "speed": drill.speed,
            "players": drill.playing,
            "given": list(drill.given),
            "real_incidents": list(drill.real_incidents),
        }
        return json.dumps(state, ensure_ascii=False, indent=2)
    lines = [
        f"訓練 {drill.id} {drill.name}: {drill.status.label}  訓練時刻 {clock_time(now)}"
        f"({drill.speed:g}倍速)  付与 {len(drill.given)}/{len(drill.injects)}件",
        f"参加者: {'、'.join(drill.playing)}",
        *(
            f"【本番】{s.name}が事案 {one} を始めています。"
            for one, s in drill.real_incidents.items()
        ),
    ]
    return printable("\n".join(lines))
