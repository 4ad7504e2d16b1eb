"""The mailbox's tables. They are working state, not history, and old rows are pruned."""

import sqlalchemy as sa

from incidents.store.schema import Moment, Serial, metadata

# A row outlives its message so that a repeat is recognised.
chat_inbox = sa.Table(
    "chat_inbox",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("key", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("account", sa.Text, nullable=False),
    sa.Column("received_at", Moment, nullable=False, index=True),
    sa.Column("user_id", sa.Text),
    sa.Column("album", sa.Text),
    # These two are cleared once it is handled.
    sa.Column("waiting_in", sa.Text),
    sa.Column("letter", sa.LargeBinary),
    sa.Column("failures", sa.Integer, nullable=False, default=0),
    sa.UniqueConstraint("channel", "key"),
    sa.Index(None, "account", "kind", "received_at"),
    sa.Index(None, "kind", "received_at"),
    sqlite_autoincrement=True,
)

# A row is deleted once the messenger has taken it.
chat_outbox = sa.Table(
    "chat_outbox",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    sa.Column("channel", sa.Text, nullable=False),
    sa.Column("chat", sa.Text, nullable=False),
    sa.Column("account", sa.Text, nullable=False),
    sa.Column("user_id", sa.Text),
    sa.Column("reply", sa.LargeBinary, nullable=False),
    sa.Column("is_answer", sa.Integer, nullable=False),
    sa.Column("queued_at", Moment, nullable=False),
    sa.Column("not_before", Moment, nullable=False),
    sa.Column("parts_sent", sa.Integer, nullable=False, default=0),
    sa.Column("failures", sa.Integer, nullable=False, default=0),
    sqlite_autoincrement=True,
)

# Every user's notices, and both sides of the web chat.
chat_lines = sa.Table(
    "chat_lines",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    sa.Column("user_id", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("at", Moment, nullable=False, index=True),
    sa.Column("reply", sa.LargeBinary),
    # What the user typed is in the content store, under this digest.
    sa.Column("content", sa.Text),
    sa.Column("shown", sa.Boolean, nullable=False, default=False),
    sa.Index(None, "user_id", "id"),
    sqlite_autoincrement=True,
)

invitations = sa.Table(
    "invitations",
    metadata,
    sa.Column("user_id", sa.Text, primary_key=True),
    sa.Column("code_digest", sa.Text, nullable=False, unique=True),
    sa.Column("expires_at", Moment, nullable=False),
)
