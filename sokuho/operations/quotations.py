"""Blanking the bot's quotations of a message that is being erased."""

import json
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import groupby, takewhile

import sqlalchemy as sa

from bot.mailbox.packing import pack, unpack
from bot.mailbox.tables import chat_inbox, chat_lines, chat_outbox
from bot.mailbox.transcript import LineKind
from incidents.store.transaction import Transaction
from sokuho.operations.erasable import holds

_ERASED = "(消去済み)"
# Anything shorter cannot be told from the bot's own wording.
_SHORTEST = 7
_MOST_ANSWERS = 20


def blank_quotations(
    tx: Transaction, text: str, sender: str | None, digests: Collection[str]
) -> None:
    """The web chat's answer to it, any part of it said to its sender, all of it said to anyone."""
    for said in tx.execute(chat_lines.select().where(chat_lines.c.content.in_(digests))).all():
        _rewrite(tx, chat_lines, chat_lines.c.id.in_(_answers(tx, said.user_id, said.id)), _nothing)
    if len(text) < _SHORTEST:
        return
    runs = {text[start : start + _SHORTEST] for start in range(len(text) - _SHORTEST + 1)}
    for table in (chat_lines, chat_outbox):
        whole = holds(tx, table.c.reply, _as_stored(text))
        _rewrite(tx, table, whole, lambda said: said.replace(text, _ERASED))
        if sender:
            _rewrite(tx, table, table.c.user_id == sender, lambda said: _without(runs, said))


def waits_in_inbox(tx: Transaction, text: str) -> bool:
    """Such a message is a new one, and dropping it could lose a report."""
    repeats = sa.select(chat_inbox.c.id).where(holds(tx, chat_inbox.c.letter, _as_stored(text)))
    return bool(text) and tx.execute(repeats.limit(1)).first() is not None


def _answers(tx: Transaction, user_id: str, said_id: int) -> list[int]:
    line = chat_lines.c
    later = sa.select(line.id, line.kind).where(
        line.user_id == user_id, line.id > said_id, line.kind != LineKind.NOTICE.value
    )
    rows = tx.execute(later.order_by(line.id).limit(_MOST_ANSWERS)).all()
    return [row.id for row in takewhile(lambda row: row.kind == LineKind.REPLY, rows)]


def _rewrite(
    tx: Transaction, table: sa.Table, which: sa.ColumnElement[bool], change: Callable[[str], str]
) -> None:
    chosen = sa.select(table.c.id, table.c.reply).where(which, table.c.reply.is_not(None))
    for row in tx.execute(chosen).all():
        reply = unpack(row.reply)
        if reply.text and (text := change(reply.text)) != reply.text:
            packed = pack(replace(reply, text=text))
            tx.execute(table.update().where(table.c.id == row.id).values(reply=packed))


def _without(runs: set[str], said: str) -> str:
    starts = (start for start in range(len(said)) if said[start : start + _SHORTEST] in runs)
    quoted = {place for start in starts for place in range(start, start + _SHORTEST)}
    return "".join(
        _ERASED if is_quoted else "".join(character for _, character in part)
        for is_quoted, part in groupby(enumerate(said), key=lambda pair: pair[0] in quoted)
    )


def _nothing(_: str) -> str:
    return _ERASED


def _as_stored(text: str) -> bytes:
    return json.dumps(text, ensure_ascii=False)[1:-1].encode()
