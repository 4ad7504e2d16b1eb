"""The roll calls that somebody may see: their prefecture's own, or those that ask them."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.policy import Action, require
from incidents.store.transaction import Transaction
from incidents.terms import Mode
from projections.models.rollcalls import roll_call_list

PAGE_SIZE = 50


@dataclass(frozen=True)
class ListedCall:
    id: str
    title: str
    mode: Mode
    deadline: datetime
    closed: bool
    asked: int
    silent: list[str]
    troubled: int


def roll_calls_for(
    tx: Transaction,
    actor: Actor,
    *,
    going_on: bool = False,
    mode: Mode | None = None,
    page: int = 1,
) -> list[ListedCall]:
    """Newest first. One who is asked learns nothing of the others' answers."""
    require(tx.directory, actor, Action.VIEW)
    org, row = tx.directory.org(actor.org), roll_call_list.c
    query = sa.select(roll_call_list).where(row.prefecture == org.prefecture)
    asks = org.id == org.prefecture
    if not asks:
        query = query.where(row.respondents.contains(f" {org.id} ", autoescape=True))
    if going_on:
        query = query.where(row.closed.is_(False))
    if mode:
        query = query.where(row.mode == mode.value)
    query = query.order_by(row.sent_at.desc(), row.id).limit(PAGE_SIZE)
    return [
        ListedCall(
            id=r.id,
            title=r.title,
            mode=Mode(r.mode),
            deadline=r.deadline,
            closed=r.closed,
            asked=len(r.respondents.split()) if asks else 1,
            silent=[one for one in r.silent.split() if asks or one == org.id],
            troubled=r.troubled if asks else 0,
        )
        for r in tx.execute(query.offset((page - 1) * PAGE_SIZE))
    ]
