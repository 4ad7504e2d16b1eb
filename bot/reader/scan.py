"""One message while it is being read: what has been found, and which words gave it."""

import re
from collections.abc import Iterator, Mapping
from datetime import datetime

from bot.reader.moments import Moment
from bot.reader.normalise import normalise
from bot.reader.patterns import compiled
from bot.reader.radio_codes import spell_out
from bot.reader.reading import Ambiguity, Option
from bot.reader.stance import Stance, stance_after
from incidents.catalogue import CATALOGUE
from incidents.errors import InvalidInput, TooLarge
from incidents.facts import Fact, Facts, Value, checked_fact, shown
from incidents.terms import Form

MAX_MESSAGE_LENGTH = 10_000
_MOST_QUESTIONS = 10
_MOST_NOTICES = 20
HIDDEN = "\x00"
"""Stands in for each character that later readers must not see."""

Span = tuple[int, int]


class Scan:
    def __init__(
        self, typed: str, now: datetime, known: Facts, form: Form | None, codes: Mapping[str, str]
    ) -> None:
        if len(typed) > MAX_MESSAGE_LENGTH:
            raise TooLarge(
                f"メッセージが長すぎます(上限{MAX_MESSAGE_LENGTH:,}文字)。分けて送ってください。"
            )
        self.source = spell_out(normalise(typed), codes)
        self.now = now
        self.known = known
        self.form = form
        self.changes: dict[str, Fact | None] = {}
        self.ambiguities: list[Ambiguity] = []
        self.notices: list[str] = []
        self.used = bytearray(len(self.source.text))
        self.kept: list[Span] = []
        """Words that gave a fact but say more than it does."""
        self.evidence: dict[str, list[Span]] = {}
        self.added: set[str] = set()
        """Figures that the message adds to: 「さらに2棟」."""
        self.last_moment: Moment | None = None
        self.undated: set[str] = set()
        """Times whose day was not written."""
        self._chars = list(self.source.text)
        self._text: str | None = self.source.text

    @property
    def text(self) -> str:
        """The normalised text, less what has been hidden."""
        if self._text is None:
            self._text = "".join(self._chars)
        return self._text

    def find(self, pattern: str) -> Iterator[re.Match[str]]:
        return compiled(pattern).finditer(self.text)

    def first(self, pattern: str) -> re.Match[str] | None:
        return compiled(pattern).search(self.text)

    def mentions(self, words: str) -> bool:
        """Whether any of these words occurs. It spares compiling patterns that cannot match."""
        return any(word in self.text for word in words.split())

    def typed(self, span: Span) -> str:
        return self.source.as_typed(*span)

    def use(self, span: Span) -> None:
        self.used[span[0] : span[1]] = b"\x01" * (span[1] - span[0])

    def hide(self, span: Span) -> None:
        self._chars[span[0] : span[1]] = HIDDEN * (span[1] - span[0])
        self._text = None

    def reveal(self, span: Span) -> None:
        """Hand a cell's text back to the readers of prose, as if it were still unread."""
        self.used[span[0] : span[1]] = bytes(span[1] - span[0])
        self._chars[span[0] : span[1]] = self.source.text[span[0] : span[1]]
        self._text = None

    def value(self, key: str) -> Value | None:
        """A fact as it stands with this message so far."""
        fact = self.changes.get(key, self.known.get(key))
        return None if fact is None else fact.value

    def number(self, key: str) -> int | float:
        """A figure as it stands, counting unknown as none."""
        value = self.value(key)
        return value if isinstance(value, int | float) else 0

    def before(self, position: int, pattern: str, reach: int = 30) -> re.Match[str] | None:
        """The pattern, where it ends at `position`."""
        return compiled(f"(?:{pattern})\\Z").search(self.text, max(0, position - reach), position)

    def after(self, position: int, pattern: str) -> re.Match[str] | None:
        return compiled(pattern).match(self.text, position)

    def put(self, key: str, value: object, *spans: Span, suspected: bool = False) -> bool:
        """Record a fact and the words that gave it. What the message said first stands."""
        try:
            fact = None if value is None else checked_fact(key, value, suspected)
        except InvalidInput as error:
            self.tell(str(error))
            return False
        earlier = self.changes.setdefault(key, fact)
        if earlier and fact and earlier.value == fact.value:
            self.changes[key] = fact if earlier.suspected else earlier
        elif earlier != fact:
            return False
        self.credit(key, *spans)
        return True

    def fill(self, key: str, span: Span) -> None:
        """Prose fills an empty text cell. To replace a cell's text, the officer uses its label."""
        if key not in self.changes and self.known.text(key) in (None, self.typed(span)):
            self.put(key, self.typed(span), span)

    def credit(self, key: str, *spans: Span) -> None:
        self.evidence.setdefault(key, []).extend(spans)
        for span in spans:
            self.use(span)

    def put_figure(self, key: str, value: object, *spans: Span, suspected: bool = False) -> None:
        """As `put`, but a second, different figure for one fact is pointed out."""
        if not self.put(key, value, *spans, suspected=suspected) and key in self.changes:
            self.tell(
                f"{CATALOGUE[key].label}の記載が複数あります。"
                f"{shown(key, self.changes[key])}としました。"
            )

    def put_flag(self, key: str, span: Span) -> Stance:
        """Record a keyword as true, false or suspected, as the words after it say."""
        stance, end = stance_after(self.text, span[1])
        if stance is not Stance.UNKNOWN:
            earlier = self.changes.get(key)
            if stance is Stance.YES and earlier and not earlier.value and not self.used[span[0]]:
                del self.changes[key]  # One 「あり」 outweighs a 「なし」 said of something else.
            self.put(key, stance is not Stance.NO, (span[0], end), suspected=stance is Stance.MAYBE)
        return stance

    def tell(self, notice: str) -> None:
        if notice not in self.notices and len(self.notices) < _MOST_NOTICES:
            self.notices.append(notice)

    def ask(self, span: Span, question: str, *options: Option) -> None:
        asked = [ambiguity.question for ambiguity in self.ambiguities]
        if question not in asked and len(asked) < _MOST_QUESTIONS:
            self.ambiguities.append(Ambiguity(self.typed(span), question, options))
        else:
            self.kept.append(span)
