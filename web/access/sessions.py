"""Checking who somebody is, and giving their browser a session."""

import unicodedata
from datetime import timedelta

from fastapi import Request, Response

from incidents.directory.state import User
from web.access import passwords, throttle, tokens, totp
from web.cookies import SESSION, read_cookie, set_cookie
from web.site import site_of

ONE_SHIFT = timedelta(hours=26)
"""A 24-hour duty and its handover."""
REMEMBERED = timedelta(days=30)

_SYSTEMS = ("iPhone", "iPad", "Android", "Windows", "Mac", "Linux")
_BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrome": "Chrome", "Safari": "Safari"}


def authenticated(request: Request, name: str, password: str, code: str | None) -> User | None:
    """None, whichever part was wrong. A code of None skips the second step for a known user."""
    db, address = site_of(request).db, request.client.host if request.client else ""
    with db.read() as tx:
        if name not in tx.directory.users:
            name = unicodedata.normalize("NFKC", name[:200]).strip()
        # Asked first without the write lock, so that a flood cannot hold up a report.
        throttle.refuse_if_throttled(tx, name, address)
    with db.write() as tx:
        throttle.count_attempt(tx, name, address)
        user = tx.directory.users.get(name)
        stored = passwords.stored_hash(tx, user.id) if user and user.active else None
    if not passwords.matches(stored, password) or user is None:
        return None
    with db.write() as tx:
        if passwords.stored_hash(tx, user.id) != stored:
            return None
        if code is not None and totp.is_on(tx, user.id) and not totp.use_code(tx, user.id, code):
            return None
        throttle.forgive(tx, name, address)
    return user


def start_session(request: Request, response: Response, user_id: str, *, remember: bool) -> None:
    life = REMEMBERED if remember else ONE_SHIFT
    with site_of(request).db.write() as tx:
        tokens.end(tx, read_cookie(request, SESSION))
        secret = tokens.issue(tx, user_id, tokens.TokenKind.SESSION, life, _device(request))
    set_cookie(request, response, SESSION, secret, life if remember else None)


def _device(request: Request) -> str:
    agent = request.headers.get("user-agent", "")
    system = next((name for name in _SYSTEMS if name in agent), "")
    browser = next((name for mark, name in _BROWSERS.items() if mark in agent), "")
    return f"{system} {browser}".strip()
