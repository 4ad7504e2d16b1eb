"""The roll calls, the live tally, and its files."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from incidents.accesses import Viewed
from incidents.prefecture_desk import at_prefecture
from incidents.rollcall.asking import roll_call_for
from projections.access_logging import log_access
from projections.rollcalls.files import tally_pdf, tally_xlsx
from projections.rollcalls.listing import PAGE_SIZE, roll_calls_for
from projections.rollcalls.tally import tally_for
from web.guards import Viewer
from web.pages import PDF, XLSX, download, redirect, render
from web.site import Db

router = APIRouter()


@router.get("/rollcalls")
def roll_calls(
    request: Request, db: Db, actor: Viewer, page: Annotated[int, Query(ge=1, le=100_000)] = 1
) -> Response:
    with db.read() as tx:
        calls = roll_calls_for(tx, actor, page=page)
    more = len(calls) == PAGE_SIZE
    return render(request, "rollcalls/list.html", calls=calls, page=page, more=more)


@router.get("/rollcalls/{call_id}")
def tally(request: Request, db: Db, actor: Viewer, call_id: str) -> Response:
    with db.read() as tx:
        call = roll_call_for(tx, actor, call_id)
        if not at_prefecture(tx.directory, actor):
            return redirect(request, f"/rollcalls/{call.id}/answer")
        counted = tally_for(tx, actor, call_id)
    log_access(db, actor, Viewed.TOTALS, detail=f"一斉照会 {call.id}")
    return render(request, "rollcalls/tally.html", tally=counted, call=call)


@router.get("/rollcalls/{call_id}/tally.{kind}")
def tally_file(db: Db, actor: Viewer, call_id: str, kind: Literal["pdf", "xlsx"]) -> Response:
    with db.read() as tx:
        counted = tally_for(tx, actor, call_id)
    log_access(db, actor, Viewed.EXPORT, detail=f"一斉照会 {call_id} {kind.upper()}")
    name = f"{counted.call.title}_とりまとめ.{kind}"
    if kind == "pdf":
        return download(tally_pdf(counted, actor.name), name, PDF, inline=True)
    return download(tally_xlsx(counted, actor.name), name, XLSX)
