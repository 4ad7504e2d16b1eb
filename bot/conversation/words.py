"""Command words, as people really type them."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from bot.actions import TYPED_COMMANDS, Handler, button
from bot.conversation.send_words import without_send
from bot.messages import MAX_LABEL_LENGTH, Button
from incidents.incident.describe import one_line


class Takes(Enum):
    """What may follow the word. Anything else makes the message ordinary text."""

    NOTHING = auto()
    INCIDENT = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Command:
    handler: Handler
    takes: Takes


COMMANDS: dict[str, Command] = {}

INCIDENT_ID = r"(?:\d{8}-)?[2-9A-HJKMNP-TV-Z]{5}"
_POLITE = r"(?:を?(?:お願い|おねがい)(?:いた)?します|して(?:ください|下さい)?|します|する|です)?"
_EMOJI = "\U0001f300-\U0001faff\u2600-\u27bf\ufe0f"
_AFTER_WORD = re.compile(rf"{_POLITE}(?:[】」\]][\s:：、,。]*|[\s:：、,，。．.!！…{_EMOJI}]+|$)")
_OPENERS = " \t\n　【「[［/／\ufeff\u200b"
_HEADING = re.compile(
    r"\s*(?:[【\[(（](?:訓練|テスト|本番)[】\])）]\s*|(?:訓練|テスト|本番)(?:です)?(?:[\s、。:：]+|$)"
    r"|[【\[]?(?:続報|補足|追記|第[0-9０-９一二三四五六七八九十]{1,3}報)(?:です)?(?:[】\]]\s*|[\s、。:：]+))+"
)
SAYS_FINAL = re.compile(
    r"(?:これ(?:で|にて|をもって)|本報を(?:もって)?|以上で?)?、?最終報告?(?:[とに](?:いた)?します|です|とする)。?"
    r"|[(（]最終報[)）]"
)


def command(*words: str, takes: Takes = Takes.NOTHING) -> Callable[[Handler], Handler]:
    """The handler is called with the dialogue and whatever follows the word."""

    def register(handler: Handler) -> Handler:
        COMMANDS.update(dict.fromkeys(words, Command(handler, takes)))
        return handler

    return register


def folded(text: str) -> str:
    """For comparing with a label: no width, case, spaces, brackets or closing marks."""
    plain = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return plain.strip("[]「」【】。.!、\ufeff\u200b")


def find_command(text: str) -> tuple[Handler, str] | None:
    text = text.lstrip(_OPENERS)
    plugged_in = {word: Command(one.handler, Takes.TEXT) for word, one in TYPED_COMMANDS.items()}
    known = plugged_in | COMMANDS
    for word in sorted(known, key=len, reverse=True):
        if unicodedata.normalize("NFKC", text[: len(word)]).casefold() != word.casefold():
            continue
        if ending := _AFTER_WORD.match(text, len(word)):
            rest, found = text[ending.end() :].strip(), known[word]
            is_id = found.takes is Takes.INCIDENT and split_id(rest)[1] == ""
            if not rest or is_id or found.takes is Takes.TEXT:
                return found.handler, rest
    return None


def split_id(text: str) -> tuple[str, str]:
    """An incident's id, or its last five characters, from the start of the text; and the rest."""
    first, *rest = text.split(maxsplit=1) or [""]
    candidate = folded(first).upper()
    if re.fullmatch(INCIDENT_ID, candidate, re.ASCII):
        return candidate, "".join(rest)
    return "", text


def without_framing(text: str) -> str:
    """Without 「続報」, 「【訓練】」 or a closing 「送信」, which do not belong on the form."""
    text = SAYS_FINAL.sub(" ", text)
    heading = _HEADING.match(text)
    return without_send(text[heading.end() if heading else 0 :])


def word_button(word: str, incident_id: str = "", *, label: str = "") -> Button:
    """A button that does what typing the word does, to that incident."""
    return button(label or word, "word", incident_id, word)


def short_label(text: str) -> str:
    return one_line(text, MAX_LABEL_LENGTH)
