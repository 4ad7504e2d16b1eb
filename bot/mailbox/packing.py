"""Replies and letters as they are stored."""

import json
from dataclasses import asdict
from datetime import datetime

from bot.mailbox.letter import Letter
from bot.messages import Button, FormFile, Location, Reply


def pack(item: Reply | Letter) -> bytes:
    fields = json.dumps(asdict(item), ensure_ascii=False, default=datetime.isoformat)
    return fields.encode(errors="replace")


def unpack(stored: bytes) -> Reply:
    fields = json.loads(stored)
    buttons = tuple(Button(**button) for button in fields["buttons"])
    return Reply(fields["text"], buttons, FormFile(**fields["file"]) if fields["file"] else None)


def unpack_letter(stored: bytes) -> Letter:
    fields = json.loads(stored)
    fields["said_at"] = fields["said_at"] and datetime.fromisoformat(fields["said_at"])
    fields["location"] = fields["location"] and Location(**fields["location"])
    return Letter(**fields)
