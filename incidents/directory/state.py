"""The directory as it stands."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from incidents.actors import Actor
from incidents.errors import NotFound
from incidents.streams import Aggregate, Frozen
from incidents.terms import Channel, OrgKind, Role

DIRECTORY_ID = "national"


class Organisation(Frozen):
    """One row of the imported directory."""

    id: str
    kind: OrgKind
    name: str
    parent: str = ""
    covers: tuple[str, ...] = ()
    email: tuple[str, ...] = ()
    drill_email: tuple[str, ...] = ()
    tsunami_areas: tuple[str, ...] = ()
    phone: str = ""
    population: int | None = None

    @property
    def prefecture(self) -> str:
        return self.id if self.kind is OrgKind.PREFECTURE else self.parent

    @property
    def receives(self) -> bool:
        return self.kind in (OrgKind.PREFECTURE, OrgKind.FDMA)


class Policy(Frozen):
    """How an organisation wants to work. An import leaves it alone."""

    hold_minutes: int | None = None
    """A prefecture reviews reports this long before they are forwarded anyway; None is at once."""
    escalate_to: tuple[str, ...] = ()
    escalate_minutes: int = 10
    webhook_url: str = ""
    radio_codes: dict[str, str] = {}  # noqa: RUF012


class User(Frozen):
    id: str
    """The sign-in name."""
    name: str
    """As printed under 報告者名."""
    org: str
    role: Role
    active: bool = True
    accounts: dict[Channel, str] = {}  # noqa: RUF012
    """The user's id in each messenger."""

    def via(self, channel: Channel) -> Actor:
        return Actor(self.id, self.name, self.org, self.role, channel)


_DEFAULT_POLICY = Policy()


@dataclass
class Directory(Aggregate):
    kind = "directory"
    noun = "名簿"

    organisations: dict[str, Organisation] = field(default_factory=dict)
    policies: dict[str, Policy] = field(default_factory=dict)
    users: dict[str, User] = field(default_factory=dict)

    def copy(self) -> Self:
        return replace(
            self,
            organisations=dict(self.organisations),
            policies=dict(self.policies),
            users=dict(self.users),
        )

    def forget_indexes(self) -> None:
        for index in ("fdma", "live_addresses", "_departments", "_staff", "_accounts"):
            self.__dict__.pop(index, None)

    def org(self, org_id: str) -> Organisation:
        # A spreadsheet or a person may have dropped a 団体コード's leading zero.
        found = self.organisations.get(org_id) or self.organisations.get(org_id.zfill(6))
        if found is None:
            raise NotFound(f"組織「{org_id[:40]}」は名簿にありません。")
        return found

    def user(self, user_id: str) -> User:
        """An active user."""
        found = self.users.get(user_id)
        if found is None or not found.active:
            raise NotFound(f"利用者「{user_id[:40]}」は登録されていないか、停止されています。")
        return found

    def policy(self, org_id: str) -> Policy:
        return self.policies.get(org_id, _DEFAULT_POLICY)

    def staff(self, org_id: str, *roles: Role) -> list[User]:
        """An organisation's active users, in these roles if any are given."""
        return [user for user in self._staff.get(org_id, ()) if not roles or user.role in roles]

    def user_on(self, channel: Channel, account: str) -> User | None:
        return self._accounts.get((channel, account))

    def departments_covering(self, municipality: str) -> list[Organisation]:
        return self._departments.get(municipality, [])

    def within(self, prefecture: str, kind: OrgKind) -> list[Organisation]:
        return [o for o in self.organisations.values() if o.parent == prefecture and o.kind is kind]

    @cached_property
    def fdma(self) -> Organisation | None:
        return next((o for o in self.organisations.values() if o.kind is OrgKind.FDMA), None)

    @cached_property
    def live_addresses(self) -> frozenset[str]:
        return frozenset(a.casefold() for org in self.organisations.values() for a in org.email)

    @cached_property
    def _departments(self) -> dict[str, list[Organisation]]:
        index: dict[str, list[Organisation]] = {}
        for org in self.organisations.values():
            for municipality in org.covers:
                index.setdefault(municipality, []).append(org)
        return index

    @cached_property
    def _staff(self) -> dict[str, list[User]]:
        index: dict[str, list[User]] = {}
        for user in self.users.values():
            if user.active:
                index.setdefault(user.org, []).append(user)
        return index

    @cached_property
    def _accounts(self) -> dict[tuple[Channel, str], User]:
        active = (user for user in self.users.values() if user.active)
        return {account: user for user in active for account in user.accounts.items()}
