"""The console's cookies, all of them hidden from scripts and from other sites."""

from datetime import timedelta

from fastapi import Request, Response

from web.site import site_of

SESSION = "sokuho_session"


def read_cookie(request: Request, name: str) -> str:
    return request.cookies.get(_full_name(request, name), "")


def set_cookie(
    request: Request, response: Response, name: str, value: str, life: timedelta | None = None
) -> None:
    response.set_cookie(
        _full_name(request, name),
        value,
        max_age=None if life is None else int(life.total_seconds()),
        secure=site_of(request).secure,
        httponly=True,
        samesite="lax",
    )


def drop_cookie(request: Request, response: Response, name: str) -> None:
    set_cookie(request, response, name, "", timedelta(0))


def _full_name(request: Request, name: str) -> str:
    # Browsers let no sibling domain set a cookie with this prefix.
    return f"__Host-{name}" if site_of(request).secure else name
