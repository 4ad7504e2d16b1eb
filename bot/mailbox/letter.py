"""One incoming message as every messenger's adapter hands it in."""

import re
from dataclasses import dataclass
from datetime import datetime

from bot.messages import Location

HELP = "ヘルプ"
UNSUPPORTED = (
    "この種類のメッセージは読めません。文字・写真・位置情報で送ってください。"
    "音声・動画・スタンプ・書類は報告に入りません。"
)
_CALL = re.compile(r"\s*(?:[/／]sokuho|[#＃]即報)(?![A-Za-z0-9_@])[\s:：、]*", re.IGNORECASE)


@dataclass(frozen=True)
class Letter:
    key: str
    """The same whenever the messenger repeats this message."""
    account: str
    chat: str
    said_at: datetime | None = None
    text: str = ""
    payload: str = ""
    message_id: str = ""
    edited: bool = False
    photo: str = ""
    """The messenger's id for a photo that is yet to be downloaded."""
    album: str = ""
    location: Location | None = None
    in_group: bool = False
    addressed: bool = True
    """False for talk in a group that does not call on the bot."""
    unsupported: bool = False
    """It held something that cannot go into a report, such as a voice message."""


def without_call(text: str) -> tuple[str, bool]:
    """The text without a leading /sokuho or #即報, and whether it had one."""
    call = _CALL.match(text)
    return (text[call.end() :], True) if call else (text, False)


def storable(text: str) -> str:
    return text.replace("\x00", "\ufffd").encode(errors="replace").decode()
