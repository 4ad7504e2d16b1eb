"""Starting a drill, the controller's page, and the page that a player sees instead."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from incidents.accesses import Viewed
from incidents.drills import giving, running
from incidents.drills.access import drill_for, is_controller, is_evaluator
from incidents.drills.casting import cast_drill
from incidents.drills.scenario import scenario_for
from incidents.drills.script import written_time
from incidents.errors import InvalidInput
from intake.scenario.times import Days
from projections.access_logging import log_access
from projections.drills import control
from projections.drills.review import refuse_while_replaying, review_of
from web.drills.casting import mapping_of
from web.drills.scenarios import Controller
from web.forms import Text, narrow, whole_number
from web.guards import Viewer
from web.pages import redirect, render
from web.site import Db

router = APIRouter(prefix="/drills")
Many = Annotated[list[str], Form(default_factory=list)]


@router.post("/scenarios/{scenario_id}/cast")
def confirm_players(
    request: Request, db: Db, actor: Controller, scenario_id: str, name: Many, org: Many, also: Many
) -> Response:
    """Nobody's chat turns to 訓練 until the controller has seen who that would be."""
    with db.read() as tx:
        scenario = scenario_for(tx, actor, scenario_id)
        casting = cast_drill(tx.directory, actor, scenario, mapping_of(name, org), also)
    first = scenario.script.first_minute
    return render(
        request,
        "drills/start.html",
        scenario=scenario,
        casting=casting,
        hidden=[
            *(("name", n) for n in name),
            *(("org", o) for o in org),
            *(("also", o) for o in also),
        ],
        at="" if first is None else written_time(first),
    )


@router.post("/scenarios/{scenario_id}/start")
def start(
    request: Request,
    db: Db,
    actor: Controller,
    scenario_id: str,
    name: Many,
    org: Many,
    also: Many,
    player: Many,
    speed: Text = "1",
    at: Text = "",
) -> Response:
    if not player:
        raise InvalidInput("参加者を選んでください。")
    minute = Days().minute_of(at, "開始時刻") if at.strip() else None
    with db.write() as tx:
        mapping, pace = mapping_of(name, org), _speed(speed)
        drill = control.start(
            tx, actor, scenario_id, mapping, also=also, only=player, speed=pace, minute=minute
        )
    return redirect(request, f"/drills/{drill.id}", "訓練を開始しました。")


@router.get("/{drill_id}")
def show(request: Request, db: Db, actor: Viewer, drill_id: str) -> Response:
    with db.read() as tx:
        drill, directory = drill_for(tx, actor, drill_id), tx.directory
        refuse_while_replaying(tx, actor, drill)
        shared = {"now": tx.time_on(drill.id), "evaluates": is_evaluator(directory, actor, drill)}
        review = review_of(tx, actor, drill.id) if is_controller(directory, actor, drill) else None
    if review:
        log_access(db, actor, Viewed.DRILL, detail=drill.id)
        return render(request, "drills/control.html", 200, drill=drill, review=review, **shared)
    given = (drill.injects[number] for number in reversed(drill.given))
    mine = [inject for inject in given if actor.org in drill.audience(inject)]
    return render(request, "drills/player.html", 200, drill=drill, injects=mine, **shared)


@router.post("/{drill_id}/pause")
def pause(request: Request, db: Db, actor: Controller, drill_id: str) -> Response:
    with db.write() as tx:
        running.pause(tx, actor, drill_id)
    return redirect(request, f"/drills/{drill_id}", "一時停止しました。")


@router.post("/{drill_id}/resume")
def resume(request: Request, db: Db, actor: Controller, drill_id: str) -> Response:
    with db.write() as tx:
        running.resume(tx, actor, drill_id)
    return redirect(request, f"/drills/{drill_id}", "再開しました。")


@router.post("/{drill_id}/speed")
def change_speed(
    request: Request, db: Db, actor: Controller, drill_id: str, speed: Text = ""
) -> Response:
    with db.write() as tx:
        drill = running.change_speed(tx, actor, drill_id, _speed(speed))
    return redirect(request, f"/drills/{drill_id}", f"{drill.speed:g}倍速にしました。")


@router.post("/{drill_id}/release")
def release(
    request: Request, db: Db, actor: Controller, drill_id: str, number: Text = ""
) -> Response:
    with db.write() as tx:
        giving.release(tx, actor, drill_id, whole_number(number, "通番"))
    return redirect(request, f"/drills/{drill_id}", "付与しました。")


@router.post("/{drill_id}/injects")
def improvise(
    request: Request, db: Db, actor: Controller, drill_id: str, text: Text = "", to: Text = ""
) -> Response:
    with db.write() as tx:
        inject = giving.improvise(tx, actor, drill_id, text, to.split())
    return redirect(request, f"/drills/{drill_id}", f"No.{inject.number} として付与しました。")


@router.post("/{drill_id}/end")
def end(request: Request, db: Db, actor: Controller, drill_id: str) -> Response:
    with db.write() as tx:
        control.end(tx, actor, drill_id)
    return redirect(
        request, f"/drills/{drill_id}/review", "訓練を終了しました。参加者は本番に戻りました。"
    )


@router.post("/{drill_id}/abort")
def abort(
    request: Request, db: Db, actor: Controller, drill_id: str, reason: Text = ""
) -> Response:
    with db.write() as tx:
        control.abort(tx, actor, drill_id, reason)
    return redirect(
        request, f"/drills/{drill_id}", "訓練を中止しました。参加者は本番に戻りました。"
    )


def _speed(text: str) -> float:
    try:
        return float(narrow(text).removesuffix("倍"))
    except ValueError:
        raise InvalidInput("速さは数字で入力してください。") from None
