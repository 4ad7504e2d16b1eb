"""Deciding what a message is: a button, a command word, an answer or free text."""

import inspect
import re

from bot.actions import ACTIONS, action
from bot.conversation import holding, listing, recording, telling
from bot.conversation.card import card
from bot.conversation.dialogue import STALE, Dialogue, StillHeld
from bot.conversation.edits import edited
from bot.conversation.offered import typed_button
from bot.conversation.send_words import asks_if_sent, send_request, without_send
from bot.conversation.typed_choice import typed_choice
from bot.conversation.words import COMMANDS, INCIDENT_ID, find_command, split_id
from bot.messages import Reply
from incidents.errors import Refused
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.terms import Mode


class ChatTurn(Dialogue):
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


def dispatch(turn: ChatTurn) -> list[Reply]:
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
    if bare and turn.memory.held and (chosen := typed_choice(turn.memory.held, message.text)):
        replies = _press(turn, chosen[0])
        more = chosen[1] and without_send(chosen[1])
        return replies + telling.tell(turn, turn.rest(more)) if more else replies
    asked_for_text = turn.memory.prompt and turn.memory.prompt.action
    if (kind := send_request(message.text)) is not None:
        # A photo captioned 送信 is attached and shown first, like any other addition.
        return _send_as(turn, kind) if bare else telling.tell(turn, turn.rest(""))
    if bare and not asked_for_text and asks_if_sent(message.text):
        return COMMANDS["履歴"].handler(turn, "")
    if without_send(message.text) != message.text.strip():
        turn.notes.append("⚠まだ送信していません。内容を確かめて、もう一度「送信」してください。")
    if found := find_command(message.text):
        handler, rest = found
        if bare or rest:
            return handler(turn, rest)
        return telling.tell(turn, turn.rest(""))
    typed_id, rest = split_id(message.text)
    if bare and typed_id and not rest and not typed_id.isdigit() and not turn.memory.prompt:
        return listing.show(turn, typed_id)
    return telling.tell(turn, turn.said)


def _send_as(turn: ChatTurn, kind: str) -> list[Reply]:
    """「最終報を送信」 must never file a plain 続報."""
    incident = turn.current() if kind else None
    intent = turn.thread(incident).intent if incident else None
    if kind and not (intent and intent.kind.label == kind):
        turn.notes.append("⚠まだ送信していません。")
        return COMMANDS[kind].handler(turn, "")
    return COMMANDS["送信"].handler(turn, "")


def _press(turn: ChatTurn, payload: str) -> list[Reply]:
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
def _show(turn: ChatTurn, incident_id: str) -> list[Reply]:
    return turn.show(incident_id)


@action("word")
def _word(turn: ChatTurn, incident_id: str, word: str) -> list[Reply]:
    if word not in COMMANDS or (word == "やめる" and incident_id not in ("", turn.incident_id)):
        raise Refused(STALE)
    if incident_id and incident_id != turn.incident_id:
        incident = turn.load(incident_id)
        holding.refuse_to_leave(turn, incident)
        turn.focus(incident)
    return COMMANDS[word].handler(turn, "")
