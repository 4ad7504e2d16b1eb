"""What a route returns: a page, a redirect, or a file."""

from functools import cache
from typing import Any
from urllib.parse import quote, urlencode

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from incidents.policy import Action, allows
from web.cookies import SESSION, read_cookie
from web.csrf import csrf_token
from web.features import WEB_FOLDER, NavEntry, features
from web.filters import FILTERS
from web.flash import Flash, clear_flash, leave_flash, waiting_flash
from web.guards import Visitor, visitor_of
from web.static_files import static_url

PDF = "application/pdf"
CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
ZIP = "application/zip"

REFRESH_HEADER = "x-sokuho-refresh"


def render(request: Request, template: str, /, status: int = 200, **context: Any) -> HTMLResponse:
    # A page that refreshes itself must not use up a message meant for another tab.
    flash = None if REFRESH_HEADER in request.headers else waiting_flash(request)
    page = _templates().get_template(template).render(_shared(request, flash) | context)
    response = HTMLResponse(page.encode(errors="replace"), status)
    if flash:
        clear_flash(request, response)
    return response


def redirect(request: Request, path: str, message: str = "", *, tone: str = "ok") -> Response:
    """After a POST. `tone` is ok, info, warn or danger."""
    response = RedirectResponse(path, 303)
    if message:
        leave_flash(request, response, Flash(message, tone))
    return response


def download(data: bytes, filename: str, media_type: str, *, inline: bool = False) -> Response:
    """A file under a name that may be Japanese. `inline` shows a PDF or photo in the browser."""
    name = "".join(c if c.isprintable() and c not in '"\\/:*?<>|;%' else "_" for c in filename)
    plain = "".join(c if c.isascii() else "_" for c in name)
    disposition = "inline" if inline else "attachment"
    header = f"{disposition}; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
    return Response(data, media_type=media_type, headers={"Content-Disposition": header})


def _shared(request: Request, flash: Flash | None) -> dict[str, Any]:
    visitor = visitor_of(request)

    def with_query(**changes: object) -> str:
        """This page's address with some parameters changed; None removes one."""
        merged = {**request.query_params, **changes}
        query = urlencode({key: value for key, value in merged.items() if value not in (None, "")})
        return quote(request.url.path) + (f"?{query}" if query else "")

    def may(action: str) -> bool:
        return bool(visitor and allows(visitor.directory, visitor.actor, Action[action]))

    return {
        "request": request,
        "flash": flash,
        "actor": visitor and visitor.actor,
        "directory": visitor and visitor.directory,
        "own_org": visitor and visitor.directory.org(visitor.actor.org),
        "csrf_token": csrf_token(read_cookie(request, SESSION)) if visitor else "",
        "nav": _navigation(visitor) if visitor else [],
        "with_query": with_query,
        "may": may,
    }


def _navigation(visitor: Visitor) -> list[NavEntry]:
    kind = visitor.directory.org(visitor.actor.org).kind
    entries = (entry for feature in features() for entry in feature.nav if kind in entry.kinds)
    allowed = (e for e in entries if allows(visitor.directory, visitor.actor, e.action))
    return sorted(allowed, key=lambda entry: entry.order)


@cache
def _templates() -> jinja2.Environment:
    own = {f.parent.name: jinja2.FileSystemLoader(f) for f in WEB_FOLDER.glob("*/templates")}
    shared = jinja2.FileSystemLoader(WEB_FOLDER / "templates")
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([shared, jinja2.PrefixLoader(own)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(FILTERS)
    environment.globals["static"] = static_url
    return environment
