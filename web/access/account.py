"""A user's own page: password, second step, sessions and API tokens."""

from typing import Any

from fastapi import APIRouter, Request, Response

from incidents.actors import Actor
from incidents.errors import InvalidInput
from web.access import passwords, tokens, totp
from web.access.sessions import authenticated, start_session
from web.access.sign_in import hashed_if_same
from web.cookies import SESSION, read_cookie
from web.forms import Text, whole_number
from web.guards import Viewer
from web.pages import redirect, render
from web.site import Db, site_of

router = APIRouter(prefix="/account")


@router.get("")
def account_page(request: Request, actor: Viewer) -> Response:
    return _page(request, actor)


@router.post("/password")
def change_password(
    request: Request,
    db: Db,
    actor: Viewer,
    current: Text = "",
    password: Text = "",
    again: Text = "",
) -> Response:
    try:
        _require_password(request, actor, current)
        password_hash = hashed_if_same(password, again, actor.id)
    except InvalidInput as error:
        return _page(request, actor, status=400, problem=str(error))
    with db.write() as tx:
        passwords.set_password(tx, actor, actor.id, password_hash)
    response = redirect(request, "/account", "パスワードを変更し、ほかの端末をログアウトしました。")
    start_session(request, response, actor.id, remember=False)
    return response


@router.post("/totp/begin")
def begin_totp(request: Request, db: Db, actor: Viewer, current: Text = "") -> Response:
    _require_password(request, actor, current)
    with db.write() as tx:
        totp.begin(tx, actor.id)
    return _totp_page(request, actor)


@router.post("/totp/confirm")
def confirm_totp(request: Request, db: Db, actor: Viewer, code: Text = "") -> Response:
    try:
        with db.write() as tx:
            totp.confirm(tx, actor, code)
    except InvalidInput as error:
        return _totp_page(request, actor, status=400, problem=str(error))
    return redirect(request, "/account", "2段階認証を有効にしました。")


@router.post("/totp/off")
def turn_off_totp(request: Request, db: Db, actor: Viewer, current: Text = "") -> Response:
    _require_password(request, actor, current)
    with db.write() as tx:
        totp.turn_off(tx, actor, actor.id)
    return redirect(request, "/account", "2段階認証を解除しました。")


@router.post("/tokens")
def issue_token(
    request: Request, db: Db, actor: Viewer, current: Text = "", label: Text = "", days: Text = ""
) -> Response:
    _require_password(request, actor, current)
    life = whole_number(days, "有効日数")
    with db.write() as tx:
        secret = tokens.issue_api_token(tx, actor, actor.id, days=life, label=label)
    return _page(request, actor, secret=secret)


@router.post("/tokens/revoke")
def revoke_token(request: Request, db: Db, actor: Viewer, token: Text) -> Response:
    with db.write() as tx:
        tokens.revoke(tx, actor, actor.id, token)
    return redirect(request, "/account", "失効させました。")


def _require_password(request: Request, actor: Actor, password: str) -> None:
    """Somebody at an unattended screen must not be able to give themselves lasting access."""
    if not password or authenticated(request, actor.id, password, code=None) is None:
        raise InvalidInput("今のパスワードが違います。")


def _page(request: Request, actor: Actor, **extra: Any) -> Response:
    with site_of(request).db.read() as tx:
        has_totp, held = totp.is_on(tx, actor.id), tokens.tokens_of(tx, actor.id)
    return render(
        request,
        "access/account.html",
        has_totp=has_totp,
        tokens=held,
        this_session=tokens.id_of(read_cookie(request, SESSION)),
        shortest=passwords.MIN_LENGTH,
        usual_days=tokens.API_TOKEN_DAYS,
        **extra,
    )


def _totp_page(request: Request, actor: Actor, **extra: Any) -> Response:
    import segno

    with site_of(request).db.read() as tx:
        secret = totp.unconfirmed_secret(tx, actor.id) or ""
    qr_code = segno.make(totp.app_uri(secret, actor.id)).svg_data_uri(scale=5, light="white")
    return render(request, "access/totp.html", secret=secret, qr_code=qr_code, **extra)
