"""The bot in a terminal: a message a line, with buttons shown as their labels."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

import sqlalchemy as sa

from bot.conversation import Conversation
from bot.mailbox import transcript
from bot.mailbox.apology import set_aside
from bot.mailbox.clerk import whereabouts
from bot.mailbox.files import draw_for
from bot.messages import FormFile, Incoming, Reply
from bot.notices.deliveries import call_for_help
from bot.notices.wording import mark
from incidents.errors import SokuhoError
from incidents.incident import routing
from incidents.incident.state import Incident
from incidents.store.database import Database
from incidents.terms import Channel, Medium, Mode
from projections.models.incidents import incident_list
from projections.models.outbox import outbox

log = logging.getLogger(__name__)

# A server that is running may be sending it at this moment.
_ON_ITS_WAY = timedelta(seconds=5)


@dataclass(frozen=True)
class Terminal:
    db: Database
    conversation: Conversation
    user_id: str
    folder: Path
    """Where PDFs are written."""
    write: Callable[[str], None]
    mode: Mode | None = None

    def say(self, text: str) -> list[Reply]:
        """A fault in one line does not cost the lines after it."""
        message = Incoming(Channel.TERMINAL, self.user_id, self.db.clock(), text, mode=self.mode)
        try:
            replies = self._answer(message)
        except SokuhoError:
            raise
        except Exception as error:
            log.error("a message failed with %s", whereabouts(error))
            with self.db.write() as tx:
                # As a notice, its button can be pressed by typing the label.
                transcript.add_notice(tx, [self.user_id], set_aside(tx, self.user_id, text))
            return self.show_notices()
        return self._shown(replies)

    def receive(self, message: Incoming) -> list[Reply]:
        return self._shown(self._answer(message))

    def show_notices(self) -> list[Reply]:
        with self.db.read() as tx:
            if not transcript.has_unshown_notices(tx, self.user_id):
                return []
        with self.db.write() as tx:
            notices = transcript.take_unshown_notices(tx, self.user_id)
        return self._shown(notices)

    def warn_of_undelivered(self) -> None:
        """On leaving: there may be no server running to retry, or to say whom to telephone."""
        with self.db.read() as tx:
            waiting = sa.select(outbox.c.incident).where(outbox.c.due_at.is_not(None)).distinct()
            own = incident_list.c.org == tx.directory.user(self.user_id).org
            ours = waiting.join(incident_list, incident_list.c.source == outbox.c.source).where(own)
            incidents = [tx.get(Incident, one) for one in tx.execute(ours).scalars().all()]
            warnings = [
                Reply(mark(incident.mode) + "\n".join(call_for_help(tx, incident, delivery)))
                for incident in incidents
                for delivery in routing.next_in_line(incident)
                if delivery.owed.medium is Medium.MAIL
                and not (delivery.reached or delivery.trouble_raised)
                and (delivery.attempts or tx.now - delivery.queued_at > _ON_ITS_WAY)
            ]
        if warnings:
            self._shown([*warnings, Reply("再送は sokuho serve か sokuho work が行います。")])

    def _answer(self, message: Incoming) -> list[Reply]:
        with self.db.write() as tx:
            return self.conversation.respond(tx, tx.directory.user(self.user_id), message)

    def _shown(self, replies: list[Reply]) -> list[Reply]:
        for reply in replies:
            lines = [reply.text, self._saved(reply.file) if reply.file else ""]
            lines.append(" ".join(f"[{button.label}]" for button in reply.buttons))
            self.write("\n".join(filter(None, lines)) + "\n")
        return replies

    def _saved(self, file: FormFile) -> str:
        """The report is already filed, so a PDF that cannot be written must not end the chat."""
        try:
            pdf = draw_for(self.db, self.user_id, file)
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            (self.folder / pdf.name).write_bytes(pdf.data)
        except (SokuhoError, OSError) as error:
            return f"PDFを保存できませんでした: {error}"
        return f"PDF: {self.folder / pdf.name}"
