"""The facts that an incident's officers share and build up between one 報 and the next."""

from dataclasses import dataclass, field

from incidents.actors import Stamp
from incidents.facts import Changes, Fact, Facts
from incidents.incident.report import Attachment


@dataclass(frozen=True)
class Statement:
    version: int
    stamp: Stamp
    changes: Changes
    replaced: Changes
    """What each changed fact was before."""


@dataclass(frozen=True)
class Conflict:
    """Two people gave one fact different values, the second without having seen the first."""

    key: str
    standing: Fact | None
    standing_by: str
    proposed: Fact | None
    proposed_by: str
    version: int


@dataclass
class Draft:
    facts: Facts = field(default_factory=Facts)
    """As stated, without derived totals."""
    narrative: list[tuple[int, str]] = field(default_factory=list)
    """Text that gave no fact, each line with the version that brought it."""
    authors: dict[str, Statement] = field(default_factory=dict)
    """The last statement about each fact."""
    unfiled: list[Statement] = field(default_factory=list)
    conflicts: dict[str, Conflict] = field(default_factory=dict)
    attachments: list[tuple[int, Attachment]] = field(default_factory=list)
    """Those that go out with the next 報, each with the version that brought it."""

    def set(self, changes: Changes, version: int, stamp: Stamp) -> Statement:
        statement = Statement(version, stamp, changes, {k: self.facts.get(k) for k in changes})
        self.facts = self.facts.updated(changes)
        self.authors.update(dict.fromkeys(changes, statement))
        return statement

    def unseen(self, actor_id: str, seen: int) -> dict[str, Statement]:
        """The facts that other people have set since the actor last looked."""
        return {
            key: statement
            for key, statement in self.authors.items()
            if statement.version > seen and statement.stamp.actor != actor_id
        }
