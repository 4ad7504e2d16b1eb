"""From one incoming message to its replies."""

import inspect
import re
from dataclasses import dataclass, replace

from bot.actions import ACTIONS, action
from bot.conversation import holding, listing, recording, telling
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue, StillHeld
from bot.conversation.edits import edited
from bot.conversation.memory import Said, recall, remember
from bot.conversation.offered import last_line, typed_button
from bot.conversation.words import COMMANDS, INCIDENT_ID, find_command, split_id
from bot.messages import Incoming, Reply
from bot.reader import MAX_MESSAGE_LENGTH
from incidents.directory.state import User
from incidents.discovery import import_modules
from incidents.errors import Refused, SokuhoError, StorageError
from incidents.facts import checked_text
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.contents import keep_text
from incidents.store.transaction import Transaction
from incidents.terms import Mode


@dataclass(frozen=True)
class Conversation:
    mail_configured: bool

    def __post_init__(self) -> None:
        # Each module registers its own buttons and command words.
        for package in ("bot.conversation", "bot.notices"):
            import_modules(package)

    def respond(self, tx: Transaction, user: User, message: Incoming) -> list[Reply]:
        """Everything that it changes, its own memory included, commits with `tx`."""
        try:
            tx.directory.user(user.id)
            message = replace(
                message, text=checked_text(message.text, "メッセージ", MAX_MESSAGE_LENGTH)
            )
        except StorageError:
            raise
        except SokuhoError as refusal:
            return [Reply(str(refusal))]
        memory = recall(tx, user.id, message.mode)
        asked = memory.prompt
        turn = _Turn(tx, user, message, _said(tx, user, message), memory, self.mail_configured)
        try:
            with tx.attempt():
                replies = _dispatch(turn)
        except StorageError:
            raise
        except SokuhoError as refusal:
            turn.memory = recall(tx, user.id, message.mode)
            if isinstance(refusal, StillHeld) and turn.memory.held:
                replies = holding.ask_again(
                    turn, "先に、保留中のメッセージの扱いを選んでください。"
                )
            else:
                return turn.say(turn.about, str(refusal))
        # Doing anything else ends a request for text, or a later message would pass for it.
        if asked and asked.action and turn.memory.prompt is asked and not turn.memory.held:
            turn.memory.prompt = None
        if replies:
            turn.memory.buttons = tuple(one for reply in replies for one in reply.buttons)
            turn.memory.last_line = last_line(tx, user.id)
        remember(tx, user.id, message.mode, turn.memory)
        return replies


class _Turn(Dialogue):
    """What `bot.actions.Turn` promises to other features."""

    @property
    def mode(self) -> Mode:
        return self.default_mode

    @property
    def drill_id(self) -> str | None:
        return self.drill if self.default_mode is Mode.DRILL else None

    def show(self, incident_id: str) -> list[Reply]:
        incident = self.load(incident_id)
        holding.refuse_to_leave(self, incident)
        return card(self, incident)

    def start(
        self, text: str, *, drill_id: str | None = None, mode: Mode | None = None
    ) -> list[Reply]:
        if self.memory.held:
            raise StillHeld
        mode = Mode.DRILL if drill_id else mode or self.default_mode
        return recording.start(self, [self.said.model_copy(update={"text": text})], mode, drill_id)


def _said(tx: Transaction, user: User, message: Incoming) -> Said:
    source = [message.channel.value, message.chat, user.id, message.message_id]
    return Said(
        text=message.text,
        digest=keep_text(tx, message.text) if message.text else "",
        at=min(message.said_at, tx.now),
        message="|".join(source) if message.message_id and not message.payload else "",
        photo=message.photo,
        location=message.location,
    )


def _dispatch(turn: _Turn) -> list[Reply]:
    message = turn.message
    if message.payload:
        return _press(turn, message.payload)
    if message.edited:
        return edited(turn)
    if not (message.text or message.photo or message.location):
        return []
    bare = not (message.photo or message.location)
    if bare and (offered := typed_button(turn, message.text)):
        return _press(turn, offered.payload)
    if found := find_command(message.text):
        handler, rest = found
        if bare or rest:
            return handler(turn, rest)
        # A photo captioned 送信 is attached and shown first, like any other addition.
        return telling.tell(turn, turn.rest(""))
    typed_id, rest = split_id(message.text)
    if bare and typed_id and not rest and not typed_id.isdigit() and not turn.memory.prompt:
        return listing.show(turn, typed_id)
    return telling.tell(turn, turn.said)


def _press(turn: _Turn, payload: str) -> list[Reply]:
    name, *args = payload.split("|")
    handler = ACTIONS.get(name)
    if handler is None or not payload.isprintable():
        raise Refused(STALE)
    try:
        inspect.signature(handler).bind(turn, *args)
    except TypeError:
        raise Refused(STALE) from None
    # Whoever registered the button, a chat held to one mode never reaches another's incident.
    for arg in args:
        incident = turn.tx.find(Incident, arg) if re.fullmatch(INCIDENT_ID, arg) else None
        if incident and turn.may(Action.VIEW, incident):
            turn.load(incident.id)
    return handler(turn, *args)


@action("show")
def _show(turn: _Turn, incident_id: str) -> list[Reply]:
    return turn.show(incident_id)


@action("word")
def _word(turn: _Turn, incident_id: str, word: str) -> list[Reply]:
    if word not in COMMANDS or (word == "やめる" and incident_id not in ("", turn.incident_id)):
        raise Refused(STALE)
    if incident_id and incident_id != turn.incident_id:
        incident = turn.load(incident_id)
        holding.refuse_to_leave(turn, incident)
        turn.focus(incident)
    return COMMANDS[word].handler(turn, "")
