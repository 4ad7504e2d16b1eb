"""A message that is carried over a redirect and shown once."""

import base64
import hashlib
import hmac
from dataclasses import dataclass
from datetime import timedelta

from fastapi import Request, Response

from web.cookies import drop_cookie, read_cookie, set_cookie
from web.site import site_of

_COOKIE = "sokuho_flash"
_MAX_LENGTH = 600


@dataclass(frozen=True)
class Flash:
    text: str
    tone: str


def leave_flash(request: Request, response: Response, flash: Flash) -> None:
    message = f"{flash.tone}:{flash.text[:_MAX_LENGTH]}".encode(errors="replace")
    packed = base64.urlsafe_b64encode(message).decode().rstrip("=")
    value = f"{packed}.{_signature(request, packed)}"
    set_cookie(request, response, _COOKIE, value, timedelta(minutes=1))


def waiting_flash(request: Request) -> Flash | None:
    packed, _, signature = read_cookie(request, _COOKIE).partition(".")
    if not packed or not hmac.compare_digest(
        signature.encode(), _signature(request, packed).encode()
    ):
        return None
    tone, _, text = base64.urlsafe_b64decode(packed + "==").decode().partition(":")
    return Flash(text, tone)


def clear_flash(request: Request, response: Response) -> None:
    drop_cookie(request, response, _COOKIE)


def _signature(request: Request, packed: str) -> str:
    return hmac.new(site_of(request).cookie_key, packed.encode(), hashlib.sha256).hexdigest()
