"""Who may do what. Chat, the console, the API and the command line all ask `allows`."""

from dataclasses import dataclass
from enum import Enum, auto

from incidents.actors import Actor
from incidents.directory.state import Directory, Organisation
from incidents.errors import Forbidden
from incidents.terms import OrgKind, Role


class Action(Enum):
    VIEW = auto()
    REPORT = auto()
    """Open an incident, state facts, file, answer a roll call."""
    ORGANISE = auto()
    """Merge, attach, hand over, group into a disaster."""
    FORWARD = auto()
    """The prefecture's own work: forwarding, totals, roll calls."""
    RECEIVE = auto()
    """Acknowledge a report or ask about it."""
    REQUEST = auto()
    """FDMA's requests."""
    CHASE = auto()
    """Retry a delivery or record a telephone call."""
    AUDIT = auto()
    CONTROL_DRILL = auto()
    ADMINISTER = auto()


class _Party(Enum):
    OWNER = auto()
    FORMER = auto()
    PREFECTURE = auto()
    FDMA = auto()


@dataclass(frozen=True)
class Subject:
    """Whose thing it is."""

    org: str
    prefecture: str
    at_fdma: bool
    former_org: str = ""

    @classmethod
    def of(cls, org: Organisation) -> "Subject":
        """An organisation itself, which is within FDMA's area whatever has been sent."""
        return cls(org.id, org.prefecture, at_fdma=True)


_DUTY = frozenset({Role.OFFICER, Role.DESK, Role.ADMIN})
_DESK = frozenset({Role.DESK, Role.ADMIN})
_ABOVE = (_Party.PREFECTURE, _Party.FDMA)

_RULES: dict[Action, tuple[frozenset[Role], tuple[_Party, ...]]] = {
    Action.VIEW: (frozenset(Role), tuple(_Party)),
    Action.REPORT: (_DUTY, (_Party.OWNER,)),
    Action.ORGANISE: (_DUTY, (_Party.OWNER, _Party.PREFECTURE)),
    Action.FORWARD: (_DESK, (_Party.PREFECTURE,)),
    Action.RECEIVE: (_DESK, _ABOVE),
    Action.REQUEST: (_DESK, (_Party.FDMA,)),
    Action.CHASE: (_DUTY, (_Party.OWNER, *_ABOVE)),
    Action.AUDIT: (_DESK | {Role.AUDITOR}, (_Party.OWNER, *_ABOVE)),
    Action.CONTROL_DRILL: (frozenset({Role.CONTROLLER, Role.ADMIN}), (_Party.OWNER, *_ABOVE)),
    Action.ADMINISTER: (frozenset({Role.ADMIN}), (_Party.OWNER, *_ABOVE)),
}


def allows(
    directory: Directory, actor: Actor, action: Action, subject: Subject | None = None
) -> bool:
    """With no subject, whether the actor may do this to their own organisation."""
    if actor.role is None:
        return True
    # The directory is asked, not the actor, so that a revocation takes effect at once.
    user = directory.users.get(actor.id)
    if user is None or not user.active:
        return False
    org = directory.org(user.org)
    subject = subject or Subject.of(org)
    is_party = {
        _Party.OWNER: org.id == subject.org,
        _Party.FORMER: org.id == subject.former_org,
        _Party.PREFECTURE: org.id == subject.prefecture,
        _Party.FDMA: org.kind is OrgKind.FDMA and subject.at_fdma,
    }
    roles, parties = _RULES[action]
    return user.role in roles and any(is_party[party] for party in parties)


def require(
    directory: Directory, actor: Actor, action: Action, subject: Subject | None = None
) -> None:
    if not allows(directory, actor, action, subject):
        raise Forbidden("この操作を行う権限がありません。")
