"""What every stream is made of: an aggregate, its events, and their stored entries."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar, Generic, TypeVar

from pydantic import BaseModel, ConfigDict

from incidents.actors import Stamp

AGGREGATES: dict[str, type["Aggregate"]] = {}
EVENTS: dict[str, type["Event[Any]"]] = {}


@dataclass
class Aggregate:
    """The state of one stream. Only its events change it."""

    kind: ClassVar[str]
    noun: ClassVar[str]
    """What people call it, for messages."""

    id: str
    version: int = 0
    digest: str = ""

    def __init_subclass__(cls) -> None:
        AGGREGATES[cls.kind] = cls

    @property
    def source(self) -> str:
        """The name under which its rows are kept in the read models."""
        return f"{self.kind}:{self.id}"

    @property
    def clock_id(self) -> str | None:
        """The drill whose clock it runs on; None for real time."""
        return None

    def take(self, entry: "Entry") -> None:
        entry.event.apply(self, entry)
        self.version, self.digest = entry.version, entry.digest


A = TypeVar("A", bound=Aggregate)


class Frozen(BaseModel):
    # Schemas are built on first use, which keeps start-up short.
    model_config = ConfigDict(frozen=True, defer_build=True)


class Event(Frozen, Generic[A]):
    """Something that happened. `apply` runs again on every load, so it holds no checks."""

    topic: ClassVar[str]
    """The stored name. It never changes, whatever the class is called."""
    shape: ClassVar[int] = 1
    """Raise it when the fields change incompatibly, and override `upcast`."""

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if "topic" in cls.__dict__:
            EVENTS[cls.topic] = cls

    @classmethod
    def upcast(cls, shape: int, data: dict[str, Any]) -> dict[str, Any]:
        """Turn data stored in `shape` into the next shape."""
        raise NotImplementedError(f"{cls.topic} has no upcaster from shape {shape}")

    def apply(self, state: A, entry: "Entry") -> None:
        """Events that only put something on record leave the state alone."""


@dataclass(frozen=True, slots=True)
class Entry:
    """An event in its place in a stream."""

    kind: str
    stream: str
    version: int
    stamp: Stamp
    event: Event[Any]
    digest: str


@dataclass(frozen=True)
class Timer:
    """Something that falls due. It follows from state, so it ends once it is answered."""

    name: str
    due_at: datetime
    clock_id: str | None = None


def replay(aggregate_class: type[A], stream: str, entries: "list[Entry]") -> A:
    """The state after these entries. Give the first few for the state at an earlier moment."""
    aggregate = aggregate_class(stream)
    for entry in entries:
        aggregate.take(entry)
    return aggregate
