"""What the mailbox needs of a messenger."""

from dataclasses import dataclass
from typing import Protocol

from bot.mailbox.files import Pdf
from bot.messages import Reply
from incidents.errors import SokuhoError
from incidents.terms import Channel


class MessengerError(SokuhoError):
    """A call failed, and may work later. The message never holds a secret or a report."""


class SlowDown(MessengerError):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"送信が多すぎます。{seconds:g}秒待ちます。")
        self.seconds = seconds


class Rejected(MessengerError):
    """The same call will never work, as when the user has blocked the bot."""


@dataclass(frozen=True)
class Limits:
    text: int
    text_with_buttons: int
    buttons: int
    notices_a_second: float
    """Below the service's overall limit, which leaves room for answers."""
    calls_at_once: int


class Messenger(Protocol):
    channel: Channel
    limits: Limits

    async def send(self, chat: str, reply: Reply, *, private: bool) -> None:
        """One message, already within the limits."""

    async def send_pdf(self, chat: str, pdf: Pdf, *, private: bool) -> None: ...

    async def download(self, photo: str) -> bytes:
        """Raises `TooLarge` past `MAX_PHOTO_BYTES`."""
