"""Raw chat text and photos. Events hold only their digests, so they can be erased."""

import hashlib
import secrets

import sqlalchemy as sa

from incidents.store.schema import contents
from incidents.store.transaction import Transaction


def content_digest(salt: bytes, data: bytes) -> str:
    return hashlib.sha256(salt + data).hexdigest()


def keep(tx: Transaction, data: bytes) -> str:
    # Without a salt, a short erased message could be guessed back from its digest.
    salt = secrets.token_bytes(16)
    digest = content_digest(salt, data)
    tx.connection.execute(contents.insert(), {"digest": digest, "salt": salt, "data": data})
    return digest


def keep_text(tx: Transaction, text: str) -> str:
    return keep(tx, text.encode(errors="replace"))


def fetch(tx: Transaction, digest: str) -> bytes | None:
    """None once it has been erased."""
    return tx.connection.scalar(sa.select(contents.c.data).where(contents.c.digest == digest))


def fetch_text(tx: Transaction, digest: str) -> str | None:
    data = fetch(tx, digest)
    return None if data is None else data.decode(errors="replace")
