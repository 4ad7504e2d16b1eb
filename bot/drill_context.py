"""How the conversation learns which running drill a user is playing in."""

from collections.abc import Callable

from incidents.directory.state import User
from incidents.store.transaction import Transaction

DrillFinder = Callable[[Transaction, User], str | None]

_FINDERS: list[DrillFinder] = []


def finds_drill(finder: DrillFinder) -> DrillFinder:
    """Register, from a module in `bot.notices`. It runs for every message, so keep it cheap."""
    _FINDERS.append(finder)
    return finder


def drill_played_by(tx: Transaction, user: User) -> str | None:
    return next(filter(None, (finder(tx, user) for finder in _FINDERS)), None)
