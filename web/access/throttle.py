"""Limits on guessing passwords. They apply alike to names that exist and names that do not."""

import hashlib
from datetime import timedelta

import sqlalchemy as sa

from incidents.errors import SokuhoError
from incidents.store.transaction import Transaction
from projections.credentials import sign_in_attempts

WINDOW = timedelta(minutes=15)
# The tight limit is per address, so that a stranger cannot easily lock an officer out.
PER_NAME_AND_ADDRESS = 5
PER_NAME = 30
PER_ADDRESS = 100

_row = sign_in_attempts.c


class Throttled(SokuhoError):
    """Too many failures; the caller must wait."""


def refuse_if_throttled(tx: Transaction, name: str, address: str) -> None:
    of_name, of_address = _row.name == _digest(name), _row.address == address
    recent = sa.select(sa.func.count()).where(_row.at > tx.now - WINDOW)
    for which, limit in (
        (of_name & of_address, PER_NAME_AND_ADDRESS),
        (of_name, PER_NAME),
        (of_address, PER_ADDRESS),
    ):
        if tx.execute(recent.where(which)).scalar_one() >= limit:
            minutes = WINDOW // timedelta(minutes=1)
            raise Throttled(f"失敗が続いたため受付を止めています。{minutes}分後にお試しください。")


def count_attempt(tx: Transaction, name: str, address: str) -> None:
    """Counted before the password is checked, so that guesses sent all at once count too."""
    refuse_if_throttled(tx, name, address)
    tx.execute(sign_in_attempts.delete().where(_row.at <= tx.now - WINDOW))
    tx.execute(sign_in_attempts.insert().values(name=_digest(name), address=address, at=tx.now))


def forgive(tx: Transaction, name: str, address: str | None = None) -> None:
    """Forget a name's failures, from one address or from all."""
    place = sa.true() if address is None else _row.address == address
    tx.execute(sign_in_attempts.delete().where(_row.name == _digest(name), place))


def _digest(name: str) -> str:
    # People sometimes type their password into the name field.
    return hashlib.sha256(name.encode(errors="replace")).hexdigest()
