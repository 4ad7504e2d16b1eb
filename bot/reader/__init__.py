"""Reads Japanese as fire officers type it. Offline and deterministic; see docs/reading.md."""

from bot.reader.answers import read_answer
from bot.reader.doubt import assess_in_doubt
from bot.reader.message import read
from bot.reader.reading import Ambiguity, Option, Reading
from bot.reader.scan import MAX_MESSAGE_LENGTH

__all__ = [
    "MAX_MESSAGE_LENGTH",
    "Ambiguity",
    "Option",
    "Reading",
    "assess_in_doubt",
    "read",
    "read_answer",
]
