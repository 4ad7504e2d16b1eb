"""The board's one page."""

from typing import Any

from fastapi import APIRouter, Request, Response

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.errors import InvalidInput
from incidents.store.transaction import Transaction
from incidents.terms import IncidentStatus, Mode
from projections.access_logging import log_access
from projections.models.board_tasks import Task
from web.board import tasks
from web.board.choices import filter_choices
from web.board.paging import Cursor
from web.board.search import Search, find_incidents
from web.board.warnings import service_warnings
from web.failures import status_of
from web.features import features
from web.guards import Viewer
from web.pages import render
from web.site import CurrentSite

router = APIRouter()


@router.get("/")
def board(
    request: Request,
    site: CurrentSite,
    actor: Viewer,
    mode: Mode = Mode.LIVE,
    task: Task | None = None,
    after: str = "",
) -> Response:
    search, cursor, status = Search.of(request.query_params), Cursor.parse(after), 200
    with site.db.read() as tx:
        org = tx.directory.org(actor.org)
        waiting = tasks.waiting(tx, org, mode)
        context: dict[str, Any] = {
            "now": tx.now,
            "warnings": service_warnings(tx, site, actor),
            "notices": [n for f in features() if f.board_links for n in f.board_links(tx, actor)],
            "modes": {one: one is not mode and tasks.has_tasks(tx, org, one) for one in Mode},
            "counts": {kind: len(places) for kind, places in waiting.items()},
            "choices": filter_choices(tx.directory, org),
            "urgent": None,
            "items": None,
        }
        if task:
            context["urgent"], context["next"] = tasks.page_of_task(tx, actor, mode, task, cursor)
        else:
            if not search and not cursor:
                context["urgent"] = tasks.most_urgent(tx, actor, waiting)
            try:
                context["items"], context["next"] = _listed(tx, actor, mode, search, cursor)
            except InvalidInput as error:
                context |= {"items": [], "next": None, "problem": str(error)}
                status = status_of(error)
    log_access(site.db, actor, Viewed.LIST, detail="事案の検索" if search else "事案ボード")
    return render(
        request,
        "board/board.html",
        status,
        mode=mode,
        task=task,
        search=search,
        paged=cursor is not None,
        counted_up_to=tasks.COUNTED_UP_TO,
        shown_of_each=tasks.SHOWN_OF_EACH,
        status_of=IncidentStatus,
        **context,
    )


def _listed(
    tx: Transaction, actor: Actor, mode: Mode, search: Search, cursor: Cursor | None
) -> tuple[list[tasks.Item], Cursor | None]:
    rows, following = find_incidents(tx, actor, mode, search, cursor)
    items = [tasks.Item(row, []) for row in rows]
    for item in items:
        if item.row.deadline:
            now = tx.time_on(item.row.drill_id)
            item.needs.append(tasks.need(Task.FIRST_REPORT, item.row.deadline, now))
    return items, following
