"""Passwords, hashed with Argon2id. Hashing is slow on purpose: never do it in a transaction."""

import secrets
import threading
import unicodedata
from functools import cache

import sqlalchemy as sa
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from incidents.actors import Actor
from incidents.commands.users import note_credential_change
from incidents.errors import InvalidInput
from incidents.store.transaction import Transaction
from projections.credentials import passwords
from web.access.throttle import forgive
from web.access.tokens import TokenKind, end_all, self_or_administered

MIN_LENGTH = 12
MAX_LENGTH = 200
_MIN_DIFFERENT_CHARACTERS = 5

_hasher = PasswordHasher()
# Each hash takes 64 MB, so a crowd at the sign-in page must take turns.
_turn = threading.Semaphore(2)


def hashed(password: str, user_id: str) -> str:
    """The hash of a new password, if it is good enough."""
    password = _normal(password)
    if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
        raise InvalidInput(f"パスワードは{MIN_LENGTH}文字以上{MAX_LENGTH}文字以下にしてください。")
    if len(set(password.casefold().replace(user_id.casefold(), ""))) < _MIN_DIFFERENT_CHARACTERS:
        raise InvalidInput("同じ文字の繰り返しや、利用者名とほぼ同じパスワードは使えません。")
    with _turn:
        return _hasher.hash(password)


def matches(stored: str | None, password: str) -> bool:
    """Takes as long with no stored hash, so that the time does not tell who exists."""
    with _turn:
        decoy = _decoy()
        try:
            _hasher.verify(stored or decoy, _normal(password[: MAX_LENGTH * 4]))
        except (VerificationError, InvalidHashError):
            return False
    return stored is not None


def stored_hash(tx: Transaction, user_id: str) -> str | None:
    own = sa.select(passwords.c.hash).where(passwords.c.user_id == user_id)
    stored: str | None = tx.execute(own).scalar()
    return stored


def set_password(tx: Transaction, actor: Actor, user_id: str, password_hash: str) -> None:
    """Whoever knew the old password or held a link is signed out."""
    user = self_or_administered(tx, actor, user_id)
    tx.execute(passwords.delete().where(passwords.c.user_id == user.id))
    tx.execute(passwords.insert().values(user_id=user.id, hash=password_hash))
    end_all(tx, user.id, TokenKind.SESSION)
    end_all(tx, user.id, TokenKind.SETUP)
    forgive(tx, user.id)
    note_credential_change(tx, actor, user.id, "password_set")


def _normal(password: str) -> str:
    """The same password whether or not the Japanese keyboard was on."""
    return unicodedata.normalize("NFKC", password.encode(errors="replace").decode())


@cache
def _decoy() -> str:
    return _hasher.hash(secrets.token_hex(16))
