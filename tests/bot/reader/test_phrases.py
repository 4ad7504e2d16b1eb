"""Phrases keep their meaning whatever stands beside them and however they are typed."""

import random
import re
from collections.abc import Callable, Iterable

import pytest

from bot.reader import read
from incidents.facts import Facts
from incidents.totals import with_totals
from tests.support.phrases import (
    JOINTS,
    NOW,
    PHRASES,
    Phrase,
    are_independent,
    figures,
    kanji,
    misreading,
    pairs,
)

WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}
COUNTER = r"(?=[名人棟台機㎡]|世帯|箇所|ha|kL)"
STYLES: dict[str, Callable[[str], str]] = {
    "as written": str,
    "full width": lambda text: text.translate(WIDE),
    "kanji": lambda text: re.sub(rf"[1-9]\d*{COUNTER}", lambda n: kanji(int(n[0])), text),
    "grouped": lambda text: re.sub(r"\d{4,}", lambda n: f"{int(n[0]):,}", text),
    "space before unit": lambda text: re.sub(rf"(?<=\d){COUNTER}", " ", text),
    "space before figure": lambda text: re.sub(
        rf"(?<=[一-鿿はがにをの])(?=\d+{COUNTER})", " ", text
    ),
    "other counter": lambda text: re.sub(r"(?<=\d)名", "人", text),
}
CONDITIONS = ("dead", "cardiac_arrest", "missing", "injured")


def assert_none(failures: Iterable[str | None]) -> None:
    found = list(filter(None, failures))
    assert not found, "\n".join(found)


def messages(count: int, size: int) -> Iterable[tuple[list[Phrase], str]]:
    chance = random.Random(size)
    for _ in range(count):
        chosen = [chance.choice(PHRASES)]
        for phrase in chance.sample(PHRASES, 60):
            if len(chosen) < size and all(are_independent(phrase, one) for one in chosen):
                chosen.append(phrase)
        yield chosen, chance.choice(JOINTS).join(phrase.text for phrase in chosen)


@pytest.mark.parametrize("style", STYLES)
def test_width_numerals_and_spacing_change_nothing(style: str) -> None:
    assert_none(misreading([one], STYLES[style](one.text), may_ask=False) for one in PHRASES)


def test_two_phrases_give_the_facts_of_both() -> None:
    chance = random.Random(0)
    assert_none(
        misreading(pair, chance.choice(JOINTS).join(phrase.text for phrase in pair))
        for pair in chance.sample(pairs(), 800)
    )


def test_a_message_of_many_phrases_gives_the_facts_of_all() -> None:
    assert_none(misreading(*message) for message in messages(200, 5))


def test_an_update_gives_its_own_facts_and_leaves_the_others_alone() -> None:
    def update(first: Phrase, second: Phrase) -> str | None:
        known = Facts().updated(read(f"{first.headline}\n{first.text}", NOW).changes)
        reading = read(second.text, NOW, known)
        wanted = {key: value for key, value in second.facts.items() if value}
        got = figures(reading)
        return None if got == wanted else f"{first.text!r} then {second.text!r}: {got}"

    assert_none(update(*pair) for pair in random.Random(1).sample(pairs(), 400))


def test_the_casualties_read_never_exceed_the_people_mentioned() -> None:
    """Here the phrases may be about the same fact, or about a part of another."""
    chance = random.Random(2)
    of_people = [
        one for one in PHRASES if re.search(r"\d[名人]", one.text) and "男" not in one.text
    ]

    def excess(chosen: list[Phrase]) -> str | None:
        text = chance.choice(JOINTS).join([chosen[0].headline, *(one.text for one in chosen)])
        facts = with_totals(Facts().updated(read(text, NOW).changes))
        counted = sum(facts.number(key) or 0 for key in CONDITIONS)
        mentioned = sum(map(int, re.findall(r"(\d+)[名人]", text)))
        return f"{text!r}: {counted} of {mentioned}" if counted > mentioned else None

    assert_none(excess(chance.sample(of_people, 3)) for _ in range(400))
