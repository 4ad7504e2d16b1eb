"""Acknowledging by a signed link. Opening it changes nothing, since mail scanners follow links."""

from fastapi import APIRouter, Request, Response

from incidents.actors import Actor
from incidents.commands import delivering
from incidents.errors import InvalidInput, NotFound
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.terms import Channel
from projections.delivery.links import KEY_PURPOSE, Link, read_token
from web.failures import status_of
from web.forms import Text
from web.guards import PUBLIC
from web.pages import render
from web.site import Db

# The link itself is the credential and no cookie counts, so there is nothing for CSRF to borrow.
router = APIRouter(dependencies=[PUBLIC])


@router.get("/ack/{token}")
def acknowledgement_page(request: Request, db: Db, token: str) -> Response:
    return _page(request, db, _link(db, token))


@router.post("/ack/{token}")
def acknowledge(request: Request, db: Db, token: str, name: Text = "") -> Response:
    link = _link(db, token)
    holder = Actor("", "リンクの受信者", link.desk, None, Channel.LINK)
    try:
        with db.write() as tx:
            first = delivering.acknowledge(
                tx,
                holder,
                link.incident,
                report=link.report,
                # Given no name, the command would take the actor's.
                name=name or " ",
                org=link.desk,
            )
    except InvalidInput as error:
        return _page(request, db, link, refused=error)
    return _page(request, db, link, just_done=first)


def _link(db: Database, token: str) -> Link:
    return read_token(db.signing_key(KEY_PURPOSE), token, db.clock())


def _page(
    request: Request,
    db: Database,
    link: Link,
    *,
    just_done: bool = False,
    refused: InvalidInput | None = None,
) -> Response:
    """Enough to match it to the mail, and nothing of what the report says."""
    with db.read() as tx:
        incident = tx.get(Incident, link.incident)
    mails = incident.mails(to=link.desk, report=link.report)
    if not mails:
        raise NotFound("このリンクの報告は見つかりません。")
    return render(
        request,
        "ack/ack.html",
        status_of(refused) if refused else 200,
        mode=incident.mode,
        incident_id=incident.id,
        report=incident.report(link.report),
        delivery=mails[-1],
        superseded=any(mail.owed.report > link.report for mail in incident.mails(to=link.desk)),
        just_done=just_done,
        problem=str(refused or ""),
    )
