"""Erasing a raw message or photo together with every copy that the chat has made of it."""

import json
from collections.abc import Collection
from dataclasses import dataclass, replace

import sqlalchemy as sa

from bot.conversation.memory import Memory, Said, conversations
from bot.mailbox.packing import pack, unpack
from bot.mailbox.tables import chat_inbox, chat_lines, chat_outbox
from incidents.actors import Actor
from incidents.commands import erasing
from incidents.store.database import Database, storage_errors
from incidents.store.transaction import Transaction
from sokuho.operations.erasable import Content, content_named, holds, twins_of

_ERASED = "(消去済み)"
# Anything shorter cannot be told from the bot's own wording.
_SHORTEST_QUOTATION = 8


@dataclass(frozen=True)
class Erased:
    content: Content
    """As it was before."""
    copies: int
    left: list[Content]
    """The same words or picture in another statement, or from another sender."""
    still_in_inbox: bool
    purged: bool
    """False if a long reader kept the old pages in SQLite's log."""


def erase_content(db: Database, actor: Actor, name: str, reason: str) -> Erased:
    """Repeating it records nothing, and only purges again."""
    # The search takes seconds in a large history, so it is made without the write lock.
    with db.read() as tx:
        content = content_named(tx, name)
        twins = twins_of(tx, content)
    copies, in_inbox = [], False
    if content.data is not None:
        with db.write() as tx:
            memories = _memories(tx)
            copies = _own_copies(tx, content, twins, memories)
            erasing.erase(
                tx,
                actor,
                content.digest,
                reason,
                photo=content.is_photo,
                incident_ids=content.incidents,
                copies=copies,
            )
            _forget_held(tx, memories, {content.digest, *copies})
            if len(content.text) >= _SHORTEST_QUOTATION:
                in_inbox = _blank_quotations(tx, content.text)
    left = [twin for twin in twins if twin.digest not in copies]
    return Erased(content, len(copies), left, in_inbox, _purge(db))


Memories = dict[tuple[str, str], Memory]


def _memories(tx: Transaction) -> Memories:
    waiting = conversations.c.memory.contains('"digest":"')
    rows = tx.execute(conversations.select().where(waiting))
    return {(row.user_id, row.held_to): Memory.model_validate_json(row.memory) for row in rows}


def _kept_in(memory: Memory) -> list[Said]:
    return [*(memory.held.messages if memory.held else ()), *filter(None, [memory.stray])]


def _digests_of(said: Said) -> set[str]:
    return {said.digest, said.photo.digest if said.photo else ""} - {""}


def _own_copies(
    tx: Transaction, content: Content, twins: list[Content], memories: Memories
) -> list[str]:
    """Twins in no incident, unless they are known to be somebody else's message."""
    loose = [twin.digest for twin in twins if not twin.incidents]
    typed = sa.select(chat_lines.c.content, chat_lines.c.user_id)
    typed = typed.where(chat_lines.c.content.in_([content.digest, *loose]))
    in_transcript = {digest: user_id for digest, user_id in tx.execute(typed)}
    waiting = {
        digest: user_id
        for (user_id, _), memory in memories.items()
        for said in _kept_in(memory)
        for digest in _digests_of(said)
    }
    senders = in_transcript | waiting
    sender = content.stamp.actor if content.stamp else senders.get(content.digest)
    if sender is None:
        return [digest for digest in loose if digest not in waiting]
    return [digest for digest in loose if senders.get(digest, sender) == sender]


def _forget_held(tx: Transaction, memories: Memories, erased: Collection[str]) -> None:
    """What else a held message carried, such as a photo's caption, goes on waiting."""

    def without_erased(said: Said) -> Said | None:
        digest = "" if said.digest in erased else said.digest
        photo = None if said.photo and said.photo.digest in erased else said.photo
        rest = said.model_copy(update={"digest": digest, "photo": photo})
        return rest if digest or photo or said.location else None

    for (user_id, held_to), memory in memories.items():
        if all(_digests_of(said).isdisjoint(erased) for said in _kept_in(memory)):
            continue
        memory.stray = memory.stray and without_erased(memory.stray)
        if memory.held:
            memory.held.messages = list(filter(None, map(without_erased, memory.held.messages)))
            memory.held = memory.held if memory.held.messages else None
        row = (conversations.c.user_id == user_id) & (conversations.c.held_to == held_to)
        tx.execute(conversations.update().where(row).values(memory=memory.model_dump_json()))


def _blank_quotations(tx: Transaction, text: str) -> bool:
    """In the bot's replies. Returns whether a message that is not yet handled repeats the text."""
    as_stored = json.dumps(text, ensure_ascii=False)[1:-1].encode()
    for table in (chat_lines, chat_outbox):
        quoting = sa.select(table.c.id, table.c.reply).where(holds(tx, table.c.reply, as_stored))
        for row in tx.execute(quoting).all():
            reply = unpack(row.reply)
            blanked = pack(replace(reply, text=reply.text.replace(text, _ERASED)))
            tx.execute(table.update().where(table.c.id == row.id).values(reply=blanked))
    repeats = sa.select(chat_inbox.c.id).where(holds(tx, chat_inbox.c.letter, as_stored))
    return tx.execute(repeats.limit(1)).first() is not None


def _purge(db: Database) -> bool:
    """SQLite zeroes what is deleted, but its log keeps the old pages until it is emptied."""
    with storage_errors(), db.engine.connect() as connection:
        if connection.dialect.name == "sqlite":
            # Writers wait while it does, so it does not wait long for a reader.
            connection.detach()
            connection.exec_driver_sql("PRAGMA busy_timeout=3000")
            return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]
        connection.execution_options(isolation_level="AUTOCOMMIT")
        connection.exec_driver_sql("VACUUM contents, chat_inbox, chat_lines, chat_outbox")
        return True
