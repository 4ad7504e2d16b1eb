"""How features beyond the core conversation offer buttons and typed commands.

Modules in `bot.notices` register handlers here. A handler raises `SokuhoError` to refuse; the
conversation undoes what it did and shows the message.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from bot.messages import MAX_PAYLOAD_BYTES, Button, Incoming, Reply
from incidents.actors import Actor
from incidents.store.transaction import Transaction
from incidents.terms import Mode


class Turn(Protocol):
    """One user's message, being handled."""

    @property
    def tx(self) -> Transaction: ...

    @property
    def actor(self) -> Actor: ...

    @property
    def message(self) -> Incoming: ...

    @property
    def incident_id(self) -> str | None:
        """The incident that the user is working on."""

    @property
    def mode(self) -> Mode:
        """The mode that a new incident of this user would get."""

    @property
    def drill_id(self) -> str | None:
        """The drill that a new incident of this user would belong to."""

    def show(self, incident_id: str) -> list[Reply]:
        """Make that the user's current incident, and return its summary with 送信."""

    def start(
        self, text: str, *, drill_id: str | None = None, mode: Mode | None = None
    ) -> list[Reply]:
        """Start a new incident from this text, as if the user had typed 新規 first."""

    def ask(self, question: str, action: str, *args: str) -> list[Reply]:
        """Ask for free text. The answer calls that action with these args and then the text."""


Handler = Callable[..., list[Reply]]
"""Called with the turn and then the arguments, all of them strings."""


@dataclass(frozen=True)
class TypedCommand:
    handler: Handler
    help: str


ACTIONS: dict[str, Handler] = {}
TYPED_COMMANDS: dict[str, TypedCommand] = {}


def action(name: str) -> Callable[[Handler], Handler]:
    """Register what a button does. The name is short ASCII, and stored buttons rely on it."""

    def register(handler: Handler) -> Handler:
        ACTIONS[name] = handler
        return handler

    return register


def typed_command(word: str, help: str) -> Callable[[Handler], Handler]:
    """Register a word that, alone or before a space, calls a handler with the rest of the text."""

    def register(handler: Handler) -> Handler:
        TYPED_COMMANDS[word] = TypedCommand(handler, help)
        return handler

    return register


def button(label: str, action_name: str, *args: object) -> Button:
    """Anyone can forge a payload, so the action itself must check who may do it."""
    payload = "|".join([action_name, *map(str, args)])
    if len(payload.encode()) > MAX_PAYLOAD_BYTES:
        raise ValueError(f"the payload of {action_name} is too long")
    return Button(label, payload)
