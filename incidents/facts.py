"""What is known about an incident. Unknown is not zero: an unknown fact is simply absent."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

from incidents.catalogue import CATALOGUE, FactSpec, FactType, spec_of
from incidents.errors import InvalidInput, TooLarge
from incidents.times import day_and_time, iso, parse_iso

Value = bool | int | float | str | datetime
JsonValue = bool | int | float | str

MAX_TEXT_LENGTH = 20_000
MAX_NUMBER = 10**15


@dataclass(frozen=True, slots=True)
class Fact:
    value: Value
    suspected: bool = False
    """おそれ, 模様 or 見込み, rather than stated."""


Changes = Mapping[str, Fact | None]
"""New values by key. None makes a fact unknown again."""


class Facts(Mapping[str, Fact]):
    """An immutable set of facts. The typed getters return suspected values too."""

    __slots__ = ("_facts",)

    def __init__(self, facts: Mapping[str, Fact] | None = None) -> None:
        self._facts = dict(facts or {})

    @classmethod
    def of(cls, **values: object) -> Self:
        """Checked facts from plain values, or from `Fact`s for suspected ones."""
        wrapped = {
            key: checked_fact(key, value.value, value.suspected)
            if isinstance(value, Fact)
            else checked_fact(key, value)
            for key, value in values.items()
        }
        return cls(wrapped)

    def __getitem__(self, key: str) -> Fact:
        return self._facts[key]

    def get(self, key: str, default: None = None) -> Fact | None:  # type: ignore[override]
        # Most facts are unknown, and the inherited method raises an exception to find that out.
        return self._facts.get(key)

    def __contains__(self, key: object) -> bool:
        return key in self._facts

    def __iter__(self) -> Iterator[str]:
        return iter(self._facts)

    def __len__(self) -> int:
        return len(self._facts)

    def __repr__(self) -> str:
        return f"Facts({self._facts!r})"

    def value(self, key: str) -> Value | None:
        fact = self._facts.get(key)
        return None if fact is None else fact.value

    def number(self, key: str) -> int | float | None:
        value = self.value(key)
        return value if isinstance(value, int | float) else None

    def text(self, key: str) -> str | None:
        """A text, or a choice's stored value."""
        value = self.value(key)
        return value if isinstance(value, str) else None

    def time(self, key: str) -> datetime | None:
        value = self.value(key)
        return value if isinstance(value, datetime) else None

    def flag(self, key: str) -> bool | None:
        value = self.value(key)
        return value if isinstance(value, bool) else None

    def updated(self, changes: Changes) -> "Facts":
        merged = {**self._facts, **changes}
        return Facts({key: fact for key, fact in merged.items() if fact is not None})

    def changes_since(self, earlier: "Facts") -> dict[str, Fact | None]:
        """What turns `earlier` into these facts, in catalogue order."""
        now, then = self._facts, earlier._facts
        return {key: now.get(key) for key in CATALOGUE if now.get(key) != then.get(key)}

    def to_json(self, *, suspected: bool = False) -> dict[str, JsonValue]:
        """The stated facts, or the suspected ones: a program must never take one for the other."""
        return {
            key: json_value(fact.value)
            for key, fact in self._facts.items()
            if fact.suspected == suspected
        }


def json_value(value: Value) -> JsonValue:
    return iso(value) if isinstance(value, datetime) else value


def checked_fact(key: str, value: object, suspected: bool = False) -> Fact:
    """Check a value against the catalogue. Times may be given as ISO 8601 text."""
    spec = spec_of(key)
    match spec.type, value:
        case FactType.FLAG, bool():
            return Fact(value, suspected)
        case FactType.COUNT | FactType.AMOUNT, int() | float() if not isinstance(value, bool):
            return Fact(_checked_number(spec, value), suspected)
        case FactType.TIME, str():
            return Fact(parse_iso(value), suspected)
        case FactType.TIME, datetime() if value.tzinfo:
            return Fact(value.astimezone(UTC), suspected)
        case FactType.CHOICE, str() if value in spec.choices:
            return Fact(value, suspected)
        case FactType.TEXT, str() if value.strip():
            return Fact(checked_text(value, spec.label, MAX_TEXT_LENGTH), suspected)
    raise InvalidInput(f"{spec.label}({key})には{_expected(spec)}を指定してください。")


def checked_text(text: str, label: str, limit: int) -> str:
    """Trimmed text that every database and encoder accepts."""
    if len(text) > limit:
        raise TooLarge(f"{label}が長すぎます(上限{limit:,}文字)。")
    storable = text.replace("\x00", "\ufffd").encode("utf-8", "replace").decode()
    return storable.strip()


def _checked_number(spec: FactSpec, number: int | float) -> int | float:
    if not 0 <= number <= MAX_NUMBER or math.isnan(number):
        raise InvalidInput(f"{spec.label}({spec.key})の値が範囲外です(0以上1000兆以下)。")
    if number == int(number):
        return int(number)
    if spec.type is FactType.COUNT:
        raise InvalidInput(f"{spec.label}({spec.key})には整数を指定してください。")
    return number


def _expected(spec: FactSpec) -> str:
    return {
        FactType.TEXT: "空でない文字列",
        FactType.COUNT: "整数",
        FactType.AMOUNT: "数値",
        FactType.TIME: "日時",
        FactType.FLAG: "true か false ",
        FactType.CHOICE: "、".join(spec.choices) + " のいずれか",
    }[spec.type]


def figure(number: int | float) -> str:
    """A number as forms print it: grouped, and never in exponent form."""
    return f"{number:,.6f}".rstrip("0").rstrip(".") if isinstance(number, float) else f"{number:,}"


def shown(key: str, fact: Fact | None) -> str:
    """A fact's value as people read it, with its unit."""
    if fact is None:
        return "未確認"
    spec, value = CATALOGUE[key], fact.value
    if isinstance(value, bool):
        text = "あり" if value else "なし"
    elif isinstance(value, datetime):
        text = day_and_time(value)
    elif isinstance(value, str):
        text = spec.choices.get(value, value)
    else:
        text = figure(value) + spec.unit
    return f"{text}(おそれ)" if fact.suspected else text
