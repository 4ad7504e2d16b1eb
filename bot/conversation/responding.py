"""From one incoming message to its replies."""

from dataclasses import dataclass, replace

from bot.conversation import holding, telling
from bot.conversation.dialogue import Dialogue, StillHeld
from bot.conversation.dispatching import ChatTurn, dispatch
from bot.conversation.memory import Said, recall, remember
from bot.conversation.offered import last_line
from bot.mailbox.photos import discard_photos
from bot.messages import Incoming, Reply
from bot.reader import MAX_MESSAGE_LENGTH
from incidents.directory.state import User
from incidents.discovery import import_modules
from incidents.errors import SokuhoError, StorageError, TooLarge
from incidents.facts import checked_text
from incidents.store.contents import keep_text
from incidents.store.transaction import Transaction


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
            advice = "この内容は報告に入っていません。分けて送ってください。"
            return [Reply(f"⚠{refusal}{advice}" if isinstance(refusal, TooLarge) else str(refusal))]
        memory = recall(tx, user.id, message.mode)
        photos |= memory.photos
        turn = ChatTurn(tx, user, message, _said(tx, user, message), memory, self.mail_configured)
        replies = _take_turn(turn)
        discard_photos(tx, photos - turn.attached - turn.memory.photos)
        return replies


def _take_turn(turn: ChatTurn) -> list[Reply]:
    tx, user, mode, asked = turn.tx, turn.user, turn.message.mode, turn.memory.prompt
    try:
        with tx.attempt():
            replies = dispatch(turn)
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
