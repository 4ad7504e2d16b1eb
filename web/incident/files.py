"""An incident's PDFs and photos."""

from typing import Annotated

from fastapi import APIRouter, Response

from bot.mailbox.files import draw_for, file_name
from bot.messages import FormFile
from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.disclosure import disclose, disclosed_incident
from incidents.errors import NotFound
from incidents.incident.delivery import Delivery
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store import contents
from projections.access_logging import log_access
from projections.forms import draw
from projections.report_sheets import delivered_sheet, filed_sheet
from web.guards import Viewer, signed_in
from web.incident.timeline import photos_of
from web.pages import PDF, download
from web.site import Db

router = APIRouter(prefix="/incidents/{incident_id}")

_PHOTO_SUFFIXES = {"image/jpeg": "jpg", "image/png": "png"}


@router.get("/reports/{number}.pdf")
def filed_form(db: Db, actor: Viewer, incident_id: str, number: int) -> Response:
    with db.read() as tx:
        incident = disclosed_incident(tx, actor, incident_id)
    sheet = filed_sheet(incident, incident.report(number))
    log_access(db, actor, Viewed.FORM, incident, f"第{number}報")
    return download(draw(sheet), file_name(sheet), PDF, inline=True)


@router.get("/draft.pdf")
def draft_form(
    db: Db, actor: Annotated[Actor, signed_in(Action.REPORT)], incident_id: str
) -> Response:
    """What the next 報 would look like, for those who may file it."""
    with db.read() as tx:
        incident = incident_for(tx, actor, incident_id, Action.REPORT)
    pdf = draw_for(db, actor.id, FormFile(incident_id))
    log_access(db, actor, Viewed.FORM, incident, "下書き")
    return download(pdf.data, pdf.name, PDF, inline=True)


@router.get("/deliveries/{delivery_id}.pdf")
def delivered_form(db: Db, actor: Viewer, incident_id: str, delivery_id: int) -> Response:
    """The copy that one desk was sent, with the prefecture's addition."""
    with db.read() as tx:
        incident = disclosed_incident(tx, actor, incident_id)
    sheet = delivered_sheet(incident, disclosed_delivery(incident, delivery_id))
    log_access(db, actor, Viewed.FORM, incident, f"第{sheet.number}報")
    return download(draw(sheet), file_name(sheet), PDF, inline=True)


@router.get("/photos/{digest}")
def photo(db: Db, actor: Viewer, incident_id: str, digest: str) -> Response:
    with db.read() as tx:
        seen = disclose(tx, actor, incident_id)
        attachment = photos_of(seen).get(digest)
        data = contents.fetch(tx, digest) if attachment else None
    if attachment is None or data is None:
        raise NotFound("この写真はないか、消去されています。")
    log_access(db, actor, Viewed.PHOTO, seen.incident)
    name, suffix = f"{incident_id}-{digest[:8]}", _PHOTO_SUFFIXES.get(attachment.media_type)
    if suffix is None:
        return download(data, name, "application/octet-stream")
    return download(data, f"{name}.{suffix}", attachment.media_type, inline=True)


def disclosed_delivery(incident: Incident, delivery_id: int) -> Delivery:
    for delivery in incident.deliveries:
        if delivery.owed.id == delivery_id:
            return delivery
    raise NotFound("その送信の記録はありません。")
