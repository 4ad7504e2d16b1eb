"""The chat page, and the two calls that its script makes."""

import secrets
from datetime import timedelta
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response, UploadFile

from bot.actions import button
from bot.mailbox import transcript, web_chat
from bot.mailbox.photos import MAX_PHOTO_BYTES
from bot.messages import FormFile, Location
from incidents.commands.access import incident_for
from incidents.errors import InvalidInput
from incidents.policy import Action
from incidents.times import iso
from web.cookies import SESSION, read_cookie
from web.csrf import csrf_token
from web.filters import short_time
from web.forms import Text, lines
from web.guards import NotSignedIn, Viewer
from web.pages import redirect, render
from web.shield import MEGABYTE, accepts_up_to
from web.site import CurrentSite, Db
from web.static_files import static_files

router = APIRouter()

_LONGEST_WAIT = timedelta(days=7)

Degrees = Annotated[float | None, Form(ge=-180, le=180)]


@router.get("/chat")
def chat_page(request: Request, _: Viewer) -> Response:
    return render(request, "chat/chat.html", longest=web_chat.MAX_TEXT_LENGTH)


@router.post("/chat/open/{incident_id}")
def open_in_chat(request: Request, site: CurrentSite, actor: Viewer, incident_id: str) -> Response:
    """Make it the user's current incident, so that what they type next cannot land in another."""
    with site.db.read() as tx:
        incident = incident_for(tx, actor, incident_id, Action.REPORT)
    show = button(f"{incident.id} を開く", "show", incident.id)
    key = secrets.token_hex(16)
    web_chat.say(site.db, site.respond, actor.id, key, text=show.label, payload=show.payload)
    return redirect(request, "/chat")


@router.get("/chat-worker.js")
def offline_worker(_: Viewer) -> Response:
    """A service worker controls only what lies beside or below its own address."""
    return Response(static_files()["chat/worker.js"], media_type="text/javascript")


@router.get("/chat/lines")
def chat_lines(request: Request, db: Db, actor: Viewer, after: int = 0) -> dict[str, Any]:
    with db.read() as tx:
        found = transcript.lines_after(tx, actor.id, after)
    # The page may be older than the session, so it takes the user and the token from here.
    return {
        "user": actor.id,
        "csrf": csrf_token(read_cookie(request, SESSION)),
        "lines": [_line_json(line) for line in found],
    }


@router.post("/chat/messages")
@accepts_up_to(MAX_PHOTO_BYTES + MEGABYTE)
def chat_message(
    site: CurrentSite,
    actor: Viewer,
    user: Text,
    key: Text,
    text: Text = "",
    payload: Text = "",
    photo: UploadFile | None = None,
    latitude: Degrees = None,
    longitude: Degrees = None,
    waited_seconds: Annotated[int, Form()] = 0,
) -> dict[str, bool]:
    """Sending the same key again changes nothing."""
    if user != actor.id:
        raise NotSignedIn("別の利用者でログインしています。")
    # The phone says how long the message waited, not when it was typed: its clock may be wrong.
    waited = timedelta(seconds=min(max(waited_seconds, 0), _LONGEST_WAIT.total_seconds()))
    is_new = web_chat.say(
        site.db,
        site.respond,
        actor.id,
        key,
        text=lines(text),
        payload=payload,
        photo=photo.file.read() if photo else None,
        location=_location(latitude, longitude),
        said_at=site.db.clock() - waited,
    )
    return {"new": is_new}


def _location(latitude: float | None, longitude: float | None) -> Location | None:
    if latitude is None and longitude is None:
        return None
    if latitude is None or longitude is None or abs(latitude) > 90:
        raise InvalidInput("位置情報を読めません。")
    return Location(latitude, longitude)


def _line_json(line: transcript.Line) -> dict[str, Any]:
    reply = line.reply
    return {
        "id": line.id,
        "kind": line.kind.value,
        "at": iso(line.at),
        "time": short_time(line.at),
        "text": reply.text,
        "buttons": [{"label": button.label, "payload": button.payload} for button in reply.buttons],
        "file": reply.file and _file_json(reply.file),
    }


def _file_json(file: FormFile) -> dict[str, str]:
    incident = f"/incidents/{file.incident}"
    if file.report is None:
        return {"label": "下書きの様式(PDF)", "url": f"{incident}/draft.pdf"}
    return {
        "label": f"第{file.report}報の様式(PDF)",
        "url": f"{incident}/reports/{file.report}.pdf",
    }
