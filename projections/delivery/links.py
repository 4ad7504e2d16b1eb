"""Signed, expiring links by which a desk acknowledges a 報 without signing in."""

import base64
import hmac
from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.errors import NotFound, Refused

KEY_PURPOSE = "acknowledgement"
"""For `Database.signing_key`."""
VALID_FOR = timedelta(days=7)

_LONGEST_TOKEN = 1_000
_SIGNATURE_BYTES = 18


class BadLink(NotFound):
    """Not a link that this Sokuho made."""


class ExpiredLink(Refused):
    """Genuine, but too old."""


@dataclass(frozen=True)
class Link:
    incident: str
    report: int
    desk: str


def make_token(key: bytes, link: Link, now: datetime) -> str:
    expires = int((now + VALID_FOR).timestamp())
    return _token(key, f"{link.incident} {link.report} {expires} {link.desk}".encode())


def read_token(key: bytes, token: str, now: datetime) -> Link:
    try:
        payload = base64.urlsafe_b64decode(token[:_LONGEST_TOKEN] + "==")[_SIGNATURE_BYTES:]
    except ValueError:
        payload = b""
    if not (payload and token.isascii() and hmac.compare_digest(token, _token(key, payload))):
        raise BadLink("このリンクは無効です。メールのURLが途中で切れていないか確認してください。")
    incident, report, expires, desk = payload.decode().split(" ", 3)
    if now.timestamp() > int(expires):
        raise ExpiredLink("このリンクは期限切れです。コンソールかチャットで受信確認してください。")
    return Link(incident, int(report), desk)


def link_url(public_url: str, token: str) -> str:
    return f"{public_url.rstrip('/')}/ack/{token}"


def _token(key: bytes, payload: bytes) -> str:
    signature = hmac.digest(key, payload, "sha256")[:_SIGNATURE_BYTES]
    return base64.urlsafe_b64encode(signature + payload).decode().rstrip("=")
