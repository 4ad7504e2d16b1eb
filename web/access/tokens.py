"""Sessions, API tokens and links to set a password: random, expiring, stored as digests."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.commands.users import administered_user, note_credential_change
from incidents.directory.state import User
from incidents.errors import InvalidInput, NotFound, Refused
from incidents.facts import checked_text
from incidents.store.transaction import Transaction
from incidents.terms import Term
from projections.credentials import access_tokens

API_TOKEN_DAYS = 365
MAX_API_TOKEN_DAYS = 3650
MAX_API_TOKENS = 100
SETUP_LINK_LIFE = timedelta(hours=72)
_ID_LENGTH = 12

_row = access_tokens.c
_HOLDER = sa.select(_row.user_id).where(
    _row.digest == sa.bindparam("digest"),
    _row.kind == sa.bindparam("kind"),
    _row.expires_at > sa.bindparam("now"),
)


class TokenKind(Term):
    SESSION = "session", "ログイン"
    API = "api", "APIトークン"
    SETUP = "setup", "パスワード設定リンク"


@dataclass(frozen=True)
class Token:
    id: str
    """Enough of the digest to name it for revoking."""
    kind: TokenKind
    label: str
    issued_at: datetime
    expires_at: datetime


def issue(tx: Transaction, user_id: str, kind: TokenKind, life: timedelta, label: str = "") -> str:
    """Returns the secret, which can never be shown again."""
    tx.execute(access_tokens.delete().where(_row.expires_at <= tx.now))
    # The prefix lets a secret scanner find one, and keeps it from starting with a hyphen.
    secret = f"sokuho_{secrets.token_urlsafe(32)}"
    tx.execute(
        access_tokens.insert().values(
            digest=_digest(secret),
            kind=kind.value,
            user_id=user_id,
            label=checked_text(label, "用途", 60),
            issued_at=tx.now,
            expires_at=tx.now + life,
        )
    )
    return secret


def holder_of(tx: Transaction, kind: TokenKind, secret: str) -> User | None:
    given = {"digest": _digest(secret), "kind": kind.value, "now": tx.now}
    user = tx.directory.users.get(tx.execute(_HOLDER, given).scalar() or "")
    return user if user and user.active else None


def issue_api_token(
    tx: Transaction, actor: Actor, user_id: str, *, days: int = API_TOKEN_DAYS, label: str = ""
) -> str:
    user = self_or_administered(tx, actor, user_id)
    if not 1 <= days <= MAX_API_TOKEN_DAYS:
        raise InvalidInput(f"有効日数は1から{MAX_API_TOKEN_DAYS}の間で指定してください。")
    if len(tokens_of(tx, user.id, TokenKind.API)) >= MAX_API_TOKENS:
        raise Refused(
            f"APIトークンは1人{MAX_API_TOKENS}個までです。不要なものを失効させてください。"
        )
    secret = issue(tx, user.id, TokenKind.API, timedelta(days=days), label)
    note_credential_change(tx, actor, user.id, f"token_issued:{id_of(secret)}")
    return secret


def issue_setup_link(tx: Transaction, actor: Actor, user_id: str) -> str:
    """The path at which the user sets a password, once. Any earlier link stops working."""
    user = self_or_administered(tx, actor, user_id)
    end_all(tx, user.id, TokenKind.SETUP)
    note_credential_change(tx, actor, user.id, "setup_link_issued")
    return f"/setup/{issue(tx, user.id, TokenKind.SETUP, SETUP_LINK_LIFE)}"


def tokens_of(tx: Transaction, user_id: str, *kinds: TokenKind) -> list[Token]:
    """Those that are still valid, newest first."""
    valid = access_tokens.select().where(_row.user_id == user_id, _row.expires_at > tx.now)
    return [
        Token(r.digest[:_ID_LENGTH], TokenKind(r.kind), r.label, r.issued_at, r.expires_at)
        for r in tx.execute(valid.order_by(_row.issued_at.desc(), _row.digest))
        if not kinds or r.kind in kinds
    ]


def revoke(tx: Transaction, actor: Actor, user_id: str, token_id: str | None = None) -> int:
    """Revoke one of a user's tokens, sessions and links, or all of them. Returns how many."""
    user = self_or_administered(tx, actor, user_id)
    chosen = [token.id for token in tokens_of(tx, user.id) if token_id in (None, token.id)]
    if token_id is not None and not chosen:
        raise NotFound("そのトークンはないか、すでに失効しています。")
    named = sa.func.substr(_row.digest, 1, _ID_LENGTH).in_(chosen)
    tx.execute(access_tokens.delete().where(_row.user_id == user.id, named))
    if chosen:
        note_credential_change(tx, actor, user.id, f"token_revoked:{token_id or 'all'}")
    return len(chosen)


def end(tx: Transaction, secret: str) -> None:
    tx.execute(access_tokens.delete().where(_row.digest == _digest(secret)))


def end_all(tx: Transaction, user_id: str, kind: TokenKind) -> None:
    tx.execute(access_tokens.delete().where(_row.user_id == user_id, _row.kind == kind.value))


def id_of(secret: str) -> str:
    return _digest(secret)[:_ID_LENGTH]


def self_or_administered(tx: Transaction, actor: Actor, user_id: str) -> User:
    """An active user whose secrets the actor may change."""
    if actor.id != user_id:
        administered_user(tx.directory, actor, user_id)
    return tx.directory.user(user_id)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
