"""What a user reads without a messenger: their notices, and both sides of their web chat."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any

import sqlalchemy as sa

from bot.mailbox.packing import pack, unpack
from bot.mailbox.tables import chat_lines
from bot.messages import Button, Reply
from incidents.store import contents
from incidents.store.transaction import Transaction

RECENT = timedelta(hours=24)
MOST_LINES = 200
_NOTICES_WITH_LIVE_BUTTONS = 20
_ERASED = "(消去済み)"
_ADD_ONE = chat_lines.insert().returning(chat_lines.c.id)


class LineKind(StrEnum):
    SAID = "said"
    REPLY = "reply"
    NOTICE = "notice"


@dataclass(frozen=True)
class Line:
    id: int
    """Rises with time: the cursor for `lines_after`."""
    kind: LineKind
    at: datetime
    reply: Reply
    """For what the user said, only its text."""


def add_notice(tx: Transaction, user_ids: Sequence[str], reply: Reply) -> None:
    packed = pack(reply)
    _add(tx, LineKind.NOTICE, [{"user_id": user_id, "reply": packed} for user_id in user_ids])


def add_said(tx: Transaction, user_id: str, text: str) -> int:
    """Returns the line's id."""
    row = {"kind": LineKind.SAID.value, "at": tx.now, "user_id": user_id}
    row["content"] = contents.keep_text(tx, text)
    return int(tx.connection.execute(_ADD_ONE, row).scalar_one())


def said(tx: Transaction, user_id: str, line_id: int) -> Line | None:
    """None unless it is that user's own text, and is still kept."""
    line = chat_lines.c.id == line_id, chat_lines.c.user_id == user_id
    row = tx.execute(sa.select(chat_lines.c.at, chat_lines.c.content).where(*line)).first()
    text = contents.fetch_text(tx, row.content) if row and row.content else None
    return Line(line_id, LineKind.SAID, row.at, Reply(text)) if row and text else None


def add_replies(tx: Transaction, user_id: str, replies: Iterable[Reply]) -> None:
    _add(tx, LineKind.REPLY, [{"user_id": user_id, "reply": pack(reply)} for reply in replies])


def lines_after(tx: Transaction, user_id: str, cursor: int = 0) -> list[Line]:
    """Oldest first; only the latest `MOST_LINES` when there are more."""
    cursor = min(max(cursor, 0), 2**62)
    mine = sa.select(chat_lines).where(chat_lines.c.user_id == user_id, chat_lines.c.id > cursor)
    rows = tx.execute(mine.order_by(chat_lines.c.id.desc()).limit(MOST_LINES)).all()
    return [Line(row.id, LineKind(row.kind), row.at, _reply_of(tx, row)) for row in reversed(rows)]


def has_unshown_notices(tx: Transaction, user_id: str) -> bool:
    """Lets a terminal look without taking the write lock."""
    return tx.execute(_recent_notices(tx, user_id).where(~chat_lines.c.shown)).first() is not None


def take_unshown_notices(tx: Transaction, user_id: str) -> list[Reply]:
    """The last day's notices that no terminal has shown yet, oldest first."""
    rows = tx.execute(_recent_notices(tx, user_id).where(~chat_lines.c.shown)).all()
    if rows:
        taken = chat_lines.c.user_id == user_id, chat_lines.c.id <= rows[0].id
        tx.execute(chat_lines.update().where(*taken, ~chat_lines.c.shown).values(shown=True))
    return [unpack(row.reply) for row in reversed(rows)]


def notice_buttons(tx: Transaction, user_id: str) -> list[Button]:
    """The buttons of the last day's latest notices, newest notice first."""
    rows = tx.execute(_recent_notices(tx, user_id).limit(_NOTICES_WITH_LIVE_BUTTONS))
    return [button for row in rows for button in unpack(row.reply).buttons]


def _recent_notices(tx: Transaction, user_id: str) -> sa.Select[Any]:
    return (
        sa.select(chat_lines.c.id, chat_lines.c.reply)
        .where(chat_lines.c.user_id == user_id, chat_lines.c.kind == LineKind.NOTICE.value)
        .where(chat_lines.c.at > tx.now - RECENT)
        .order_by(chat_lines.c.id.desc())
        .limit(MOST_LINES)
    )


def _reply_of(tx: Transaction, row: sa.Row[Any]) -> Reply:
    if row.reply is not None:
        return unpack(row.reply)
    text = contents.fetch_text(tx, row.content)
    return Reply(_ERASED if text is None else text)


def _add(tx: Transaction, kind: LineKind, rows: list[dict[str, Any]]) -> None:
    if rows:
        stamped = [{"kind": kind.value, "at": tx.now, **row} for row in rows]
        tx.connection.execute(chat_lines.insert(), stamped)
