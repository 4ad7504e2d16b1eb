"""One organisation's answer: given by its own staff, or taken by the desk on the telephone."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from incidents.actors import Actor
from incidents.errors import InvalidInput
from incidents.policy import Action
from incidents.rollcall.answering import WouldRetract, answer, calm_choices
from incidents.rollcall.asking import roll_call_for
from incidents.rollcall.events import Choice
from incidents.rollcall.questions import MAX_QUESTIONS
from incidents.rollcall.state import RollCall
from incidents.store.database import Database
from incidents.store.transaction import not_found
from web.forms import whole_number
from web.guards import Viewer, signed_in
from web.pages import redirect, render
from web.site import Db

router = APIRouter()


async def _fields(request: Request) -> dict[str, str]:
    """The form has a pair of fields for each question, so they cannot be parameters."""
    return {key: value for key, value in (await request.form()).items() if isinstance(value, str)}


@router.get("/rollcalls/{call_id}/answer")
def answer_form(request: Request, db: Db, actor: Viewer, call_id: str, org: str = "") -> Response:
    call = _call(db, actor, call_id, org or actor.org)
    typed = {}
    for number, given in call.answers_of(org or actor.org).items():
        typed[f"option{number}"] = str(call.questions[number].options.index(given.option))
        typed[f"detail{number}"] = given.detail
    return render(request, "rollcalls/answer.html", call=call, org=org or actor.org, typed=typed)


@router.post("/rollcalls/{call_id}/answer")
def record_answer(
    request: Request,
    db: Db,
    actor: Annotated[Actor, signed_in(Action.REPORT)],
    typed: Annotated[dict[str, str], Depends(_fields)],
    call_id: str,
) -> Response:
    org = typed.get("org") or actor.org
    call = _call(db, actor, call_id, org)
    try:
        choices = calm_choices(call) if typed.get("calm") else _choices(typed)
        with db.write() as tx:
            caller, retract = typed.get("caller", ""), bool(typed.get("retract"))
            answer(tx, actor, call.id, org, choices, caller=caller, retract=retract)
    except (WouldRetract, InvalidInput) as error:
        page = {"call": call, "org": org, "typed": typed, "problem": str(error)}
        status = 409 if isinstance(error, WouldRetract) else 400
        return render(request, "rollcalls/answer.html", status, **page)
    back = f"/rollcalls/{call.id}" + ("/answer" if org == actor.org else "")
    return redirect(request, back, f"{call.respondents[org]}の回答を記録しました。")


def _call(db: Database, actor: Actor, call_id: str, org: str) -> RollCall:
    with db.read() as tx:
        call = roll_call_for(
            tx, actor, call_id, Action.VIEW if org == actor.org else Action.FORWARD
        )
    if org not in call.respondents:
        raise not_found(RollCall, call_id)
    return call


def _choices(typed: dict[str, str]) -> list[Choice]:
    choices = []
    for number in range(MAX_QUESTIONS):
        option, detail = typed.get(f"option{number}"), typed.get(f"detail{number}", "")
        if option:
            choices.append(
                Choice(question=number, option=whole_number(option, "回答"), detail=detail)
            )
        elif detail.strip():
            raise InvalidInput(f"{number + 1}問目は、詳細だけでなく回答も選んでください。")
    return choices
