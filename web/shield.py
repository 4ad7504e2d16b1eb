"""What applies to every request: limits on the way in, protective headers on the way out."""

from collections.abc import Callable
from typing import TypeVar

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MEGABYTE = 1024 * 1024
MAX_BODY_BYTES = MEGABYTE
MAX_ADDRESS_BYTES = 8 * 1024

_NO_FRAMES = "frame-ancestors 'none'"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    f"connect-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'; {_NO_FRAMES}"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "geolocation=(self), camera=(), microphone=()",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "X-Robots-Tag": "noindex",
}

F = TypeVar("F", bound=Callable[..., object])


def accepts_up_to(limit: int) -> Callable[[F], F]:
    """Put it under a route's decorator to allow a body of more than `MAX_BODY_BYTES`."""

    def mark(endpoint: F) -> F:
        endpoint.__dict__["max_body_bytes"] = limit
        return endpoint

    return mark


class Shield:
    def __init__(self, app: ASGIApp, secure: bool) -> None:
        self._app = app
        self._headers = _HEADERS | (
            {"Strict-Transport-Security": "max-age=31536000"} if secure else {}
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_protected(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._protect(MutableHeaders(scope=message))
            await send(message)

        app = _refusal(scope) or self._app
        return await app(scope, _limited(scope, receive), send_protected)

    def _protect(self, headers: MutableHeaders) -> None:
        # A browser's own PDF viewer does not start under the policy for pages.
        is_pdf = headers.get("content-type") == "application/pdf"
        headers.setdefault("Content-Security-Policy", _NO_FRAMES if is_pdf else _POLICY)
        for name, value in self._headers.items():
            headers.setdefault(name, value)


def _refusal(scope: Scope) -> ASGIApp | None:
    if len(scope["path"]) + len(scope["query_string"]) > MAX_ADDRESS_BYTES:
        return PlainTextResponse("アドレスが長すぎます。", 414)
    if "\x00" in scope["path"] or b"%00" in scope["query_string"]:
        return PlainTextResponse("アドレスに使えない文字があります。", 400)
    return None


def _limited(scope: Scope, receive: Receive) -> Receive:
    declared = Headers(scope=scope).get("content-length", "")
    received = 0

    def check(size: int) -> None:
        # By the time that a body is read, the router has put the endpoint in the scope.
        limit = getattr(scope.get("endpoint"), "max_body_bytes", MAX_BODY_BYTES)
        if size > limit:
            raise HTTPException(413, f"送信内容が大きすぎます(上限{limit / MEGABYTE:.0f}MB)。")

    async def receive_within_limit() -> Message:
        nonlocal received
        check(int(declared) if declared.isdecimal() else 0)
        message = await receive()
        received += len(message.get("body", b""))
        check(received)
        return message

    return receive_within_limit
