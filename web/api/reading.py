"""Reading incidents, forms and events. Each read of contents is put on record."""

from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import JSONResponse

from incidents.accesses import Viewed
from incidents.disclosure import disclosed_incident
from projections.access_logging import log_access
from projections.incident_json import incident_json
from web.api import responses
from web.api.callers import Reader
from web.api.feed import events_after
from web.api.listing import Filters, list_page
from web.incident.files import filed_form
from web.pages import PDF
from web.site import Db

router = APIRouter(prefix="/api/v1", tags=["Reading"])

_LINK = {"description": 'The next page, as `<…>; rel="next"`.', "schema": {"type": "string"}}
_A_FORM = {"description": "The form.", "content": {PDF: {"schema": {"format": "binary"}}}}


@router.get(
    "/incidents",
    response_model=list[responses.ListedIncident],
    responses={200: {"headers": {"Link": _LINK}}, **responses.problems()},
)
def list_incidents(
    request: Request, db: Db, actor: Reader, filters: Annotated[Filters, Query()]
) -> Response:
    """The incidents of the caller's area, newest first. FDMA gets those that were routed to it."""
    with db.read() as tx:
        page, following = list_page(tx, actor, filters)
    if page:
        log_access(db, actor, Viewed.LIST)
    response = JSONResponse(page)
    if following:
        query = urlencode({**request.query_params, "cursor": following})
        response.headers["Link"] = f'<{router.prefix}/incidents?{query}>; rel="next"'
    return response


@router.get(
    "/incidents/{incident_id}",
    response_model=responses.Incident,
    responses=responses.problems(404),
)
def get_incident(db: Db, actor: Reader, incident_id: str) -> Response:
    """One incident with every report and delivery. FDMA gets no draft and no held report."""
    with db.read() as tx:
        incident = disclosed_incident(tx, actor, incident_id)
    log_access(db, actor, Viewed.INCIDENT, incident)
    return JSONResponse(incident_json(incident))


@router.get(
    "/incidents/{incident_id}/reports/{number}.pdf",
    response_class=Response,
    responses={200: _A_FORM, **responses.problems(404)},
)
def get_form(db: Db, actor: Reader, incident_id: str, number: int) -> Response:
    """A report on its official form."""
    return filed_form(db, actor, incident_id, number)


@router.get("/events", response_model=responses.Events, responses=responses.problems())
def list_events(
    db: Db,
    actor: Reader,
    after: Annotated[
        str,
        Query(pattern=r"^([0-9]{1,18}|now)$", description="A cursor, or `now` to skip the past."),
    ] = "0",
    limit: Annotated[int, Query(ge=1, le=200)] = 100,
) -> Response:
    """What happened to the caller's incidents, in order. Store `cursor` and resume from it."""
    with db.read() as tx:
        page = events_after(tx, actor, None if after == "now" else int(after), limit)
    if page["events"]:
        log_access(db, actor, Viewed.FEED)
    return JSONResponse(page)
