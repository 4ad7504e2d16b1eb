"""The event store's tables, and the metadata that every other table joins."""

from datetime import UTC, datetime

import sqlalchemy as sa
from sqlalchemy_utils import UUIDType  # type: ignore[import-untyped]

metadata = sa.MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "pk": "pk_%(table_name)s",
    }
)

# SQLite numbers rows by itself only in a column declared exactly INTEGER.
Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


class Moment(sa.TypeDecorator[datetime]):
    """An aware time, stored as UTC on either database."""

    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


# The layout that eventsourcing-sqlalchemy's recorder expects.
stored_events = sa.Table(
    "stored_events",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    sa.Column("originator_id", UUIDType(), nullable=False),
    sa.Column("originator_version", Serial, nullable=False),
    sa.Column("topic", sa.Text, nullable=False),
    sa.Column("state", sa.LargeBinary, nullable=False),
    sa.Index("stored_events_aggregate_idx", "originator_id", "originator_version", unique=True),
)

# Where each stream ends. It is never rebuilt, so a rebuild cannot hide a truncated stream.
stream_heads = sa.Table(
    "stream_heads",
    metadata,
    sa.Column("kind", sa.Text, primary_key=True),
    sa.Column("stream", sa.Text, primary_key=True),
    sa.Column("version", sa.Integer, nullable=False),
    sa.Column("digest", sa.Text, nullable=False),
)

contents = sa.Table(
    "contents",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    sa.Column("salt", sa.LargeBinary),
    sa.Column("data", sa.LargeBinary),
)

signing_keys = sa.Table(
    "signing_keys",
    metadata,
    sa.Column("purpose", sa.Text, primary_key=True),
    sa.Column("key", sa.LargeBinary, nullable=False),
)
