"""Proof that a form came from one of our own pages."""

import hashlib
import hmac

from fastapi import Request

from incidents.errors import Forbidden

FIELD = "csrf"
HEADER = "x-csrf-token"


class StaleForm(Forbidden):
    """The form's token is missing, or belongs to another session."""


def csrf_token(cookie: str) -> str:
    """Only a page served to the cookie's holder can know it, and it does not reveal the cookie."""
    return hmac.new(cookie.encode(), b"csrf", hashlib.sha256).hexdigest()


async def require_csrf_token(request: Request, cookie: str) -> None:
    given = request.headers.get(HEADER) or (await request.form()).get(FIELD)
    matches = isinstance(given, str) and hmac.compare_digest(
        given.encode(errors="replace"), csrf_token(cookie).encode()
    )
    if not (cookie and matches) or request.headers.get("sec-fetch-site") == "cross-site":
        raise StaleForm("画面が古くなっています。開き直してから、もう一度操作してください。")
