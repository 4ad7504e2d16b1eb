"""What desks do with an incident. A refusal shows the page again, with what was typed."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response

from incidents import terms
from incidents.actors import Actor
from incidents.commands import delivering, desk
from incidents.disclosure import disclosed_incident
from incidents.errors import InvalidInput, NotFound, Refused
from incidents.policy import Action
from incidents.store.transaction import Transaction
from web.forms import Text, lines
from web.guards import signed_in
from web.incident.files import disclosed_delivery
from web.incident.page import show_incident
from web.pages import redirect
from web.site import site_of

router = APIRouter(prefix="/incidents/{incident_id}")

Receiver = Annotated[Actor, signed_in(Action.RECEIVE)]
Forwarder = Annotated[Actor, signed_in(Action.FORWARD)]
Requester = Annotated[Actor, signed_in(Action.REQUEST)]
Chaser = Annotated[Actor, signed_in(Action.CHASE)]
Reporter = Annotated[Actor, signed_in(Action.REPORT)]
# The form names its 報, so that one which arrived a moment ago is never taken as read.
Number = Annotated[int, Form()]


@router.post("/acknowledge")
def acknowledge(
    request: Request, actor: Receiver, incident_id: str, report: Number, name: Text = ""
) -> Response:
    def act(tx: Transaction) -> str:
        first = delivering.acknowledge(tx, actor, incident_id, report=report, name=name.strip())
        return f"第{report}報を受信確認しました。" if first else f"第{report}報は受信確認済みです。"

    return _attempt(request, actor, incident_id, act, name=name)


@router.post("/forward")
def forward(
    request: Request, actor: Forwarder, incident_id: str, report: Number, addition: Text = ""
) -> Response:
    def act(tx: Transaction) -> str:
        desk.forward(tx, actor, incident_id, report=report, addition=lines(addition))
        return f"第{report}報を消防庁へ転送します。届いたかどうかは「報告」の欄に表示されます。"

    return _attempt(request, actor, incident_id, act, addition=addition)


@router.post("/ask")
def ask(request: Request, actor: Receiver, incident_id: str, question: Text = "") -> Response:
    def act(tx: Transaction) -> str:
        desk.ask(tx, actor, incident_id, lines(question))
        return "質問を担当者のチャットへ送りました。"

    return _attempt(request, actor, incident_id, act, question=question)


@router.post("/questions/{number}/answer")
def answer(
    request: Request, actor: Reporter, incident_id: str, number: int, answer: Text = ""
) -> Response:
    def act(tx: Transaction) -> str:
        desk.answer(tx, actor, incident_id, number, lines(answer))
        return "回答しました。"

    return _attempt(request, actor, incident_id, act, **{f"answer-{number}": answer})


@router.post("/request-direct")
def request_direct(request: Request, actor: Requester, incident_id: str) -> Response:
    def act(tx: Transaction) -> str:
        desk.request_direct_reports(tx, actor, incident_id)
        return "続報の直接報告を要請しました。"

    return _attempt(request, actor, incident_id, act)


@router.post("/request-form")
def request_form(
    request: Request,
    actor: Requester,
    incident_id: str,
    form: Annotated[terms.Form, Form()],
    note: Text = "",
) -> Response:
    def act(tx: Transaction) -> str:
        desk.request_form(tx, actor, incident_id, form, lines(note))
        return f"{form.label}での報告を要請しました。"

    return _attempt(request, actor, incident_id, act, form=form.value, note=note)


@router.post("/deliveries/{delivery_id}/retry")
def retry(request: Request, actor: Chaser, incident_id: str, delivery_id: int) -> Response:
    def act(tx: Transaction) -> str:
        owed = disclosed_delivery(disclosed_incident(tx, actor, incident_id), delivery_id).owed
        delivering.retry(tx, actor, incident_id, delivery_id)
        return f"{owed.to_name}へ第{owed.report}報を再送します。"

    return _attempt(request, actor, incident_id, act)


@router.post("/deliveries/{delivery_id}/call")
def record_call(
    request: Request, actor: Chaser, incident_id: str, delivery_id: int, received_by: Text = ""
) -> Response:
    def act(tx: Transaction) -> str:
        owed = disclosed_delivery(disclosed_incident(tx, actor, incident_id), delivery_id).owed
        if not delivering.record_call(tx, actor, incident_id, delivery_id, received_by):
            return f"第{owed.report}報は{owed.to_name}が受信確認済みです。"
        return f"{owed.to_name}への電話連絡を記録しました。"

    return _attempt(request, actor, incident_id, act, **{f"call-{delivery_id}": received_by})


def _attempt(
    request: Request,
    actor: Actor,
    incident_id: str,
    act: Callable[[Transaction], str],
    /,
    **typed: str,
) -> Response:
    try:
        with site_of(request).db.write() as tx:
            message = act(tx)
    except (InvalidInput, NotFound, Refused) as error:
        return show_incident(request, actor, incident_id, refused=error, typed=typed)
    return redirect(request, f"/incidents/{incident_id}", message)
