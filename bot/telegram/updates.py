"""From a Telegram update to a letter.

Updates are read one by one and only for the fields used, so an odd one never spoils its batch.
"""

import logging
import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from bot.mailbox.letter import HELP, Letter, storable, without_call
from bot.messages import Location

log = logging.getLogger(__name__)

WANTED = ["message", "edited_message", "callback_query"]
_COMMAND = re.compile(r"\s*/(start|help|sokuho)(?:@(\w+))?(?![\w@])", re.ASCII | re.IGNORECASE)
_MENTION = re.compile(r"(?<![\w.])@(\w+)", re.ASCII)
_UNREADABLE = (
    "voice", "audio", "video", "video_note", "animation", "sticker", "document", "contact",
    "poll", "dice", "story",
)  # fmt: skip

Json = dict[str, Any]


@dataclass(frozen=True)
class Me:
    id: int
    username: str = ""
    """Empty while Telegram has not said."""

    def is_called(self, name: str) -> bool:
        if self.username:
            return name.casefold() == self.username.casefold()
        return name.casefold().endswith("bot")


def letter_from(update: Any, me: Me) -> Letter | None:
    """None for what needs no answer, such as somebody joining a group."""
    try:
        if "callback_query" in update:
            return _press(update, me)
        edited = "edited_message" in update
        message = update.get("edited_message" if edited else "message")
        return _message(update, message, edited, me) if message else None
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError, OSError) as error:
        log.warning("a Telegram update could not be read (%s)", type(error).__name__)
        return None


def press_id(update: Any) -> str:
    """The id of the button press that Telegram wants answered, if it is one."""
    query = update.get("callback_query") if isinstance(update, dict) else None
    return storable(str(query.get("id", ""))) if isinstance(query, dict) else ""


def _press(update: Json, me: Me) -> Letter | None:
    query = update["callback_query"]
    chat = (query.get("message") or {}).get("chat") or query["from"]
    payload = storable(query.get("data") or "")
    return replace(_envelope(update, query["from"], chat, me), payload=payload) if payload else None


def _message(update: Json, message: Json, edited: bool, me: Me) -> Letter | None:
    sender = message.get("from")
    if not sender or sender.get("is_bot"):
        return None
    letter = _envelope(update, sender, message["chat"], me)
    text, called = _without_address(
        storable(message.get("text") or message.get("caption") or ""), me
    )
    replied_to = (message.get("reply_to_message") or {}).get("from") or {}
    said = message.get("edit_date") or message.get("date")
    letter = replace(
        letter,
        said_at=datetime.fromtimestamp(said, UTC) if said else None,
        text=text,
        message_id=str(int(message.get("message_id", 0))),
        edited=edited,
        addressed=not letter.in_group or called or replied_to.get("id") == me.id,
    )
    if edited:
        # The photo came with the original, and a live location is "edited" as it moves.
        return letter if text else None
    photo, location = _photo(message), _location(message)
    unsupported = not photo and any(kind in message for kind in _UNREADABLE)
    if not (text or photo or location or unsupported):
        return replace(letter, text=HELP) if called else None
    album = storable(str(message.get("media_group_id") or ""))[:64]
    return replace(letter, photo=photo, location=location, unsupported=unsupported, album=album)


def _envelope(update: Json, sender: Json, chat: Json, me: Me) -> Letter:
    account, chat_id = str(int(sender["id"])), str(int(chat["id"]))
    in_group = chat.get("type", "private") != "private"
    key = f"{me.id}:{int(update['update_id'])}:{account}"
    return Letter(key=key, account=account, chat=chat_id, in_group=in_group)


def _without_address(text: str, me: Me) -> tuple[str, bool]:
    """What is said to the bot, and whether the text names it."""
    if command := _COMMAND.match(text):
        if command[2] and not me.is_called(command[2]):
            return text, False
        rest = text[command.end() :].lstrip()
        # A t.me link with ?start=CODE arrives as "/start CODE".
        return (HELP if command[1].lower() == "help" else rest), True
    rest, mentions = _MENTION.sub(lambda m: "" if me.is_called(m[1]) else m[0], text), False
    if rest != text:
        rest, mentions = rest.strip(), True
    rest, called = without_call(rest)
    return rest, called or mentions


def _photo(message: Json) -> str:
    if sizes := message.get("photo"):
        return storable(max(sizes, key=lambda size: size.get("width", 0))["file_id"])
    document = message.get("document") or {}
    is_image = str(document.get("mime_type", "")).startswith("image/")
    return storable(document["file_id"]) if is_image else ""


def _location(message: Json) -> Location | None:
    venue = message.get("venue") or {}
    point = message.get("location") or venue.get("location")
    if not point:
        return None
    address = " ".join(filter(None, (venue.get("address"), venue.get("title"))))
    return Location(float(point["latitude"]), float(point["longitude"]), storable(address))
