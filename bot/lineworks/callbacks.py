"""From a LINE WORKS callback to a letter."""

import base64
import hashlib
import hmac
import json
import logging
import re
from dataclasses import replace
from typing import Any

from bot.mailbox.letter import HELP, Letter, storable, without_call
from bot.messages import Location
from incidents.errors import InvalidInput
from incidents.times import parse_iso

log = logging.getLogger(__name__)

# What the 利用開始 button sends.
_START = "start"
_ID = re.compile(r"[!-~]{1,200}")


def is_signed(body: bytes, signature: str, bot_secret: str) -> bool:
    expected = base64.b64encode(hmac.digest(bot_secret.encode(), body, "sha256"))
    return hmac.compare_digest(expected, signature.encode(errors="replace"))


def letter_from(body: bytes, bot_secret: str) -> Letter | None:
    """None for what needs no answer, such as the bot joining a room."""
    try:
        event = json.loads(body)
        if event["type"] not in ("message", "postback"):
            return None
        letter = _envelope(event, bot_secret)
        if event["type"] == "postback":
            return replace(letter, payload=storable(event["data"]), addressed=True)
        return _with_content(letter, event["content"])
    except (AttributeError, LookupError, TypeError, ValueError, InvalidInput) as error:
        log.warning("a LINE WORKS callback could not be read (%s)", type(error).__name__)
        return None


def _envelope(event: dict[str, Any], bot_secret: str) -> Letter:
    account, room = event["source"]["userId"], str(event["source"].get("channelId") or "")
    if not _ID.fullmatch(account) or not _ID.fullmatch(room or account):
        raise ValueError("not an id")
    # There is no event id, but the time is in milliseconds, so only a repeat is wholly the same.
    # The hash is keyed so that a short message cannot be guessed back from it.
    whole = json.dumps(event, sort_keys=True).encode()
    key = hmac.new(bot_secret.encode(), b"key:" + whole, hashlib.sha256).hexdigest()[:32]
    return Letter(
        key=key,
        account=account,
        chat=room or account,
        said_at=parse_iso(event["issuedTime"]),
        message_id=key,
        in_group=bool(room),
        addressed=not room,
    )


def _with_content(letter: Letter, content: dict[str, Any]) -> Letter:
    match content["type"]:
        case "text" if content.get("postback") == _START:
            return replace(letter, text=HELP)
        case "text" if content.get("postback"):
            return replace(letter, payload=storable(content["postback"]), addressed=True)
        case "text":
            text, called = without_call(storable(content["text"]))
            text = HELP if text.strip() in ("", "/start", "/help") else text
            return replace(letter, text=text, addressed=letter.addressed or called)
        case "image" | "file":
            return replace(letter, photo=storable(content["fileId"]))
        case "location":
            point = float(content["latitude"]), float(content["longitude"])
            return replace(
                letter, location=Location(*point, storable(content.get("address") or ""))
            )
    return replace(letter, unsupported=True)
