"""How an event is stored, and the hash chain that ties it to the one before.

A stored state is `{"digest":"<hex>","body":<JSON>}`. The digest is the SHA-256 of the previous
digest, the version, the topic and the body's exact bytes, joined by line feeds.
"""

import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any
from uuid import UUID, uuid5

from eventsourcing.persistence import StoredEvent
from pydantic_core import from_json, to_json

from incidents.actors import Stamp
from incidents.discovery import import_modules
from incidents.errors import HistoryAltered, StorageError
from incidents.streams import AGGREGATES, EVENTS, Aggregate, Entry, Event

_NAMESPACE = UUID("6f0c1b52-5d0e-4c57-9a0b-8d3f6a1e7c24")
_DIGEST = slice(11, 75)
_BODY = slice(84, -1)


def stream_uuid(kind: str, stream: str) -> UUID:
    return uuid5(_NAMESPACE, f"{kind}:{stream}".encode(errors="replace").decode())


def seal(aggregate: Aggregate, event: Event[Any], stamp: Stamp) -> StoredEvent:
    """The stored form of an aggregate's next event."""
    body = to_json(
        {
            "kind": aggregate.kind,
            "stream": aggregate.id,
            "stamp": stamp,
            "shape": event.shape,
            "data": event.model_dump(mode="json"),
        }
    )
    version = aggregate.version + 1
    return link(aggregate.kind, aggregate.id, aggregate.digest, version, event.topic, body)


def link(
    kind: str, stream: str, previous: str, version: int, topic: str, body: bytes
) -> StoredEvent:
    """A body as the event that follows the one whose digest is `previous`."""
    state = _state(previous, version, topic, body)
    return StoredEvent(stream_uuid(kind, stream), version, topic, state)


def body_of(stored: StoredEvent) -> bytes:
    return stored.state[_BODY]


def digest_of(stored: StoredEvent) -> str:
    return stored.state[_DIGEST].decode(errors="replace")


def follows(previous_digest: str, stored: StoredEvent) -> bool:
    """Whether this one link of a chain is intact."""
    return isinstance(stored.state, bytes) and stored.state == _state(
        previous_digest, stored.originator_version, stored.topic, stored.state[_BODY]
    )


def checked(
    name: str, stream: Iterable[StoredEvent], after: int = 0, previous: str = ""
) -> Iterator[StoredEvent]:
    """A stream's events, stopping with an error where the chain breaks.

    They start at the first, or after the version whose digest is `previous`.
    """
    for version, stored in enumerate(stream, start=after + 1):
        if stored.originator_version != version or not follows(previous, stored):
            raise HistoryAltered(
                f"{name} の{version}番目の記録が書き換えられたか、失われています。"
            )
        previous = digest_of(stored)
        yield stored


def unseal(stored: StoredEvent) -> Entry:
    body = from_json(stored.state[_BODY])
    _load_every_stream_type()
    event_class = EVENTS.get(stored.topic)
    if event_class is None or body["shape"] > event_class.shape:
        raise StorageError(f"記録 {stored.topic} は新しい版のSokuhoのものです。更新してください。")
    data = body["data"]
    for shape in range(body["shape"], event_class.shape):
        data = event_class.upcast(shape, data)
    return Entry(
        kind=body["kind"],
        stream=body["stream"],
        version=stored.originator_version,
        stamp=Stamp.model_validate(body["stamp"]),
        event=event_class.model_validate(data),
        digest=digest_of(stored),
    )


def aggregate_class_of(kind: str) -> type[Aggregate]:
    _load_every_stream_type()
    return AGGREGATES[kind]


def _state(previous: str, version: int, topic: str, body: bytes) -> bytes:
    digest = hashlib.sha256(f"{previous}\n{version}\n{topic}\n".encode() + body).hexdigest()
    return b'{"digest":"' + digest.encode() + b'","body":' + body + b"}"


@cache
def _load_every_stream_type() -> None:
    import_modules("incidents")
