"""Failures as answers: a page for people, JSON for programs."""

from http import HTTPStatus
from urllib.parse import quote, urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from bot.mailbox.web_chat import TooFast
from incidents import errors
from web.access.throttle import Throttled
from web.guards import SAFE_METHODS, NotSignedIn
from web.pages import REFRESH_HEADER, redirect, render

_STATUS: dict[type, int] = {
    NotSignedIn: 401,
    errors.Forbidden: 403,
    errors.NotFound: 404,
    errors.Refused: 409,
    errors.TooLarge: 413,
    errors.InvalidInput: 400,
    Throttled: 429,
    TooFast: 429,
    errors.StorageError: 503,
    errors.HistoryAltered: 500,
    errors.SokuhoError: 400,
}
_HEADINGS = {
    401: "ログインが必要です",
    403: "操作できません",
    404: "見つかりません",
    405: "この方法では開けません",
    409: "実行できません",
    413: "大きすぎます",
    429: "しばらくお待ちください",
    500: "エラーが起きました",
    503: "ただいま利用できません",
}
_PLAIN_MESSAGES = {400: "送信された内容を読めません。", 404: "このアドレスのページはありません。"}


def status_of(error: errors.SokuhoError) -> int:
    return next(_STATUS[kind] for kind in type(error).__mro__ if kind in _STATUS)


def handle_failures(app: FastAPI) -> None:
    for kind in (errors.SokuhoError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer)


def failure(request: Request, status: int, message: str) -> Response:
    if _is_api(request) or request.headers.get("accept", "").startswith("application/json"):
        text = message.encode(errors="replace").decode()
        headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        return JSONResponse({"detail": text}, status, headers)
    heading = _HEADINGS.get(status, "入力を確認してください")
    return render(request, "failure.html", status, heading=heading, message=message, code=status)


def _answer(request: Request, error: Exception) -> Response:
    match error:
        case NotSignedIn() if _is_navigation(request):
            here = quote(request.url.path) + (f"?{request.url.query}" if request.url.query else "")
            query = "" if here == "/" else f"?{urlencode({'next': here})}"
            return redirect(request, f"/login{query}")
        case errors.StorageError():
            # The cause can name hosts and files, and anybody at all may be asking.
            return failure(request, 503, "データベースを使えません。少し待ってお試しください。")
        case errors.SokuhoError():
            status = status_of(error)
            return failure(
                request, 422 if status == 400 and _is_api(request) else status, str(error)
            )
        case RequestValidationError():
            places = (".".join(map(str, e["loc"][1:] or e["loc"]))[:80] for e in error.errors()[:5])
            message = f"入力が足りないか、形式が違います: {'、'.join(dict.fromkeys(places))}"
            return failure(request, 422 if _is_api(request) else 400, message)
        case HTTPException():
            response = failure(request, error.status_code, _japanese(error))
            response.headers.update(error.headers or {})
            return response
    return failure(request, 500, "処理を完了できませんでした。続く場合は管理者に連絡してください。")


def _japanese(error: HTTPException) -> str:
    """The framework's own messages are English."""
    status = error.status_code
    if not str(error.detail).isascii():
        return str(error.detail)
    return _PLAIN_MESSAGES.get(status) or f"{_HEADINGS.get(status, HTTPStatus(status).phrase)}。"


def _is_api(request: Request) -> bool:
    return request.url.path.startswith("/api/")


def _is_navigation(request: Request) -> bool:
    by_script = REFRESH_HEADER in request.headers or "json" in request.headers.get("accept", "")
    return request.method in SAFE_METHODS and not by_script and not _is_api(request)
