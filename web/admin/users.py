"""Adding users and managing their access. A name can hold any mark, so it is never in a path."""

from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Form, Request, Response

from bot import enrolment
from incidents.actors import Actor
from incidents.commands import users
from incidents.directory.state import Directory
from incidents.errors import InvalidInput, Refused
from incidents.terms import Channel, Role
from web.access import passwords, tokens, totp
from web.admin.area import administered_orgs, listing
from web.failures import status_of
from web.forms import Text, narrow, org_label
from web.guards import Admin
from web.pages import redirect, render
from web.site import Db, full_url, site_of

router = APIRouter(prefix="/admin")

ChosenRole = Annotated[Role, Form()]


@router.get("")
def user_list(request: Request, actor: Admin, q: str = "", page: int = 1) -> Response:
    return _list_page(request, actor, q, page)


@router.post("/users")
def add_user(
    request: Request,
    db: Db,
    actor: Admin,
    role: ChosenRole,
    user: Text = "",
    name: Text = "",
    org: Text = "",
) -> Response:
    try:
        with db.write() as tx:
            added = users.add_user(tx, actor, narrow(user), org, role, name=name.strip())
            path = tokens.issue_setup_link(tx, actor, added.id)
    except (InvalidInput, Refused) as error:
        typed = {"user": user, "name": name, "org": org, "role": role.value}
        return _list_page(request, actor, status=status_of(error), problem=str(error), typed=typed)
    return _user_page(request, actor, added.id, setup_link=full_url(request, path))


@router.get("/user")
def user_page(request: Request, actor: Admin, user: str = "") -> Response:
    return _user_page(request, actor, user)


@router.post("/user")
def change_user(
    request: Request, db: Db, actor: Admin, user: Text, org: Text, role: ChosenRole, name: Text = ""
) -> Response:
    if user == actor.id and (org, role) != (actor.org, actor.role):
        raise Refused("自分の所属と役割は変更できません。別の管理者に頼んでください。")
    with db.write() as tx:
        users.change_user(tx, actor, user, name=name, org_id=org, role=role)
    return _back(request, user, "保存しました。")


@router.post("/user/revoke")
def revoke_user(request: Request, db: Db, actor: Admin, user: Text) -> Response:
    with db.write() as tx:
        users.revoke_user(tx, actor, user)
        enrolment.cancel_invitation(tx, user)
    return _back(request, user, "利用を停止しました。")


@router.post("/user/setup-link")
def issue_setup_link(request: Request, db: Db, actor: Admin, user: Text) -> Response:
    with db.write() as tx:
        path = tokens.issue_setup_link(tx, actor, _somebody_else(actor, user))
    return _user_page(request, actor, user, setup_link=full_url(request, path))


@router.post("/user/invitation")
def invite(request: Request, db: Db, actor: Admin, user: Text) -> Response:
    with db.write() as tx:
        invitation = enrolment.invite(tx, actor, user)
    return _user_page(request, actor, user, invitation=invitation)


@router.post("/user/unlink")
def unlink(
    request: Request, db: Db, actor: Admin, user: Text, channel: Annotated[Channel, Form()]
) -> Response:
    with db.write() as tx:
        users.link_account(tx, actor, user, channel, None)
    return _back(request, user, f"{channel.label}の連携を解除しました。")


@router.post("/user/reset-totp")
def reset_totp(request: Request, db: Db, actor: Admin, user: Text) -> Response:
    with db.write() as tx:
        totp.turn_off(tx, actor, _somebody_else(actor, user))
    return _back(request, user, "2段階認証を解除しました。")


@router.post("/user/revoke-token")
def revoke_token(request: Request, db: Db, actor: Admin, user: Text, token: Text = "") -> Response:
    with db.write() as tx:
        count = tokens.revoke(tx, actor, user, token or None)
    return _back(request, user, f"{count}件を失効させました。")


def _somebody_else(actor: Actor, user_id: str) -> str:
    """One's own secrets are changed on the account page, which asks for the password."""
    if user_id == actor.id:
        raise Refused("自分のパスワードと2段階認証は、アカウントの画面で変更してください。")
    return user_id


def _back(request: Request, user_id: str, message: str) -> Response:
    return redirect(request, f"/admin/user?{urlencode({'user': user_id})}", message)


def _list_page(
    request: Request, actor: Actor, query: str = "", page: int = 1, **extra: Any
) -> Response:
    with site_of(request).db.read() as tx:
        directory = tx.directory
    places = {org.id: place for place, org in enumerate(administered_orgs(directory, actor))}
    own = (user for user in directory.users.values() if user.org in places)
    found = listing(
        sorted(own, key=lambda user: (not user.active, places[user.org], user.id)),
        lambda user: f"{user.id} {user.name} {directory.org(user.org).name} {user.role.label}",
        query,
        page,
    )
    context = {"typed": {}, **_choices(directory, actor), **extra}
    return render(request, "admin/users.html", found=found, query=query, **context)


def _user_page(request: Request, actor: Actor, user_id: str, **shown_once: Any) -> Response:
    with site_of(request).db.read() as tx:
        user = users.administered_user(tx.directory, actor, user_id)
        context: dict[str, Any] = {
            "has_password": passwords.stored_hash(tx, user.id) is not None,
            "has_totp": totp.is_on(tx, user.id),
            "tokens": tokens.tokens_of(tx, user.id),
            **_choices(tx.directory, actor),
        }
    return render(request, "admin/user.html", user=user, **context, **shown_once)


def _choices(directory: Directory, actor: Actor) -> dict[str, list[tuple[str, str]]]:
    orgs = administered_orgs(directory, actor)
    return {
        "orgs": [(org.id, org_label(directory, org)) for org in orgs],
        "roles": [(role.value, role.label) for role in Role],
    }
