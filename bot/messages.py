"""What passes between the conversation and any messenger."""

from dataclasses import dataclass
from datetime import datetime

from incidents.incident.report import Attachment
from incidents.terms import Channel, Mode

MAX_PAYLOAD_BYTES = 64
MAX_LABEL_LENGTH = 20


@dataclass(frozen=True)
class Location:
    latitude: float
    longitude: float
    address: str = ""


@dataclass(frozen=True)
class Incoming:
    """One message or button press from a known user."""

    channel: Channel
    chat: str
    said_at: datetime
    text: str = ""
    """The message, or a photo's caption."""
    payload: str = ""
    """The payload of the button that was pressed."""
    message_id: str = ""
    """The messenger's own id within the chat, by which an edit finds its original."""
    edited: bool = False
    photo: Attachment | None = None
    """Already in the content store."""
    location: Location | None = None
    in_group: bool = False
    mode: Mode | None = None
    """Holds the conversation to one mode, as `sokuho chat --drill` does."""


@dataclass(frozen=True)
class Button:
    label: str
    """Typing the label presses the button. At most `MAX_LABEL_LENGTH` characters."""
    payload: str
    """At most `MAX_PAYLOAD_BYTES` in UTF-8."""


@dataclass(frozen=True)
class FormFile:
    """A PDF to send along. It is drawn when the reply goes out, outside any transaction."""

    incident: str
    report: int | None = None
    """None is a preview of the draft."""


@dataclass(frozen=True)
class Reply:
    text: str
    """Plain text, never markup."""
    buttons: tuple[Button, ...] = ()
    file: FormFile | None = None
