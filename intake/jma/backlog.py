"""What the poller has read and what it still has to fetch, kept across restarts."""

from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from incidents.store.transaction import Transaction
from intake.jma.feed import Feed
from intake.jma.tables import jma_calm, jma_entries, jma_feeds

LONG_FEED_OF = {"eqvol.xml": "eqvol_l.xml", "extra.xml": "extra_l.xml"}
OLD_AFTER = timedelta(hours=1)
# A short feed holds at least ten minutes, and a long one is rewritten every hour.
_SHORT_FEED_HOLDS = timedelta(minutes=8)
_LONG_FEED_LAGS = timedelta(hours=2)
_REMEMBERED = timedelta(days=14)
_FIRST_RETRY = timedelta(seconds=15)
_LONGEST_RETRY = timedelta(minutes=10)
_GIVE_UP_AFTER = timedelta(hours=24)
_URLS_PER_QUERY = 500


def feed_state(tx: Transaction, name: str) -> sa.Row[Any] | None:
    return tx.execute(sa.select(jma_feeds).where(jma_feeds.c.name == name)).first()


def set_feed(tx: Transaction, name: str, **values: object) -> None:
    if not tx.execute(jma_feeds.update().where(jma_feeds.c.name == name).values(values)).rowcount:
        tx.execute(jma_feeds.insert().values(name=name, **values))


def feed_was_read(tx: Transaction, name: str, feed: Feed | None, etag: str, modified: str) -> None:
    """`feed` is None when it has not changed."""
    before = feed_state(tx, name)
    values: dict[str, object] = {"read_at": tx.now, "problem": ""}
    since = tx.now - _REMEMBERED
    if name in LONG_FEED_OF:
        _note_downtime(tx, LONG_FEED_OF[name], before.read_at if before else None)
    elif before and before.missed_from:
        since = max(since, before.missed_from)
        covered = feed and feed.updated_at and feed.updated_at >= before.missed_until
        if covered or tx.now - before.missed_until > _LONG_FEED_LAGS:
            values |= {"missed_from": None, "missed_until": None}
    if feed:
        values |= {"etag": etag, "last_modified": modified, "updated_at": feed.updated_at}
        _queue(tx, feed, since)
    set_feed(tx, name, **values)


def next_due(tx: Transaction) -> sa.Row[Any] | None:
    """Fresh telegrams first, so that catching up never delays them; each lot in order."""
    row = jma_entries.c
    is_old = sa.case((row.listed_at < tx.now - OLD_AFTER, 1), else_=0)
    due = sa.select(jma_entries).where(row.due_at <= tx.now)
    return tx.execute(due.order_by(is_old, row.attempts, row.listed_at, row.url).limit(1)).first()


def claim(tx: Transaction, url: str, problem: str = "") -> bool:
    """Be done with a telegram for good. False if another process already is."""
    waiting = jma_entries.update().where(jma_entries.c.url == url, jma_entries.c.due_at.isnot(None))
    return bool(tx.execute(waiting.values(due_at=None, problem=problem)).rowcount)


def try_again(tx: Transaction, entry: sa.Row[Any], problem: str) -> None:
    wait = min(_FIRST_RETRY * 2 ** min(entry.attempts, 10), _LONGEST_RETRY)
    due_at = tx.now + wait if tx.now - entry.seen_at < _GIVE_UP_AFTER else None
    again = {"due_at": due_at, "attempts": entry.attempts + 1, "problem": problem}
    tx.execute(jma_entries.update().where(jma_entries.c.url == entry.url).values(again))


def forget_old(tx: Transaction) -> None:
    tx.execute(jma_entries.delete().where(jma_entries.c.listed_at < tx.now - _REMEMBERED))
    tx.execute(jma_calm.delete().where(jma_calm.c.received_at < tx.now - _REMEMBERED))


def _note_downtime(tx: Transaction, long_feed: str, read_at: datetime | None) -> None:
    if read_at and tx.now - read_at <= _SHORT_FEED_HOLDS:
        return
    state = feed_state(tx, long_feed)
    since = (state and state.missed_from) or (read_at or tx.now) - OLD_AFTER
    set_feed(tx, long_feed, missed_from=since, missed_until=tx.now)


def _queue(tx: Transaction, feed: Feed, since: datetime) -> None:
    # Days of ordinary weather warnings are thousands of requests, and JMA blocks heavy clients.
    wanted = {
        listed.link: at
        for listed in feed.telegrams
        if (at := listed.at or tx.now) >= since and not (listed.routine and tx.now - at > OLD_AFTER)
    }
    urls = list(wanted)
    for start in range(0, len(urls), _URLS_PER_QUERY):
        some = jma_entries.c.url.in_(urls[start : start + _URLS_PER_QUERY])
        for known in tx.execute(sa.select(jma_entries.c.url).where(some)).scalars():
            del wanted[known]
    rows = [
        {"url": url, "listed_at": at, "seen_at": tx.now, "due_at": tx.now}
        for url, at in wanted.items()
    ]
    if rows:
        tx.execute(jma_entries.insert(), rows)
