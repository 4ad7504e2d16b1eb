"""Signing in and out, and setting a password through a link."""

import secrets
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Query, Request, Response

from incidents.directory.state import User
from incidents.errors import InvalidInput, NotFound
from incidents.store.transaction import Transaction
from incidents.terms import Channel
from web.access import passwords, tokens
from web.access.sessions import authenticated, start_session
from web.access.throttle import Throttled
from web.cookies import SESSION, drop_cookie, read_cookie, set_cookie
from web.csrf import csrf_token, require_csrf_token
from web.forms import Text
from web.guards import PUBLIC, Viewer
from web.pages import redirect, render
from web.site import Db

router = APIRouter()

_VISIT = "sokuho_visit"
"""Stands in for a session, so that the sign-in form has a CSRF token too."""


async def _from_our_form(request: Request) -> None:
    await require_csrf_token(request, read_cookie(request, _VISIT))


@router.get("/login", dependencies=[PUBLIC])
def sign_in_page(request: Request, then: Annotated[str, Query(alias="next")] = "/") -> Response:
    return _form(request, then)


@router.post("/login", dependencies=[PUBLIC, Depends(_from_our_form)])
def sign_in(
    request: Request,
    username: Text = "",
    password: Text = "",
    code: Text = "",
    remember: Text = "",
    then: Annotated[str, Form(alias="next")] = "/",
) -> Response:
    try:
        user = authenticated(request, username, password, code)
    except Throttled as error:
        return _form(request, then, username, str(error), 429)
    if user is None:
        return _form(
            request, then, username, "利用者名、パスワード、確認コードのどれかが違います。", 401
        )
    response = redirect(request, _within_site(then))
    start_session(request, response, user.id, remember=bool(remember))
    return response


@router.post("/logout")
def sign_out(request: Request, db: Db, _: Viewer) -> Response:
    with db.write() as tx:
        tokens.end(tx, read_cookie(request, SESSION))
    response = redirect(request, "/login", "ログアウトしました。")
    drop_cookie(request, response, SESSION)
    return response


@router.get("/setup/{token}", dependencies=[PUBLIC])
def setup_page(request: Request, db: Db, token: str) -> Response:
    with db.read() as tx:
        user = _invited(tx, token)
    return render(request, "access/setup.html", user=user, shortest=passwords.MIN_LENGTH)


@router.post("/setup/{token}", dependencies=[PUBLIC])
def set_up(request: Request, db: Db, token: str, password: Text = "", again: Text = "") -> Response:
    with db.read() as tx:
        user = _invited(tx, token)
    try:
        password_hash = hashed_if_same(password, again, user.id)
    except InvalidInput as error:
        context = {"user": user, "shortest": passwords.MIN_LENGTH, "problem": str(error)}
        return render(request, "access/setup.html", status=400, **context)
    with db.write() as tx:
        passwords.set_password(tx, _invited(tx, token).via(Channel.LINK), user.id, password_hash)
    return redirect(request, "/login", "パスワードを設定しました。ログインしてください。")


def hashed_if_same(password: str, again: str, user_id: str) -> str:
    if password != again:
        raise InvalidInput("2回入力したパスワードが一致しません。")
    return passwords.hashed(password, user_id)


def _invited(tx: Transaction, token: str) -> User:
    user = tokens.holder_of(tx, tokens.TokenKind.SETUP, token)
    if user is None:
        raise NotFound(
            "このリンクは使用済みか、期限が切れています。管理者に再発行を頼んでください。"
        )
    return user


def _form(
    request: Request, then: str, username: str = "", problem: str = "", status: int = 200
) -> Response:
    known = read_cookie(request, _VISIT)
    visit = known if known.isascii() and known.isalnum() else secrets.token_hex(16)
    response = render(
        request,
        "access/sign_in.html",
        status,
        then=_within_site(then),
        username=username[:200],
        problem=problem,
        csrf_token=csrf_token(visit),
    )
    set_cookie(request, response, _VISIT, visit)
    return response


def _within_site(path: str) -> str:
    elsewhere = not path.startswith("/") or path.startswith("//") or "\\" in path
    return "/" if elsewhere or not path.isprintable() else path
