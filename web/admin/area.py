"""The part of the directory that an administrator manages, and long lists of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from incidents.actors import Actor
from incidents.directory.state import Directory, Organisation
from incidents.errors import NotFound
from incidents.policy import Action, Subject, allows
from incidents.terms import OrgKind
from projections.models.incidents import searchable

PAGE_SIZE = 100

T = TypeVar("T")


@dataclass(frozen=True)
class Listing(Generic[T]):
    rows: list[T]
    total: int
    page: int

    @property
    def has_more(self) -> bool:
        return self.page * PAGE_SIZE < self.total


def listing(things: Iterable[T], text_of: Callable[[T], str], query: str, page: int) -> Listing[T]:
    words = searchable(query[:200]).split()
    found = [one for one in things if all(word in searchable(text_of(one)) for word in words)]
    page = max(page, 1)
    return Listing(found[(page - 1) * PAGE_SIZE : page * PAGE_SIZE], len(found), page)


def administered_orgs(directory: Directory, actor: Actor) -> list[Organisation]:
    """FDMA first, then each prefecture followed by its own."""
    kinds = list(OrgKind)
    own = (org for org in directory.organisations.values() if _administers(directory, actor, org))
    return sorted(own, key=lambda org: (org.prefecture, kinds.index(org.kind), org.id))


def administered_org(directory: Directory, actor: Actor, org_id: str) -> Organisation:
    org = directory.org(org_id)
    if not _administers(directory, actor, org):
        raise NotFound(f"組織「{org_id[:40]}」は管理する区域にありません。")
    return org


def _administers(directory: Directory, actor: Actor, org: Organisation) -> bool:
    return allows(directory, actor, Action.ADMINISTER, Subject.of(org))
