"""The tables of secrets. They lie outside the streams, so that a secret can really be deleted."""

import sqlalchemy as sa

from incidents.store.schema import Moment, Serial, metadata
from incidents.store.transaction import Transaction

# Sessions, API tokens and links to set a password. Only the SHA-256 of each is kept.
access_tokens = sa.Table(
    "access_tokens",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("user_id", sa.Text, nullable=False, index=True),
    sa.Column("label", sa.Text, nullable=False),
    sa.Column("issued_at", Moment, nullable=False),
    sa.Column("expires_at", Moment, nullable=False, index=True),
)

passwords = sa.Table(
    "passwords",
    metadata,
    sa.Column("user_id", sa.Text, primary_key=True),
    sa.Column("hash", sa.Text, nullable=False),
)

totp_secrets = sa.Table(
    "totp_secrets",
    metadata,
    sa.Column("user_id", sa.Text, primary_key=True),
    sa.Column("secret", sa.Text, nullable=False),
    # The time step of the last code accepted; null until the user has confirmed a first one.
    sa.Column("used_step", sa.BigInteger),
)

sign_in_attempts = sa.Table(
    "sign_in_attempts",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    sa.Column("name", sa.Text, nullable=False, index=True),
    sa.Column("address", sa.Text, nullable=False, index=True),
    sa.Column("at", Moment, nullable=False, index=True),
)


def forget_secrets(tx: Transaction, user_id: str) -> None:
    for table in (access_tokens, passwords, totp_secrets):
        tx.execute(table.delete().where(table.c.user_id == user_id))
