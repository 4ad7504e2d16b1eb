"""So many people, said to have one status; and all such mentions in a message."""

from dataclasses import dataclass, field

from bot.reader.groups import Group, Said
from bot.reader.scan import Span


@dataclass
class Mention:
    """So many people are said to have one status."""

    count: int
    group: Group
    spans: list[Span]
    suspected: bool
    more: bool
    total: bool
    status: str = ""
    within_addition: bool = False
    """Part of an addition that the total already takes in."""
    labelled: bool = False
    """「死者2名」 gives the figure; 「2名死亡」 tells of an event."""
    source: str | None = None
    """The count that these people were in until now."""

    @property
    def shifts(self) -> bool:
        return self.more or self.source is not None

    @property
    def extent(self) -> Span:
        return min(span[0] for span in self.spans), max(span[1] for span in self.spans)


@dataclass
class Mentions:
    by_key: dict[str, list[Mention]] = field(default_factory=dict)
    denied: list[Said] = field(default_factory=list)
    bracketed: list[Mention] = field(default_factory=list)
    """The forms' 内書き, 「重症 2人(1人)」: how many of them were carried."""
    unharmed: list[Mention] = field(default_factory=list)
    """「2名は無事」, who may or may not be those who were missing."""
    bare: list[Mention] = field(default_factory=list)
    """「さらに1名」 and 「計3名」, which do not say of what."""

    def add(self, key: str, mention: Mention) -> None:
        self.by_key.setdefault(key, []).append(mention)
