"""Finding raw messages and photos, and the incidents that hold them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from incidents.actors import Actor, Stamp
from incidents.commands.access import incident_for
from incidents.errors import InvalidInput, NotFound, TooLarge
from incidents.incident.draft_events import FactsStated
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store import chain
from incidents.store.schema import contents, stored_events
from incidents.store.transaction import Transaction
from incidents.streams import Entry

SHORT_DIGEST = 12
MOST_FOUND = 200
_DIGEST = re.compile(r"[0-9a-f]{8,64}")
_WEB_CHAT_MARKS = ("", "[写真] ", "[位置] ", "[写真] [位置] ")
_PHOTO_SIGNATURES = (b"\xff\xd8", b"\x89PNG")


@dataclass(frozen=True)
class Content:
    digest: str
    data: bytes | None
    """None once it has been erased."""
    incidents: tuple[str, ...]
    stamp: Stamp | None
    """Of the event that first held it."""

    @property
    def is_photo(self) -> bool:
        return (self.data or b"").startswith(_PHOTO_SIGNATURES)

    @property
    def text(self) -> str:
        return "" if self.is_photo else (self.data or b"").decode(errors="replace")


def contents_of(tx: Transaction, actor: Actor, incident_id: str) -> list[Content]:
    incident_for(tx, actor, incident_id, Action.ADMINISTER)
    first_held: dict[str, Stamp] = {}
    for entry in tx.history(Incident, incident_id):
        for digest in _digests_in(entry):
            first_held.setdefault(digest, entry.stamp)
    data = _data(tx, contents.c.digest.in_(first_held))
    return [Content(d, data.get(d), (incident_id,), stamp) for d, stamp in first_held.items()]


def messages_containing(tx: Transaction, text: str) -> list[Content]:
    if not text.strip():
        raise InvalidInput("探す文字を指定してください。")
    matching = holds(tx, contents.c.data, text.strip().encode(errors="replace"))
    some = sa.select(contents.c.digest).where(matching).limit(MOST_FOUND + 1)
    if len(digests := tx.execute(some).scalars().all()) > MOST_FOUND:
        raise TooLarge(f"{MOST_FOUND}件を超えました。もっと長い文字で探してください。")
    found = _data(tx, contents.c.digest.in_(digests))
    return _placed(tx, {d: data for d, data in found.items() if _is_text(data)})


def content_named(tx: Transaction, name: str) -> Content:
    """By the start of its digest."""
    start = name.strip().lower()
    if not _DIGEST.fullmatch(start):
        raise InvalidInput("識別子は、sokuho erase list か find が示す英数字で指定してください。")
    found = _data(tx, contents.c.digest.startswith(start))
    if len(found) != 1:
        raise NotFound(
            f"識別子 {start} に当たるものが{'複数あります' if found else 'ありません'}。"
        )
    return _placed(tx, found)[0]


def twins_of(tx: Transaction, content: Content) -> list[Content]:
    """The same bytes, stored apart. The web chat keeps its own copy, behind marks like [写真]."""
    if content.data is None:
        return []
    marks = [b""] if content.is_photo else [mark.encode() for mark in _WEB_CHAT_MARKS]
    forms = [mark + content.data for mark in marks]
    same = sa.func.length(contents.c.data).in_([len(f) for f in forms]) & contents.c.data.in_(forms)
    return _placed(tx, _data(tx, same & (contents.c.digest != content.digest)))


def holds(tx: Transaction, column: sa.Column[bytes], part: bytes) -> sa.ColumnElement[bool]:
    on_sqlite = tx.connection.dialect.name == "sqlite"
    position = sa.func.instr if on_sqlite else sa.func.pg_catalog.position
    return position(column, sa.literal(part, sa.LargeBinary)) > 0


def _data(tx: Transaction, condition: sa.ColumnElement[bool]) -> dict[str, bytes | None]:
    chosen = sa.select(contents.c.digest, contents.c.data).where(condition)
    return {row.digest: row.data for row in tx.execute(chosen)}


def _placed(tx: Transaction, found: dict[str, bytes | None]) -> list[Content]:
    holders = _entries_holding(tx, found)
    return [
        Content(
            digest,
            data,
            tuple(dict.fromkeys(entry.stream for entry in holders[digest])),
            holders[digest][0].stamp if holders[digest] else None,
        )
        for digest, data in found.items()
    ]


def _entries_holding(tx: Transaction, digests: Collection[str]) -> dict[str, list[Entry]]:
    """No index leads from a digest to its events, so this reads every statement once."""
    holders: dict[str, list[Entry]] = {digest: [] for digest in digests}
    if not holders:
        return holders
    wanted, events = {digest.encode() for digest in digests}, stored_events.c
    statements = (
        sa.select(events.originator_id, events.originator_version, events.topic, events.state)
        .where(events.topic == FactsStated.topic)
        .order_by(events.id)
    )
    for row in tx.execute(statements.execution_options(yield_per=1_000)):
        if not wanted.isdisjoint(row.state.split(b'"')):
            entry = chain.unseal(StoredEvent(*row))
            for digest in holders.keys() & _digests_in(entry):
                holders[digest].append(entry)
    return holders


def _digests_in(entry: Entry) -> list[str]:
    if not isinstance(stated := entry.event, FactsStated):
        return []
    return [d for d in (stated.message, *(photo.digest for photo in stated.attachments)) if d]


def _is_text(data: bytes | None) -> bool:
    return data is not None and not data.startswith(_PHOTO_SIGNATURES)
