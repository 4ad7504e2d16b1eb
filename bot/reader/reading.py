"""What the reader made of one message."""

from dataclasses import dataclass

from incidents.facts import Changes


@dataclass(frozen=True)
class Option:
    label: str
    """Short enough for a button."""
    changes: Changes


@dataclass(frozen=True)
class Ambiguity:
    """A phrase that could mean more than one thing. No option is applied until one is chosen."""

    phrase: str
    question: str
    options: tuple[Option, ...]


@dataclass(frozen=True)
class Reading:
    changes: Changes
    """Absolute new values: 「さらに1名」 is already added to what was known."""
    unread: tuple[str, ...] = ()
    """The parts of the text that gave no fact, as typed."""
    ambiguities: tuple[Ambiguity, ...] = ()
    notices: tuple[str, ...] = ()
    """What the officer must be told, such as a labelled value that could not be read."""
