"""Which incidents an audit covers: a period of 覚知 and an area, within the viewer's own."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.disclosure import sees_only_routed
from incidents.errors import Forbidden, TooLarge
from incidents.policy import Action, Subject, allows, require
from incidents.store.transaction import Transaction
from incidents.terms import OrgKind
from incidents.times import JST
from projections.models.audit import audit_list


@dataclass(frozen=True)
class Scope:
    since: datetime
    until: datetime
    """Exclusive."""
    area: str = ""
    """A prefecture, municipality or department; empty for all that the viewer may audit."""

    @property
    def days(self) -> tuple[str, str]:
        """The first and the last, in Japan."""
        last = self.until - timedelta(microseconds=1)
        return f"{self.since.astimezone(JST):%Y-%m-%d}", f"{last.astimezone(JST):%Y-%m-%d}"

    def area_name(self, directory: Directory, actor: Actor) -> str:
        area = self.area or actor.org
        org = directory.org(area) if area else None
        name = "全国" if org is None or org.kind is OrgKind.FDMA else org.name
        return name + ("(消防庁へ送付された分)" if sees_only_routed(directory, actor) else "")

    def label(self, directory: Directory, actor: Actor) -> str:
        return f"{'〜'.join(self.days)} {self.area_name(directory, actor)}"


def in_scope(
    tx: Transaction, actor: Actor, scope: Scope, column: sa.Column[str], limit: int
) -> list[str]:
    """That column of each incident's row, in order of 覚知."""
    row = audit_list.c
    where = _area(tx.directory, actor, scope.area)
    where += [row.aware_at >= scope.since, row.aware_at < scope.until]
    if tx.execute(sa.select(sa.func.count()).where(*where)).scalar_one() > limit:
        raise TooLarge(f"事案が多すぎます(上限{limit:,}件)。期間か区域を絞ってください。")
    return list(
        tx.execute(sa.select(column).where(*where).order_by(row.aware_at, row.id)).scalars()
    )


def _area(directory: Directory, actor: Actor, area: str) -> list[sa.ColumnElement[bool]]:
    require(directory, actor, Action.AUDIT)
    row = audit_list.c
    conditions = [row.routed == sees_only_routed(directory, actor)]
    own = directory.org(directory.user(actor.id).org) if actor.role else None
    if own and own.kind is not OrgKind.FDMA:
        conditions.append((row.prefecture if own.kind is OrgKind.PREFECTURE else row.org) == own.id)
    org = directory.org(area) if area else None
    if org is None:
        return conditions
    covered = own is not None and org.id in own.covers
    if not covered and not allows(directory, actor, Action.AUDIT, Subject.of(org)):
        raise Forbidden(f"{org.name}は監査できる区域の外です。")
    if org.kind is OrgKind.PREFECTURE:
        conditions.append(row.prefecture == org.id)
    elif org.kind is not OrgKind.FDMA:
        conditions.append((row.org == org.id) | (row.municipality == org.id))
    return conditions
