"""The phrases of tests/cases/phrases.txt, and whether a message of several gives their union."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import permutations
from pathlib import Path

from bot.reader import Reading, read
from incidents.catalogue import CATALOGUE, FactType
from incidents.times import JST

NOW = datetime(2026, 3, 10, 23, 50, tzinfo=JST)
JOINTS = (" ", "\u3000", "、", "。", "/", "・", "\n")
_GRADES = {"serious", "moderate", "minor"}
_FIGURES = {key for key, spec in CATALOGUE.items() if spec.unit or spec.type is FactType.TIME}


@dataclass(frozen=True)
class Phrase:
    headline: str
    text: str
    facts: dict[str, str]
    """Each as written in the file. An empty value is a fact that is named but not given."""


def _load() -> Iterator[Phrase]:
    headline = ""
    for line in (Path(__file__).parents[1] / "cases/phrases.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            headline = line.strip("[]")
        elif "|" in line:
            text, facts = line.split("|")
            yield Phrase(headline, text.strip(), dict(one.split("=") for one in facts.split()))


PHRASES = tuple(_load())


def kanji(number: int) -> str:
    if number >= 10_000:
        return kanji(number // 10_000) + "万" + (kanji(number % 10_000) if number % 10_000 else "")
    digits = [int(digit) for digit in f"{number:04}"]
    return "".join(
        ("" if digit == 1 and unit else "〇一二三四五六七八九"[digit]) + unit
        for digit, unit in zip(digits, ("千", "百", "十", ""), strict=True)
        if digit
    )


def are_independent(first: Phrase, second: Phrase) -> bool:
    """Whether they are about different facts, neither of which is a part of the other."""
    one, other = (
        set(phrase.facts) | (_GRADES if "injured" in phrase.facts else set())
        for phrase in (first, second)
    )
    return first.headline == second.headline and not one & other


def pairs() -> list[tuple[Phrase, Phrase]]:
    return [pair for pair in permutations(PHRASES, 2) if are_independent(*pair)]


def figures(reading: Reading) -> dict[str, str]:
    found = {}
    for key, fact in reading.changes.items():
        if fact and key in _FIGURES:
            value = fact.value
            written = f"{value.astimezone(JST):%H:%M}" if isinstance(value, datetime) else value
            found[key] = f"{written}{'?' * fact.suspected}"
    return found


def misreading(phrases: Sequence[Phrase], text: str, *, may_ask: bool = True) -> str | None:
    """How the text fails to give these phrases' facts. A fact that is asked about may differ."""
    reading = read(f"{phrases[0].headline}\n{text}", NOW)
    wanted = {key: value for one in phrases for key, value in one.facts.items() if value}
    got = figures(reading)
    asked = {key for one in reading.ambiguities for option in one.options for key in option.changes}
    wrong = {key for key in wanted | got if wanted.get(key) != got.get(key)}
    wrong = wrong - asked if may_ask else wrong | asked
    return f"{text!r}: { {key: got.get(key) for key in sorted(wrong)} }" if wrong else None
