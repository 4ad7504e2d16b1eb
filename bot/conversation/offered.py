"""Typing a button's label presses it: the last reply's buttons, and those of recent notices."""

from collections.abc import Iterable

import sqlalchemy as sa

from bot.conversation.dialogue import Dialogue
from bot.conversation.words import COMMANDS, folded
from bot.mailbox import transcript
from bot.mailbox.tables import chat_lines
from bot.messages import MAX_LABEL_LENGTH, Button
from incidents.store.transaction import Transaction

_ANSWER_A_NOTICE = ("受信確認", "転送", "質問", "回答", "引き継ぐ", "変化なし")
_LAST_LINE = sa.select(sa.func.max(chat_lines.c.id)).where(
    chat_lines.c.user_id == sa.bindparam("user")
)


def last_line(tx: Transaction, user_id: str) -> int:
    """Notices after this one are newer than the reply that is being given."""
    return int(tx.execute(_LAST_LINE, {"user": user_id}).scalar() or 0)


def typed_button(turn: Dialogue, text: str) -> Button | None:
    """The newest button with that label. A command word stays with the current incident."""
    label = folded(text) if len(text) <= 2 * MAX_LABEL_LENGTH else ""
    if not label or label == "送信":
        return None
    own = _labelled(turn.memory.buttons, label)
    if label in COMMANDS and turn.memory.incident and label not in _ANSWER_A_NOTICE:
        return own
    if found := notice_button(turn, label) or own:
        return found
    if turn.memory.prompt or turn.memory.held or (label in COMMANDS and turn.memory.incident):
        return None
    return _labelled(transcript.notice_buttons(turn.tx, turn.user.id), label)


def notice_button(turn: Dialogue, label: str) -> Button | None:
    return _labelled(fresh_notice_buttons(turn), label)


def fresh_notice_buttons(turn: Dialogue) -> list[Button]:
    """From the notices that came after the last reply, newest first."""
    lines = transcript.lines_after(turn.tx, turn.user.id, turn.memory.last_line)
    notices = (line for line in reversed(lines) if line.kind is transcript.LineKind.NOTICE)
    recent = (line for line in notices if turn.tx.now - line.at < transcript.RECENT)
    return [one for line in recent for one in line.reply.buttons]


def _labelled(buttons: Iterable[Button], label: str) -> Button | None:
    return next((one for one in buttons if folded(one.label) == label), None)
