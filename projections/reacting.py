"""Reactions run once, in the transaction that records an event. A rebuild never runs them."""

from collections.abc import Callable
from typing import Any, TypeVar

from incidents.store.transaction import Transaction
from incidents.streams import Entry, Event

Reaction = Callable[[Transaction, Any, Any, Entry], None]
"""Called with the transaction, the aggregate as it now stands, the event, and its entry."""

R = TypeVar("R", bound=Reaction)

_REACTIONS: list[tuple[tuple[type[Event[Any]], ...], Reaction]] = []


def reacts_to(*event_classes: type[Event[Any]]) -> Callable[[R], R]:
    """Register a reaction to these events and their subclasses."""

    def register(reaction: R) -> R:
        _REACTIONS.append((event_classes, reaction))
        return reaction

    return register


def reactions_to(event_class: type[Event[Any]]) -> list[Reaction]:
    return [reaction for classes, reaction in _REACTIONS if issubclass(event_class, classes)]
