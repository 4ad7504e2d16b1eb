"""Keywords that make a fact true, unless the words after them deny or doubt it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bot.reader.reading import Option
from bot.reader.scan import Scan, Span
from bot.reader.stance import Stance, stance_of_statement
from incidents.catalogue import CATALOGUE
from incidents.facts import Fact, shown


@dataclass(frozen=True)
class Claim:
    """What a message says that the incident is."""

    key: str
    value: str | bool
    span: Span
    headline: bool = True
    """Said outright, rather than suggested by a word in passing."""
    suspected: bool = False

    def leaving_words(self) -> "Claim":
        """For words that say more than the claim does (「雪崩」, 「鎮火」), and so stay unread."""
        return replace(self, span=(self.span[0], self.span[0]))

    def settle(self, scan: Scan) -> None:
        """Record it, but ask before it replaces something else that was known."""
        known = scan.known.get(self.key)
        if known == Fact(self.value) and self.key not in scan.changes:
            scan.use(self.span)
        elif self.key in scan.changes or not known or known.value in (self.value, False):
            doubted = self.suspected and (known is None or known.suspected or not known.value)
            scan.put(self.key, self.value, self.span, suspected=doubted)
        elif self.headline:
            new = Fact(self.value, self.suspected)
            before, after = shown(self.key, known), shown(self.key, new)
            scan.kept.append(self.span)
            scan.ask(
                self.span,
                f"{CATALOGUE[self.key].label}を「{before}」から「{after}」に変更しますか。",
                Option(f"{after}に変更", {self.key: new}),
                Option(f"{before}のまま", {}),
            )


def claim_of(
    scan: Scan, key: str, value: str | bool, words: str, *, headline: bool = True
) -> Claim | None:
    """The first place where these words are not denied."""
    for found in scan.find(words):
        stance, end = stance_of_statement(scan.text, found.end())
        if stance in (Stance.YES, Stance.MAYBE):
            return Claim(key, value, (found.start(), end), headline, stance is Stance.MAYBE)
    return None


def first_claim(
    scan: Scan, key: str, table: Mapping[str, str], *, headline: bool = True
) -> Claim | None:
    """The claim for the first value in the table whose words occur."""
    claims = (
        claim_of(scan, key, value, words, headline=headline) for value, words in table.items()
    )
    return next(filter(None, claims), None)


def suspect(scan: Scan, key: str, words: str) -> None:
    """Words that make a flag likely without saying it. They stay unread."""
    if key not in scan.known and claim_of(scan, key, True, words):
        scan.put(key, True, suspected=True)


def read_signs(scan: Scan, signs: Mapping[str, str]) -> None:
    for key, words in signs.items():
        for found in scan.find(words):
            scan.put_flag(key, found.span())
