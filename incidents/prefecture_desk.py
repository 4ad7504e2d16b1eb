"""A prefecture's own work, which is not routed to anyone: totals and roll calls."""

from incidents.actors import Actor
from incidents.directory.state import Directory, Organisation
from incidents.errors import Forbidden
from incidents.policy import Action, Subject, allows, require
from incidents.terms import Channel, OrgKind


def at_prefecture(directory: Directory, actor: Actor, action: Action = Action.VIEW) -> bool:
    org = directory.organisations.get(actor.org)
    return bool(org and org.kind is OrgKind.PREFECTURE and allows(directory, actor, action))


def own_prefecture(directory: Directory, actor: Actor, action: Action) -> Organisation:
    org = directory.organisations.get(actor.org)
    if org is None or org.kind is not OrgKind.PREFECTURE:
        raise Forbidden("この操作は都道府県の担当者だけが行えます。")
    require(directory, actor, action, Subject.of(org))
    return org


def desk_of(directory: Directory, prefecture: str) -> list[str]:
    """The users who do that work."""
    return users_who_may(directory, prefecture, Action.FORWARD)


def users_who_may(directory: Directory, org: str, action: Action) -> list[str]:
    staff = directory.staff(org)
    return [user.id for user in staff if allows(directory, user.via(Channel.SYSTEM), action)]
