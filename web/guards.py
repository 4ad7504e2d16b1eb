"""Every route declares who may call it: with `signed_in`, with `bearer`, or as `PUBLIC`.

A guard asks the policy whether the caller may do that kind of thing at all. Whether they may do it
to one incident or organisation is for the command to ask.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.dependencies.models import Dependant
from fastapi.routing import RouteContext

from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.errors import SokuhoError
from incidents.policy import Action, require
from incidents.terms import Channel
from web.access.tokens import TokenKind, holder_of
from web.cookies import SESSION, read_cookie
from web.csrf import require_csrf_token
from web.site import site_of

SAFE_METHODS = ("GET", "HEAD")


class NotSignedIn(SokuhoError):
    """No session or token, or one that has expired or been revoked."""


@dataclass(frozen=True)
class Visitor:
    actor: Actor
    directory: Directory


@dataclass(frozen=True)
class Guard:
    action: Action
    kind: TokenKind

    async def __call__(self, request: Request) -> Actor:
        secret = self._secret(request)
        visitor = await run_in_threadpool(self._identify, request, secret) if secret else None
        if visitor is None:
            raise NotSignedIn(
                "有効なAPIトークンを Authorization: Bearer で指定してください。"
                if self.kind is TokenKind.API
                else "ログインしてください。"
            )
        request.state.visitor = visitor
        if self.kind is TokenKind.SESSION and request.method not in SAFE_METHODS:
            await require_csrf_token(request, secret)
        require(visitor.directory, visitor.actor, self.action)
        return visitor.actor

    def _secret(self, request: Request) -> str:
        if self.kind is TokenKind.SESSION:
            return read_cookie(request, SESSION)
        scheme, _, token = request.headers.get("authorization", "").partition(" ")
        return token.strip() if scheme.lower() == "bearer" else ""

    def _identify(self, request: Request, secret: str) -> Visitor | None:
        channel = Channel.API if self.kind is TokenKind.API else Channel.CONSOLE
        with site_of(request).db.read() as tx:
            user = holder_of(tx, self.kind, secret)
            return Visitor(user.via(channel), tx.directory) if user else None


def signed_in(action: Action) -> Any:
    """The actor behind the session cookie. Anything but a GET must carry the CSRF token."""
    return Depends(Guard(action, TokenKind.SESSION))


def bearer(action: Action) -> Any:
    """The actor behind the API token. Cookies count for nothing here."""
    return Depends(Guard(action, TokenKind.API))


async def anybody() -> None:
    """The route needs no user: it shows nothing private, or checks a signature of its own."""


PUBLIC = Depends(anybody)

Viewer = Annotated[Actor, signed_in(Action.VIEW)]
Admin = Annotated[Actor, signed_in(Action.ADMINISTER)]


def visitor_of(request: Request) -> Visitor | None:
    return getattr(request.state, "visitor", None)


def guards_of(route: RouteContext) -> list[Guard]:
    """Empty for a public route. A route that declares nothing is a programming error."""
    dependant = getattr(route, "dependant", None)
    calls = list(_calls(dependant)) if dependant else []
    guards = [call for call in calls if isinstance(call, Guard)]
    if not guards and anybody not in calls:
        raise RuntimeError(f"{route.path} must declare signed_in(...), bearer(...) or PUBLIC")
    return guards


def _calls(dependant: Dependant) -> Iterator[object]:
    for dependency in dependant.dependencies:
        yield dependency.call
        yield from _calls(dependency)
