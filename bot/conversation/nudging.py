"""Chasing what waits only in the chat: a held message, or an unsent 訂正, 取消 or 最終報."""

import sqlalchemy as sa

from bot.actions import action
from bot.conversation import holding
from bot.conversation.card import card
from bot.conversation.dialogue import Dialogue
from bot.conversation.memory import Doubt, conversations
from bot.conversation.responding import Conversation
from bot.mailbox.outbox import tell
from bot.messages import Incoming, Reply
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from incidents.terms import Channel, Mode

_MOST_AT_ONCE = 50


def nudge_the_undecided(db: Database, conversation: Conversation) -> int:
    with db.read() as tx:
        if not _due(tx):
            return 0
    with db.write() as tx:
        due = _due(tx)
        for user_id, held_to in due:
            row = (conversations.c.user_id == user_id) & (conversations.c.held_to == held_to)
            user = tx.directory.users[user_id]
            mode = Mode(held_to) if held_to else None
            nudge = Incoming(Channel.SYSTEM, "", tx.now, payload="nudge", mode=mode)
            for reply in conversation.respond(tx, user, nudge):
                tell(tx, [user_id], reply)
            tx.execute(conversations.update().where(row).values(nudge_at=None))
    return len(due)


@action("nudge")
def _nudge(turn: Dialogue) -> list[Reply]:
    """Unanswered, a plainly different incident gets its own draft, whose reminders then run."""
    held, incident = turn.memory.held, turn.current()
    if held and held.doubt is Doubt.DIFFERENT and holding.sends_as_new(turn, held):
        turn.notes.append("※返答がないため別の事案にしました。同じ事案なら「統合」してください。")
        return holding.as_new(turn)
    if held:
        return holding.ask_again(turn, "⚠返答待ちのため、次の内容はまだ報告されていません。")
    intent = incident and turn.thread(incident).intent
    if incident and intent and not turn.memory.next_mode and not turn.memory.prompt:
        turn.notes.append(f"⚠{intent.kind.label}はまだ送信していません。")
        return card(turn, incident, incident.draft.facts)
    return []


def _due(tx: Transaction) -> list[tuple[str, str]]:
    row = conversations.c
    due = sa.select(row.user_id, row.held_to).where(row.nudge_at <= tx.now).limit(_MOST_AT_ONCE)
    return list(tx.execute(due).tuples())
