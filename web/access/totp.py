"""The optional second step: six digits from an authenticator app. No code works twice."""

import hmac
import unicodedata

import pyotp
import sqlalchemy as sa

from incidents.actors import Actor
from incidents.commands.users import note_credential_change
from incidents.errors import InvalidInput, Refused
from incidents.store.transaction import Transaction
from projections.credentials import totp_secrets
from web.access.tokens import self_or_administered

_STEP_SECONDS = 30

_row = totp_secrets.c


def is_on(tx: Transaction, user_id: str) -> bool:
    confirmed = sa.select(_row.user_id).where(_row.user_id == user_id, _row.used_step.is_not(None))
    return tx.execute(confirmed).first() is not None


def begin(tx: Transaction, user_id: str) -> None:
    """Make a secret. It takes effect once the user has confirmed a code from it."""
    if is_on(tx, user_id):
        raise Refused("2段階認証は設定済みです。")
    tx.execute(totp_secrets.delete().where(_row.user_id == user_id))
    tx.execute(totp_secrets.insert().values(user_id=user_id, secret=pyotp.random_base32()))


def unconfirmed_secret(tx: Transaction, user_id: str) -> str | None:
    waiting = sa.select(_row.secret).where(_row.user_id == user_id, _row.used_step.is_(None))
    secret: str | None = tx.execute(waiting).scalar()
    return secret


def confirm(tx: Transaction, actor: Actor, code: str) -> None:
    if unconfirmed_secret(tx, actor.id) is None:
        raise Refused("2段階認証の設定を最初からやり直してください。")
    if not use_code(tx, actor.id, code):
        raise InvalidInput("確認コードが違います。アプリに今表示されている6桁を入力してください。")
    note_credential_change(tx, actor, actor.id, "totp_enabled")


def use_code(tx: Transaction, user_id: str, code: str) -> bool:
    """Accepts the present code and its neighbours, since a phone's clock may be a little off."""
    stored = tx.execute(totp_secrets.select().where(_row.user_id == user_id)).one()
    typed = "".join(unicodedata.normalize("NFKC", code[:40]).split()).encode(errors="replace")
    now = int(tx.now.timestamp()) // _STEP_SECONDS
    for step in (now + 1, now, now - 1):
        expected = pyotp.HOTP(stored.secret).at(step).encode()
        if step > (stored.used_step or 0) and hmac.compare_digest(typed, expected):
            tx.execute(totp_secrets.update().where(_row.user_id == user_id).values(used_step=step))
            return True
    return False


def turn_off(tx: Transaction, actor: Actor, user_id: str) -> None:
    user = self_or_administered(tx, actor, user_id)
    if tx.execute(totp_secrets.delete().where(_row.user_id == user.id)).rowcount:
        note_credential_change(tx, actor, user.id, "totp_disabled")


def app_uri(secret: str, user_id: str) -> str:
    return pyotp.TOTP(secret).provisioning_uri(user_id, issuer_name="Sokuho")
