"""Facts as fields of events."""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from incidents.catalogue import CATALOGUE, FactType
from incidents.facts import Changes, Fact, Facts

_TIME_KEYS = frozenset(key for key, spec in CATALOGUE.items() if spec.type is FactType.TIME)


def _encode(changes: Changes) -> dict[str, Any]:
    return {key: None if fact is None else _encode_one(fact) for key, fact in changes.items()}


def _encode_one(fact: Fact) -> Any:
    value = fact.value.isoformat() if isinstance(fact.value, datetime) else fact.value
    return {"suspected": value} if fact.suspected else value


def _decode(stored: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _decode_one(key, value) for key, value in stored.items()}


def _decode_one(key: str, stored: Any) -> Fact | None:
    if stored is None or isinstance(stored, Fact):
        return stored
    suspected = isinstance(stored, dict)
    value = stored["suspected"] if suspected else stored
    return Fact(datetime.fromisoformat(value) if key in _TIME_KEYS else value, suspected)


StoredChanges = Annotated[Changes, PlainValidator(_decode), PlainSerializer(_encode)]
StoredFacts = Annotated[
    Facts, PlainValidator(lambda stored: Facts(_decode(stored))), PlainSerializer(_encode)
]
