"""Regular expressions, compiled on first use: compiling all of them would double start-up time.

Every repetition in the reader's patterns is bounded, so that reading stays linear in the text.
"""

import re
from collections.abc import Mapping
from functools import cache

NUMBER = r"(?<![\d.])\d{1,16}(?:\.\d{1,6})?(?!\d)"
"""A number in normalised text, which has no kanji numerals and no grouping commas."""

NEAR = r"[^\n。、 /]"
"""One character of the same phrase."""

SUPERSEDED = (
    r" ?(?:→|->|⇒|から|を|(?:では?|じゃ)なく[て、]{0,2}|改め"
    r"|(?:増え|増|減り|減っ?)[て、]?合?計|増え[て、]|減って"
    r"|[はの](?:誤り|間違い)(?:でした|です?)?[、 。]?(?:正しくは)?) ?約?"
)
"""What stands between an old figure and the one that replaces it."""

ALONG = r"[^\n。]"
"""One character of the same sentence."""


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


def any_named(words: Mapping[str, str]) -> str:
    """A pattern for any of these, whose `lastgroup` tells which one matched."""
    return "|".join(f"(?P<{name}>{pattern})" for name, pattern in words.items())


def is_kanji(char: str) -> bool:
    return "一" <= char <= "鿿" or char == "々"


def is_hiragana(char: str) -> bool:
    return "ぁ" <= char <= "ゖ"
