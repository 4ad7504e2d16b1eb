"""The poller's own records. They are not derived from events."""

import sqlalchemy as sa

from incidents.store.schema import Moment, metadata

jma_feeds = sa.Table(
    "jma_feeds",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("etag", sa.Text, nullable=False, default=""),
    sa.Column("last_modified", sa.Text, nullable=False, default=""),
    sa.Column("read_at", Moment),
    sa.Column("updated_at", Moment),
    sa.Column("problem", sa.Text, nullable=False, default=""),
    # On a long feed: the time that we were not listening, until the feed has covered it.
    sa.Column("missed_from", Moment),
    sa.Column("missed_until", Moment),
)

# Every telegram that a feed has listed. It waits while `due_at` is set.
jma_entries = sa.Table(
    "jma_entries",
    metadata,
    sa.Column("url", sa.Text, primary_key=True),
    sa.Column("listed_at", Moment, nullable=False, index=True),
    sa.Column("seen_at", Moment, nullable=False),
    sa.Column("due_at", Moment, index=True),
    sa.Column("attempts", sa.Integer, nullable=False, default=0),
    sa.Column("problem", sa.Text, nullable=False, default=""),
)

# The latest telegram of each series that obliged nobody, in case an earlier one arrives after it.
jma_calm = sa.Table(
    "jma_calm",
    metadata,
    sa.Column("series", sa.Text, primary_key=True),
    sa.Column("bulletin", sa.Text, nullable=False),
    sa.Column("received_at", Moment, nullable=False, index=True),
)
