"""Whether JMA's telegrams are getting through, for the console."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.store.transaction import Transaction
from incidents.times import day_and_time
from intake.jma.areas import Areas
from intake.jma.backlog import LONG_FEED_OF
from intake.jma.tables import jma_entries, jma_feeds
from projections.models.jma import jma_unknown_areas

_STALE_AFTER = timedelta(minutes=5)
_FROZEN_AFTER = timedelta(hours=3)
_REJECTIONS_SHOWN_FOR = timedelta(hours=24)
_MOST_UNKNOWN_AREAS = 500


@dataclass(frozen=True)
class UnknownArea:
    area: str
    name: str
    prefecture: str
    label: str
    at: datetime


@dataclass(frozen=True)
class FeedStatus:
    polling: bool
    stale: bool
    last_success: datetime | None
    problem: str
    """A sentence for people; empty when all is well."""
    waiting: int
    rejected: int
    """Telegrams of the last day that could not be read or fetched."""
    unknown_areas: tuple[UnknownArea, ...]


def feed_status(tx: Transaction, actor: Actor, *, polling: bool) -> FeedStatus:
    feeds = tx.execute(sa.select(jma_feeds).order_by(jma_feeds.c.name)).all()
    read = [feed.read_at for feed in feeds if feed.name in LONG_FEED_OF and feed.read_at]
    last_success = min(read) if len(read) == len(LONG_FEED_OF) else None
    updated_at = max((feed.updated_at for feed in feeds if feed.updated_at), default=None)
    row = jma_entries.c
    waiting = tx.execute(sa.select(sa.func.count()).where(row.due_at.isnot(None))).scalar_one()
    failed = tx.execute(
        sa.select(row.problem, row.due_at)
        .where(row.problem != "", row.seen_at > tx.now - _REJECTIONS_SHOWN_FOR)
        .order_by(row.seen_at.desc())
    ).all()
    cause = next((f"{feed.name}: {feed.problem}" for feed in feeds if feed.problem), "")
    stale, problem = True, ""
    if not polling:
        stale = False
    elif last_success is None:
        problem = f"気象庁のフィードをまだ取得できていません。{cause}"
    elif tx.now - last_success > _STALE_AFTER:
        problem = f"気象庁のフィードを{day_and_time(last_success)}から取得できていません。{cause}"
    elif updated_at and tx.now - updated_at > _FROZEN_AFTER:
        problem = f"気象庁のフィードが{day_and_time(updated_at)}から更新されていません。"
    else:
        stale, problem = False, cause
        if failed:
            problem = f"取り込めていない電文が{len(failed)}件あります。{failed[0].problem}"
    rejected = sum(entry.due_at is None for entry in failed)
    return FeedStatus(polling, stale, last_success, problem, waiting, rejected, _unknown(tx, actor))


def _unknown(tx: Transaction, actor: Actor) -> tuple[UnknownArea, ...]:
    row = jma_unknown_areas.c
    latest = sa.select(row.area, row.name, row.prefecture, row.label, row.at)
    if actor.role and (prefecture := tx.directory.org(actor.org).prefecture):
        latest = latest.where(row.prefecture == prefecture)
    rows = tx.execute(latest.order_by(row.at.desc(), row.area).limit(_MOST_UNKNOWN_AREAS)).all()
    if not rows:
        return ()
    areas = Areas(tx.directory)
    found: dict[tuple[str, ...], UnknownArea] = {}
    for one in rows:
        if one.prefecture in areas.lacking(one.area, one.name):
            found.setdefault((one.area, one.name, one.prefecture), UnknownArea(*one))
    return tuple(found.values())
