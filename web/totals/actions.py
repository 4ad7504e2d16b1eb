"""What the desk does on the totals' pages."""

from typing import Annotated

import fastapi
from fastapi import APIRouter, Request, Response

from incidents.commands.access import incident_for
from incidents.compilation import commands
from incidents.compilation.state import Treatment
from incidents.errors import InvalidInput
from incidents.terms import Form, ReportKind
from projections.totals import grouping, reconciling
from projections.totals.filing import FiguresMoved, file_totals
from projections.totals.listing import disaster_for
from web.forms import Text, whole_number
from web.pages import redirect
from web.site import Db
from web.totals.pages import Desk

router = APIRouter()


@router.post("/disasters/{disaster_id}/file")
def file(
    request: Request,
    db: Db,
    actor: Desk,
    disaster_id: str,
    token: Text = "",
    form: Annotated[Form | None, fastapi.Form()] = None,
    kind: Annotated[ReportKind | None, fastapi.Form()] = None,
    reason: Text = "",
) -> Response:
    try:
        with db.write() as tx:
            incident = file_totals(
                tx, actor, disaster_id, token, form=form, kind=kind, reason=reason
            )
    except FiguresMoved as moved:
        again = f"/disasters/{disaster_id}/file"
        return redirect(request, again, f"報告していません。{moved}", tone="danger")
    done = (
        f"{incident.report().filing.label}を受け付けました。送信の結果はこのページで確認できます。"
    )
    return redirect(request, f"/incidents/{incident.id}", done)


@router.post("/disasters/{disaster_id}/reconcile")
def reconcile(
    request: Request,
    db: Db,
    actor: Desk,
    disaster_id: str,
    key: Text = "",
    value: Text = "",
    reason: Text = "",
    clear: Text = "",
) -> Response:
    number = None if clear else whole_number(value, "人数")
    with db.write() as tx:
        reconciling.reconcile(tx, actor, disaster_id, key, number, reason)
    return redirect(request, f"/disasters/{disaster_id}", "調整を記録しました。")


@router.post("/disasters/{disaster_id}/name")
def rename(request: Request, db: Db, actor: Desk, disaster_id: str, name: Text = "") -> Response:
    with db.write() as tx:
        commands.rename(tx, actor, disaster_for(tx, actor, disaster_id).id, name)
    return redirect(request, f"/disasters/{disaster_id}", "災害名を変更しました。")


@router.post("/disasters/{disaster_id}/texts")
def write(
    request: Request, db: Db, actor: Desk, disaster_id: str, key: Text = "", text: Text = ""
) -> Response:
    with db.write() as tx:
        commands.write_own_texts(tx, actor, disaster_for(tx, actor, disaster_id).id, {key: text})
    return redirect(request, f"/disasters/{disaster_id}", "保存しました。次の報に載ります。")


@router.post("/disasters/reports/{incident_id}")
def place(request: Request, db: Db, actor: Desk, incident_id: str, to: Text = "") -> Response:
    """`to` is a disaster's id, `new`, `none`, or the way to count it where it is."""
    with db.write() as tx:
        incident = incident_for(tx, actor, incident_id)
        if to in set(Treatment):
            commands.choose_treatment(tx, actor, incident_id, Treatment(to))
        elif to == "new":
            grouping.move_to_new(tx, actor, incident_id)
        elif to:
            grouping.move(tx, actor, incident_id, None if to == "none" else to)
        else:
            raise InvalidInput("扱いを選んでください。")
    where = f"/{incident.disaster_id}" if incident.disaster_id else f"?mode={incident.mode.value}"
    return redirect(request, f"/disasters{where}", f"事案 {incident.id} の扱いを変更しました。")
