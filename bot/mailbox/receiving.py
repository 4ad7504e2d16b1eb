"""Storing what a messenger delivers. Only after this commits may it be confirmed."""

import logging
from collections.abc import Sequence
from datetime import timedelta

import sqlalchemy as sa

from bot import enrolment
from bot.mailbox import arrivals, outbox
from bot.mailbox.apology import set_aside
from bot.mailbox.arrivals import Arrival
from bot.mailbox.clerk import whereabouts
from bot.mailbox.letter import Letter
from bot.mailbox.outbox import Address
from bot.mailbox.packing import pack
from bot.mailbox.tables import chat_inbox
from bot.messages import Reply
from incidents.errors import SokuhoError
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from incidents.terms import Channel

log = logging.getLogger(__name__)

_MINUTE = timedelta(minutes=1)


def receive(db: Database, channel: Channel, letters: Sequence[Letter]) -> int:
    """Returns how many were stored. Repeats, and talk that is not for the bot, are not."""
    letters = [letter for letter in letters if letter.addressed or letter.album]
    if not letters:
        return 0
    try:
        with db.write() as tx:
            return sum(_admit(tx, channel, letter) for letter in letters)
    except SokuhoError:
        raise
    except Exception as error:
        # Left unconfirmed, the letter at fault would come back for ever and block all the rest.
        if len(letters) > 1:
            return sum(receive(db, channel, [letter]) for letter in letters)
        log.error("a message could not be taken in: %s", whereabouts(error))
        _apologise(db, channel, letters[0])
        return 0


def _apologise(db: Database, channel: Channel, letter: Letter) -> None:
    with db.write() as tx:
        if user := tx.directory.user_on(channel, letter.account):
            sender = Address(channel, letter.chat, letter.account, user.id)
            outbox.answer(tx, sender, [set_aside(tx, user.id, letter.text)])


def _admit(tx: Transaction, channel: Channel, letter: Letter) -> bool:
    if arrivals.seen(tx, channel, letter.key):
        return False
    user = tx.directory.user_on(channel, letter.account)
    if user is None:
        return enrolment.meet_stranger(tx, channel, letter)
    if not letter.addressed and not _follows_addressed_photo(tx, letter):
        return False
    sender = Address(channel, letter.chat, letter.account, user.id)
    if arrivals.too_fast(tx, letter.account):
        if not arrivals.count(tx, Arrival.TOO_FAST, _MINUTE, letter.account):
            arrivals.note(tx, channel, letter.key, Arrival.TOO_FAST, letter.account)
            outbox.answer(tx, sender, [Reply(arrivals.TOO_FAST)])
        return False
    if enrolment.is_only_a_code(letter.text):
        # It must not end up in a report as narrative.
        arrivals.note(tx, channel, letter.key, Arrival.MESSAGE, letter.account)
        outbox.answer(tx, sender, [Reply(f"このアカウントは{user.name}さんとして登録済みです。")])
        return True
    arrivals.note(
        tx,
        channel,
        letter.key,
        Arrival.MESSAGE,
        letter.account,
        user_id=user.id,
        album=letter.album or None,
        waiting_in=letter.chat,
        letter=pack(letter),
    )
    return True


def _follows_addressed_photo(tx: Transaction, letter: Letter) -> bool:
    """Only an album's first photo has the caption that calls on the bot."""
    earlier = sa.select(chat_inbox.c.id).where(
        chat_inbox.c.account == letter.account, chat_inbox.c.album == letter.album
    )
    return tx.execute(earlier.limit(1)).first() is not None
