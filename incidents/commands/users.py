"""Adding, changing and revoking users."""

from incidents.actors import Actor
from incidents.commands.access import required_text
from incidents.directory.events import CredentialChanged, UserAdded, UserChanged, UserRevoked
from incidents.directory.state import DIRECTORY_ID, Directory, User
from incidents.errors import InvalidInput, NotFound, Refused
from incidents.policy import Action, Subject, allows, require
from incidents.store.transaction import Transaction
from incidents.terms import Channel, Role

_MAX_NAME_LENGTH = 60


def add_user(
    tx: Transaction, actor: Actor, user_id: str, org_id: str, role: Role, *, name: str = ""
) -> User:
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    org = directory.org(org_id)
    require(directory, actor, Action.ADMINISTER, Subject.of(org))
    user_id = _checked_name(user_id, "利用者名")
    if user_id in directory.users:
        raise Refused(f"利用者「{user_id}」はすでに登録されています。")
    user = User(id=user_id, name=_checked_name(name or user_id, "氏名"), org=org.id, role=role)
    tx.record(directory, UserAdded(user=user), actor)
    return user


def change_user(
    tx: Transaction,
    actor: Actor,
    user_id: str,
    *,
    name: str | None = None,
    org_id: str | None = None,
    role: Role | None = None,
) -> User:
    """Change a user's details. A revoked user becomes active again, with no messenger linked."""
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    user = administered_user(directory, actor, user_id)
    org = directory.org(org_id or user.org)
    require(directory, actor, Action.ADMINISTER, Subject.of(org))
    name = _checked_name(name or user.name, "氏名")
    changed = user.model_copy(
        update={"name": name, "org": org.id, "role": role or user.role, "active": True}
    )
    if changed != user:
        tx.record(directory, UserChanged(user=changed), actor)
    return changed


def revoke_user(tx: Transaction, actor: Actor, user_id: str) -> None:
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    user = administered_user(directory, actor, user_id)
    if user.id == actor.id:
        raise Refused("自分自身は停止できません。")
    if user.active:
        revoked = user.model_copy(update={"active": False, "accounts": {}})
        tx.record(directory, UserRevoked(user=revoked), actor)


def link_account(
    tx: Transaction, actor: Actor, user_id: str, channel: Channel, account: str | None
) -> None:
    """Tie a messenger account to a user, or untie it with None."""
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    user = directory.user(administered_user(directory, actor, user_id).id)
    holder = directory.user_on(channel, account or "")
    if holder and holder.id != user.id:
        raise Refused(f"この{channel.label}アカウントは別の利用者に登録されています。")
    accounts = {c: a for c, a in {**user.accounts, channel: account}.items() if a}
    if accounts != user.accounts:
        tx.record(
            directory, UserChanged(user=user.model_copy(update={"accounts": accounts})), actor
        )


def note_credential_change(tx: Transaction, actor: Actor, user_id: str, what: str) -> None:
    directory = tx.get_or_start(Directory, DIRECTORY_ID)
    tx.record(directory, CredentialChanged(user=user_id, what=what), actor)


def administered_user(directory: Directory, actor: Actor, user_id: str) -> User:
    """A user, active or not, whom the actor administers."""
    require(directory, actor, Action.ADMINISTER)
    user = directory.users.get(user_id)
    if user and allows(directory, actor, Action.ADMINISTER, Subject.of(directory.org(user.org))):
        return user
    raise NotFound(f"利用者「{user_id[:40]}」は登録されていません。")


def _checked_name(text: str, label: str) -> str:
    name = required_text(text, label, _MAX_NAME_LENGTH)
    if not name.replace("\u3000", " ").isprintable():
        raise InvalidInput(f"{label}に改行や制御文字は使えません。")
    return name
