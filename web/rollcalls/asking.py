"""Writing, checking, sending, chasing and closing a roll call."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from bot.drill_context import drill_played_by
from incidents.actors import Actor
from incidents.errors import InvalidInput
from incidents.policy import Action
from incidents.prefecture_desk import own_prefecture
from incidents.rollcall import asking
from incidents.rollcall.questions import Audience, questionnaire
from incidents.terms import Mode
from web.forms import Text, whole_number
from web.guards import signed_in
from web.pages import redirect, render
from web.site import Db

router = APIRouter()
Desk = Annotated[Actor, signed_in(Action.FORWARD)]


@router.get("/rollcalls/new")
def new(request: Request, db: Db, actor: Desk) -> Response:
    with db.read() as tx:
        own_prefecture(tx.directory, actor, Action.FORWARD)
        playing = drill_played_by(tx, tx.directory.user(actor.id))
    typed = {"template": "damage", "minutes": asking.DEFAULT_MINUTES}
    return render(
        request, "rollcalls/new.html", typed={**typed, "mode": "drill" if playing else ""}
    )


@router.post("/rollcalls/new")
def draft(
    request: Request,
    db: Db,
    actor: Desk,
    template: Text = "",
    title: Text = "",
    questions: Text = "",
    audience: Annotated[Audience | None, Form()] = None,
    minutes: Text = "",
    message: Text = "",
    mode: Annotated[Mode, Form()] = Mode.LIVE,
) -> Response:
    try:
        if template and questions.strip():
            raise InvalidInput("質問を入力したときは、内容で「質問を入力する」を選んでください。")
        sheet = questionnaire(template, title, questions.splitlines(), audience)
        span = whole_number(minutes, "回答期限")
        with db.write() as tx:
            playing = drill_played_by(tx, tx.directory.user(actor.id))
            drill_id = playing if mode is Mode.DRILL else None
            call = asking.draft_roll_call(
                tx, actor, sheet, mode, minutes=span, message=message, drill_id=drill_id
            )
            asked = asking.audience_of(tx.directory, call.prefecture, sheet.audience)
            unreachable = [org.name for org in asked if not asking.answerers(tx.directory, org.id)]
    except InvalidInput as error:
        typed = {"template": template, "title": title, "questions": questions, "mode": mode}
        typed |= {"audience": audience or "", "minutes": minutes, "message": message}
        return render(request, "rollcalls/new.html", status=400, typed=typed, problem=str(error))
    return render(request, "rollcalls/check.html", call=call, asked=asked, unreachable=unreachable)


@router.post("/rollcalls/{call_id}/send")
def send(request: Request, db: Db, actor: Desk, call_id: str) -> Response:
    with db.write() as tx:
        call = asking.send_roll_call(tx, actor, call_id)
    return redirect(request, f"/rollcalls/{call.id}", "配信しました。")


@router.post("/rollcalls/{call_id}/chase")
def chase(request: Request, db: Db, actor: Desk, call_id: str) -> Response:
    with db.write() as tx:
        call = asking.chase(tx, actor, call_id)
    return redirect(request, f"/rollcalls/{call.id}", "未回答の団体に催促しました。")


@router.post("/rollcalls/{call_id}/close")
def close(request: Request, db: Db, actor: Desk, call_id: str) -> Response:
    with db.write() as tx:
        call = asking.close_roll_call(tx, actor, call_id)
    return redirect(request, f"/rollcalls/{call.id}", "照会を終了しました。")
