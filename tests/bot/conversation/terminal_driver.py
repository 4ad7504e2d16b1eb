"""Drives the conversation through `bot.terminal`, for the shared suite and the finer tests."""

from itertools import count
from pathlib import Path

from bot.conversation import Conversation
from bot.mailbox import photos
from bot.messages import Button, Incoming, Location
from bot.terminal import Terminal
from incidents.terms import Channel
from tests.bot.conversation_suite import Heard


class _WithoutPdfs(Terminal):
    def _saved(self, file):
        return ""


class TerminalDriver:
    def __init__(self, world, *, mode=None, mail_configured=False, draws=False):
        self.world, self.mode = world, mode
        self._conversation = Conversation(mail_configured)
        self._terminal_class = Terminal if draws else _WithoutPdfs
        self._ids = count(1)

    def say(self, user, *lines, **more):
        """Returns the answer to the last line."""
        return [self._send(user, text=line, **more) for line in lines][-1]

    def press(self, user, button):
        return self._send(user, payload=button.payload)

    def forge(self, user, payload):
        return self.press(user, Button("", payload))

    def edit(self, user, message_id, text):
        return self._send(user, text=text, message_id=message_id, edited=True)

    def send_photo(self, user, jpeg, caption=""):
        checked = photos.checked_photo(jpeg)
        with self.world.db.write() as tx:
            photo = photos.keep_photo(tx, checked)
        return self._send(user, photo=photo, text=caption)

    def send_location(self, user, latitude, longitude):
        return self._send(user, location=Location(latitude, longitude))

    def notices(self, user):
        return self._heard(user, lambda terminal: terminal.show_notices())

    def _send(self, user, **parts):
        parts = {"message_id": str(next(self._ids)), "mode": self.mode, **parts}
        message = Incoming(Channel.TERMINAL, user, self.world.db.clock(), **parts)
        heard = self._heard(user, lambda terminal: terminal.receive(message))
        heard.message_id = message.message_id
        return heard

    def _heard(self, user, act):
        printed, folder = [], self.world.sokuho.settings.data / "pdf"
        terminal = self._terminal_class(
            self.world.db, self._conversation, user, folder, printed.append
        )
        replies = act(terminal)
        paths = [line[5:] for line in "\n".join(printed).splitlines() if line.startswith("PDF: ")]
        return Heard(
            [reply.text for reply in replies],
            [button for reply in replies for button in reply.buttons],
            [Path(path).read_bytes() for path in paths],
        )
