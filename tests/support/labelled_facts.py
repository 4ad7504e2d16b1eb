"""Facts written by their Japanese labels, such as "火災種別=建物 死者=3 心肺停止=1?"."""

from datetime import datetime

from incidents.catalogue import CATALOGUE, FactSpec, FactType
from incidents.criteria import Verdict, assess
from incidents.facts import Fact, Facts
from incidents.times import parse_iso

_BY_LABEL = {spec.label: spec for spec in CATALOGUE.values()}


def at(clock: str) -> datetime:
    return parse_iso(f"2026-03-10T{clock}")


NOW = at("19:00")


def labelled(text: str) -> Facts:
    """A bare label means あり, and a trailing ? means おそれ."""
    values = {}
    for item in text.split():
        label, _, written = item.partition("=")
        spec = _BY_LABEL[label]
        values[spec.key] = Fact(_value(spec, written.rstrip("?")), written.endswith("?"))
    return Facts.of(**values)


def verdict_on(text: str, now: datetime = NOW) -> Verdict:
    return assess(labelled(text), now)


def _value(spec: FactSpec, written: str) -> bool | float | str | datetime:
    match spec.type:
        case FactType.FLAG:
            return {"": True, "あり": True, "なし": False}[written]
        case FactType.COUNT | FactType.AMOUNT:
            return float(written)
        case FactType.TIME:
            return at(written)
        case FactType.CHOICE:
            return {label: value for value, label in spec.choices.items()}[written]
    return written
