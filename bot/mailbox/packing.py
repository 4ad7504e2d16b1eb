"""A reply as it is stored."""

import json
from dataclasses import asdict

from bot.messages import Button, FormFile, Reply


def pack(reply: Reply) -> bytes:
    return json.dumps(asdict(reply), ensure_ascii=False).encode(errors="replace")


def unpack(stored: bytes) -> Reply:
    fields = json.loads(stored)
    buttons = tuple(Button(**button) for button in fields["buttons"])
    return Reply(fields["text"], buttons, FormFile(**fields["file"]) if fields["file"] else None)
