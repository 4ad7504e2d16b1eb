"""How much work is waiting. Only the small working tables are read, so it is cheap to ask."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from bot.mailbox.tables import chat_inbox, chat_outbox
from incidents.store.transaction import Transaction
from incidents.terms import Medium, Mode
from intake.jma.backlog import LONG_FEED_OF
from intake.jma.tables import jma_feeds
from projections.catching_up import lag
from projections.delivery.claims import claims
from projections.models.board_tasks import Task, board_tasks
from projections.models.outbox import outbox
from projections.registry import REAL_TIME, timers

# A failed delivery stays in the outbox after a telephone call has settled it; its task does not.
_UNSETTLED = outbox.c.failed & sa.exists().where(
    board_tasks.c.source == outbox.c.source, board_tasks.c.task == Task.FAILED.value
)
_LIVE_MAIL = (outbox.c.mode == Mode.LIVE.value) & (outbox.c.medium == Medium.MAIL.value)
NEEDS_A_PERSON = _LIVE_MAIL & _UNSETTLED


@dataclass(frozen=True)
class Vitals:
    oldest_undelivered_seconds: float
    deliveries_waiting: int
    deliveries_needing_a_person: int
    deliveries_set_aside: int
    chat_inbox: int
    chat_outbox: int
    overdue_timers: int
    oldest_overdue_timer_seconds: float
    projection_lag: dict[str, int]
    jma_feed_seconds: dict[str, float]


def vitals_of(tx: Transaction) -> Vitals:
    def count(table: sa.Table, *conditions: sa.ColumnElement[bool]) -> int:
        counted = sa.select(sa.func.count()).select_from(table).where(*conditions)
        return int(tx.execute(counted).scalar_one())

    def since(moment: datetime | None) -> float:
        return max((tx.now - moment).total_seconds(), 0) if moment else 0

    def oldest(column: sa.Column[datetime], *conditions: sa.ColumnElement[bool]) -> float:
        return since(tx.execute(sa.select(sa.func.min(column)).where(*conditions)).scalar())

    overdue = (timers.c.clock == REAL_TIME) & (timers.c.due_at <= tx.now)
    feeds = sa.select(jma_feeds).where(
        jma_feeds.c.name.in_(LONG_FEED_OF), jma_feeds.c.read_at.is_not(None)
    )
    return Vitals(
        oldest_undelivered_seconds=oldest(
            outbox.c.owed_at, _LIVE_MAIL, ~outbox.c.failed | _UNSETTLED
        ),
        deliveries_waiting=count(outbox, ~outbox.c.failed),
        deliveries_needing_a_person=count(outbox, NEEDS_A_PERSON),
        deliveries_set_aside=count(claims, claims.c.worker == ""),
        chat_inbox=count(chat_inbox, chat_inbox.c.waiting_in.is_not(None)),
        chat_outbox=count(chat_outbox),
        overdue_timers=count(timers, overdue),
        oldest_overdue_timer_seconds=oldest(timers.c.due_at, overdue),
        projection_lag=lag(tx),
        jma_feed_seconds={feed.name: since(feed.read_at) for feed in tx.execute(feeds)},
    )


def is_standby(tx: Transaction) -> bool:
    """A PostgreSQL replica answers every query and can record nothing."""
    if tx.connection.dialect.name == "sqlite":
        return False
    return bool(tx.execute(sa.select(sa.func.pg_is_in_recovery())).scalar())
