"""A mail as bytes.

Written directly because the standard library's generator costs more than drawing the form. Every
text is base64, so nothing that a user types can end a header or a part, or begin a line with a dot.
"""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from email.utils import format_datetime

from incidents.times import JST
from projections.delivery.config import Sender, is_address

# Base64 has no underscore, so no part can contain it.
_BOUNDARY = "=_sokuho_part"
# An encoded word and its header's name must fit in 76 columns.
_WORD_BYTES = 39
_LINE = 76


@dataclass(frozen=True)
class File:
    name: str
    """Short and ASCII: some mail clients break other names."""
    media_type: str
    data: bytes


@dataclass(frozen=True)
class Mail:
    sender: Sender
    to: Sequence[str]
    subject: str
    body: str
    date: datetime
    message_id: str
    references: Sequence[str] = ()
    files: Sequence[File] = ()

    def as_bytes(self) -> bytes:
        text = self.body.replace("\n", "\r\n").encode(errors="replace")
        chunks = [_lines(*self._headers()), _part(text, "Content-Type: text/plain; charset=utf-8")]
        for file in self.files:
            kind = f'Content-Type: {file.media_type}; name="{file.name}"'
            disposition = f'Content-Disposition: attachment; filename="{file.name}"'
            chunks.append(_part(file.data, kind, disposition))
        return b"".join([*chunks, f"--{_BOUNDARY}--\r\n".encode()])

    def _headers(self) -> list[str]:
        headers = [
            f"From: {_encoded(self.sender.name)}\r\n <{self.sender.address}>",
            "To: " + (",\r\n ".join(filter(is_address, self.to)) or "undisclosed-recipients:;"),
            f"Subject: {_encoded(self.subject)}",
            f"Date: {format_datetime(self.date.astimezone(JST))}",
            f"Message-ID: {self.message_id}",
        ]
        if self.references:
            headers.append(f"In-Reply-To: {self.references[-1]}")
            headers.append("References: " + "\r\n ".join(self.references))
        return [
            *headers,
            "Auto-Submitted: auto-generated",
            "MIME-Version: 1.0",
            f'Content-Type: multipart/mixed; boundary="{_BOUNDARY}"',
        ]


def _encoded(text: str) -> str:
    """One line of text as RFC 2047 words, none of which splits a character."""
    words = [b""]
    for character in " ".join(text.split()):
        encoded = character.encode() if character.isprintable() else b""
        if len(words[-1]) + len(encoded) > _WORD_BYTES:
            words.append(b"")
        words[-1] += encoded
    return "\r\n ".join(f"=?utf-8?b?{base64.b64encode(word).decode()}?=" for word in words)


def _lines(*headers: str) -> bytes:
    return "\r\n".join([*headers, "", ""]).encode("ascii")


def _part(data: bytes, *headers: str) -> bytes:
    encoded = base64.b64encode(data)
    lines = [encoded[start : start + _LINE] for start in range(0, len(encoded), _LINE)]
    head = _lines(f"--{_BOUNDARY}", *headers, "Content-Transfer-Encoding: base64")
    return head + b"\r\n".join(lines) + b"\r\n"
