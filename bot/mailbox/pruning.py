"""Deleting the mailbox's old rows."""

import logging
from datetime import timedelta

import sqlalchemy as sa

from bot.mailbox.arrivals import Arrival
from bot.mailbox.tables import chat_inbox, chat_lines, chat_outbox, invitations
from incidents.store.schema import contents
from incidents.store.transaction import Transaction

log = logging.getLogger(__name__)

# Longer than a messenger repeats a message; shorter than the week after which Telegram reuses ids.
KEEP_ARRIVALS = timedelta(days=5)
KEEP_STRANGERS = timedelta(days=1)
KEEP_UNSENT = timedelta(days=3)
KEEP_LINES = timedelta(days=7)


def prune(tx: Transaction) -> None:
    arrived, strangers = chat_inbox.c.received_at, (Arrival.STRANGER, Arrival.WRONG_CODE)
    from_stranger = chat_inbox.c.kind.in_([kind.value for kind in strangers])
    handled = chat_inbox.c.waiting_in.is_(None)
    tx.execute(chat_inbox.delete().where(arrived < tx.now - KEEP_ARRIVALS, handled))
    tx.execute(chat_inbox.delete().where(arrived < tx.now - KEEP_STRANGERS, from_stranger))
    unsent = tx.execute(chat_outbox.delete().where(chat_outbox.c.queued_at < tx.now - KEEP_UNSENT))
    if unsent.rowcount:
        log.warning("%s chat messages were never sent and are dropped", unsent.rowcount)
    old = chat_lines.c.at < tx.now - KEEP_LINES
    typed = sa.select(chat_lines.c.content).where(old)
    tx.execute(contents.delete().where(contents.c.digest.in_(typed)))
    tx.execute(chat_lines.delete().where(old))
    tx.execute(invitations.delete().where(invitations.c.expires_at < tx.now))
