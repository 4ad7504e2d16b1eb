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
from bot.conversation.send_words import asks_if_sent, send_request, without_send
from bot.conversation.words import COMMANDS, INCIDENT_ID, find_command, split_id
from bot.mailbox.photos import discard_photos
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
        photos = {message.photo.digest} if message.photo else set()
        try:
            tx.directory.user(user.id)
            message = replace(
                message, text=checked_text(message.text, "メッセージ", MAX_MESSAGE_LENGTH)
            )
        except StorageError:
            raise
        except SokuhoError as refusal:
            discard_photos(tx, photos)
            return [Reply(str(refusal))]
        memory = recall(tx, user.id, message.mode)
        photos |= memory.photos
        turn = _Turn(tx, user, message, _said(tx, user, message), memory, self.mail_configured)
        replies = _take_turn(turn)
        discard_photos(tx, photos - turn.attached - turn.memory.photos)
        return replies


def _take_turn(turn: "_Turn") -> list[Reply]:
    tx, user, mode, asked = turn.tx, turn.user, turn.message.mode, turn.memory.prompt
    try:
        with tx.attempt():
            replies = _dispatch(turn)
    except StorageError:
        raise
    except SokuhoError as refusal:
        turn.memory, turn.attached = recall(tx, user.id, mode), set()
        if not (isinstance(refusal, StillHeld) and turn.memory.held):
            return turn.say(turn.about, str(refusal))
        replies = holding.ask_again(turn, "先に、保留中のメッセージの扱いを選んでください。")
    # Doing anything else ends a request for text, or a later message would pass for it.
    if asked and asked.action and turn.memory.prompt is asked and not turn.memory.held:
        turn.memory.prompt = None
    if turn.memory.queued and not turn.memory.held:
        replies += _read_queued(turn)
    if replies:
        turn.memory.buttons = tuple(one for reply in replies for one in reply.buttons)
        turn.memory.last_line = last_line(tx, user.id)
    remember(tx, user.id, mode, turn.memory)
    return replies


def _read_queued(turn: Dialogue) -> list[Reply]:
    """One that is refused must not undo the 報 that this turn may just have filed."""
    queued, turn.memory.queued = turn.memory.queued, []
    replies: list[Reply] = []
    for said in map(turn.recalled, queued):
        before, was_held = (turn.memory.model_copy(deep=True), set(turn.attached)), turn.memory.held
        if said.starts_incident and not was_held:
            turn.memory.next_mode, said.starts_incident = turn.default_mode, False
        try:
            with turn.tx.attempt():
                answer = telling.tell(turn, said)
        except StorageError:
            raise
        except SokuhoError as refusal:
            turn.memory, turn.attached = before
            replies.insert(0, Reply(f"⚠「{said.text[:20]}」は入っていません。{refusal}"))
        else:
            # While a question stands, only its latest wording is worth reading.
            replies = [*(replies[:-1] if was_held else replies), *answer]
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


def _send_as(turn: _Turn, kind: str) -> list[Reply]:
    """「最終報を送信」 must never file a plain 続報."""
    incident = turn.current() if kind else None
    intent = turn.thread(incident).intent if incident else None
    if kind and not (intent and intent.kind.label == kind):
        turn.notes.append("⚠まだ送信していません。")
        return COMMANDS[kind].handler(turn, "")
    return COMMANDS["送信"].handler(turn, "")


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
