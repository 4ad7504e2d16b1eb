"""Erasing a raw message or photo together with every copy that the chat has made of it."""

from collections.abc import Collection
from dataclasses import dataclass

import sqlalchemy as sa

from bot.conversation.memory import Memory, Said, conversations
from bot.mailbox.tables import chat_lines
from incidents.actors import Actor
from incidents.commands import erasing
from incidents.store.database import Database, storage_errors
from incidents.store.transaction import Transaction
from sokuho.operations.erasable import Content, content_named, twins_of
from sokuho.operations.quotations import blank_quotations, waits_in_inbox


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
    copies: list[str] = []
    in_inbox = False
    if content.data is not None:
        with db.write() as tx:
            memories = _memories(tx)
            sender, copies = _sender_and_copies(tx, content, twins, memories)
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
            blank_quotations(tx, content.text, sender, [content.digest, *copies])
            in_inbox = waits_in_inbox(tx, content.text)
    left = [twin for twin in twins if twin.digest not in copies]
    return Erased(content, len(copies), left, in_inbox, _purge(db))


Memories = dict[tuple[str, str], Memory]


def _memories(tx: Transaction) -> Memories:
    waiting = conversations.c.memory.contains('"digest":"')
    rows = tx.execute(conversations.select().where(waiting))
    return {(row.user_id, row.held_to): Memory.model_validate_json(row.memory) for row in rows}


def _kept_in(memory: Memory) -> list[Said]:
    held = memory.held.messages if memory.held else ()
    return [*held, *memory.queued, *filter(None, [memory.stray])]


def _digests_of(said: Said) -> set[str]:
    return {said.digest, said.photo.digest if said.photo else ""} - {""}


def _sender_and_copies(
    tx: Transaction, content: Content, twins: list[Content], memories: Memories
) -> tuple[str | None, list[str]]:
    """Its copies are its twins in no incident, unless they are known to be somebody else's."""
    loose = [twin.digest for twin in twins if not twin.incidents]
    typed = sa.select(chat_lines.c.content, chat_lines.c.user_id)
    typed = typed.where(chat_lines.c.content.in_([content.digest, *loose]))
    in_transcript = {row.content: row.user_id for row in tx.execute(typed)}
    waiting = {
        digest: user_id
        for (user_id, _), memory in memories.items()
        for said in _kept_in(memory)
        for digest in _digests_of(said)
    }
    senders = in_transcript | waiting
    sender = content.stamp.actor if content.stamp else senders.get(content.digest)
    if sender is None:
        return None, [digest for digest in loose if digest not in waiting]
    return sender, [digest for digest in loose if senders.get(digest, sender) == sender]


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
        memory.queued = list(filter(None, map(without_erased, memory.queued)))
        if memory.held:
            memory.held.messages = list(filter(None, map(without_erased, memory.held.messages)))
            memory.held = memory.held if memory.held.messages else None
        row = (conversations.c.user_id == user_id) & (conversations.c.held_to == held_to)
        tx.execute(conversations.update().where(row).values(memory=memory.model_dump_json()))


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
