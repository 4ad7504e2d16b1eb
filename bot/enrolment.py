"""Tying a messenger account to a user with a single-use code, and all that a stranger gets."""

import hashlib
import re
import secrets
import unicodedata
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import sqlalchemy as sa

from bot.mailbox import arrivals, outbox
from bot.mailbox.arrivals import Arrival
from bot.mailbox.letter import Letter
from bot.mailbox.outbox import Address
from bot.mailbox.tables import invitations
from bot.messages import Reply
from incidents.actors import SYSTEM, Actor
from incidents.commands.users import administered_user, link_account, note_credential_change
from incidents.directory.state import Directory, User
from incidents.errors import InvalidInput
from incidents.store.transaction import Transaction
from incidents.terms import Channel

DEFAULT_HOURS = 72
MAX_HOURS = 24 * 30
WRONG_CODES_AN_HOUR = 5
ALL_WRONG_CODES_AN_HOUR = 200
STRANGERS_AN_HOUR = 200

_HOUR = timedelta(hours=1)
# No 0, O, 1, I or L. Sixteen of these are 79 bits, so a plain hash is enough to store one.
_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_AROUND_A_CODE = re.compile(r"招待コード[:は]?|です|[\s\-‐‑–—―−ー「」。]")
_CODE = re.compile(r"[0-9A-Z]{14,18}")

_ASK_FOR_CODE = "このボットは登録制です。管理者から受け取った招待コードを送ってください。"
_WRONG_CODE = "この招待コードは使えません。入力を確かめるか、管理者に再発行を頼んでください。"
_LOCKED = "続けて間違えたため、1時間ほど招待コードを受け付けません。"


@dataclass(frozen=True)
class Invitation:
    code: str
    """Shown once; only its hash is stored."""
    expires_at: datetime


def invite(tx: Transaction, actor: Actor, user_id: str, hours: int = DEFAULT_HOURS) -> Invitation:
    """Issue a code for one messenger account. It replaces the user's earlier code."""
    if not 1 <= hours <= MAX_HOURS:
        raise InvalidInput(f"招待コードの有効期間は1〜{MAX_HOURS}時間で指定してください。")
    user = tx.directory.user(administered_user(tx.directory, actor, user_id).id)
    groups = ["".join(secrets.choice(_ALPHABET) for _ in range(4)) for _ in range(4)]
    expires_at = tx.now + timedelta(hours=hours)
    cancel_invitation(tx, user.id)
    row = {"user_id": user.id, "code_digest": _digest("".join(groups)), "expires_at": expires_at}
    tx.execute(invitations.insert(), row)
    note_credential_change(tx, actor, user.id, "invitation_issued")
    return Invitation("-".join(groups), expires_at)


def cancel_invitation(tx: Transaction, user_id: str) -> None:
    tx.connection.execute(invitations.delete().where(invitations.c.user_id == user_id))


def is_only_a_code(text: str) -> bool:
    code = _code_in(text)
    return len(code) == 16 and set(code) <= set(_ALPHABET) and not code.isdigit()


def meet_stranger(tx: Transaction, channel: Channel, letter: Letter) -> bool:
    """Nothing that a stranger writes is kept. Returns whether their visit was noted."""
    if letter.in_group:
        return False
    code = _code_in(letter.text)
    if code:
        return _try_code(tx, channel, letter, code)
    if arrivals.count(tx, Arrival.STRANGER, _HOUR, letter.account):
        return False
    if arrivals.count(tx, Arrival.STRANGER, _HOUR) >= STRANGERS_AN_HOUR:
        return False
    _answer(tx, channel, letter, Arrival.STRANGER, _ASK_FOR_CODE)
    return True


def _try_code(tx: Transaction, channel: Channel, letter: Letter, code: str) -> bool:
    wrong = arrivals.count(tx, Arrival.WRONG_CODE, _HOUR, letter.account)
    everyones = arrivals.count(tx, Arrival.WRONG_CODE, _HOUR)
    if wrong >= WRONG_CODES_AN_HOUR or everyones >= ALL_WRONG_CODES_AN_HOUR:
        return False
    user = _invited_user(tx, code)
    if user is None:
        last_try = wrong + 1 == WRONG_CODES_AN_HOUR
        _answer(tx, channel, letter, Arrival.WRONG_CODE, _LOCKED if last_try else _WRONG_CODE)
        return True
    cancel_invitation(tx, user.id)
    registrar = replace(SYSTEM, channel=channel)
    link_account(tx, registrar, user.id, channel, letter.account)
    note_credential_change(tx, registrar, user.id, "invitation_used")
    _answer(tx, channel, letter, Arrival.MESSAGE, _welcome(tx.directory, user), user.id)
    return True


def _invited_user(tx: Transaction, code: str) -> User | None:
    valid = sa.select(invitations.c.user_id).where(
        invitations.c.code_digest == _digest(code), invitations.c.expires_at > tx.now
    )
    user = tx.directory.users.get(tx.execute(valid).scalar() or "")
    return user if user and user.active else None


def _welcome(directory: Directory, user: User) -> str:
    return (
        f"{directory.org(user.org).name}の{user.name}さんとして登録しました。\n"
        "使い方は「ヘルプ」と送ると表示します。"
    )


def _answer(
    tx: Transaction,
    channel: Channel,
    letter: Letter,
    kind: Arrival,
    text: str,
    user_id: str | None = None,
) -> None:
    arrivals.note(tx, channel, letter.key, kind, letter.account)
    outbox.answer(tx, Address(channel, letter.chat, letter.account, user_id), [Reply(text)])


def _code_in(text: str) -> str:
    """Full width, lower case and any dashes are fine. One a little too short is a wrong code."""
    code = _AROUND_A_CODE.sub("", unicodedata.normalize("NFKC", text[:100]).upper())
    return code if _CODE.fullmatch(code) else ""


def _digest(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()
