"""Checking the whole stored history against its hash chains."""

from dataclasses import dataclass, field
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent

from incidents.errors import HistoryAltered
from incidents.store import chain
from incidents.store.contents import content_digest
from incidents.store.scanning import stored_streams
from incidents.store.schema import contents, stored_events, stream_heads
from incidents.store.transaction import Transaction

_STREAMS_AT_ONCE = 500


@dataclass
class Verification:
    streams: int = 0
    events: int = 0
    problems: list[str] = field(default_factory=list)


def verify_history(tx: Transaction) -> Verification:
    """Finds changed, inserted, reordered and removed events, and changed messages and photos."""
    result = Verification()
    heads = {
        chain.stream_uuid(head.kind, head.stream): (f"{head.kind}:{head.stream}", head.digest)
        for head in tx.execute(stream_heads.select())
    }
    ids: list[UUID] = list(
        tx.execute(sa.select(stored_events.c.originator_id).distinct()).scalars()
    )
    for start in range(0, len(ids), _STREAMS_AT_ONCE):
        for stream in stored_streams(tx, ids[start : start + _STREAMS_AT_ONCE]):
            result.streams += 1
            result.events += len(stream)
            head = heads.pop(UUID(str(stream[0].originator_id)), None)
            if problem := _stream_problem(stream, head):
                result.problems.append(problem)
    result.problems += [f"{name} の記録がすべて失われています。" for name, _ in heads.values()]
    kept = contents.select().where(contents.c.data.is_not(None)).execution_options(yield_per=20)
    result.problems += [
        f"メッセージまたは写真 {row.digest} が書き換えられています。"
        for row in tx.execute(kept)
        if not isinstance(row.data, bytes)
        or content_digest(row.salt or b"", row.data) != row.digest
    ]
    return result


def _stream_problem(stream: list[StoredEvent], head: tuple[str, str] | None) -> str | None:
    if head is None:
        return f"ストリーム {stream[0].originator_id} は台帳にありません。"
    name, last_digest = head
    try:
        *_, last = chain.checked(name, stream)
    except HistoryAltered as error:
        return str(error)
    if chain.digest_of(last) != last_digest:
        return f"{name} の末尾の記録が書き換えられたか、失われています。"
    return None
