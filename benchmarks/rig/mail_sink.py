"""An SMTP server that keeps whatever it is sent.

It shares the cores with what is being measured, so it takes a mail in blocks; aiosmtpd reads line
by line, which costs more than sending the mail did.
"""

import asyncio
import contextlib
import email
import re
import threading
import time
from collections.abc import Coroutine
from dataclasses import dataclass, field
from typing import Any, Self

from benchmarks.rig.processes import LOOPBACK

_END_OF_MAIL = b"\r\n.\r\n"
_LARGEST_MAIL = 2**25


@dataclass(frozen=True)
class Received:
    recipients: tuple[str, ...]
    data: bytes = field(repr=False)
    at: float = field(default_factory=time.monotonic)

    @property
    def message_id(self) -> str:
        found = re.search(rb"^Message-ID:\s*(\S+)", self.data, re.IGNORECASE | re.MULTILINE)
        return found[1].decode() if found else ""

    def contents(self) -> tuple[str, list[bytes]]:
        """Its text, and its PDFs."""
        text, pdfs = "", []
        for part in email.message_from_bytes(self.data).walk():
            payload = part.get_payload(decode=True)
            if isinstance(payload, bytes) and part.get_content_type() == "application/pdf":
                pdfs.append(payload)
            elif isinstance(payload, bytes) and part.get_content_type() == "text/plain":
                text += payload.decode()
        return text, pdfs


class MailSink:
    """Use it as a context manager. After `go_down`, `come_up` listens on the same port again."""

    def __init__(self) -> None:
        self.received: list[Received] = []
        self.delay = 0.0
        """Seconds between keeping a mail and saying so."""
        self.port = 0
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._sessions: set[asyncio.Task[None]] = set()

    def __enter__(self) -> Self:
        self._thread.start()
        self.come_up()
        return self

    def __exit__(self, *_: object) -> None:
        self.go_down()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    @property
    def url(self) -> str:
        return f"smtp://{LOOPBACK}:{self.port}"

    def come_up(self) -> None:
        self._run(self._listen())

    def go_down(self) -> None:
        """Refuse new connections and cut those that are open."""
        self._run(self._close())

    def _run(self, work: Coroutine[Any, Any, None]) -> None:
        asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _listen(self) -> None:
        self._server = await asyncio.start_server(
            self._welcome, LOOPBACK, self.port, limit=_LARGEST_MAIL
        )
        self.port = self._server.sockets[0].getsockname()[1]

    async def _close(self) -> None:
        self._server.close()
        for session in self._sessions:
            session.cancel()
        await asyncio.gather(*self._sessions, return_exceptions=True)

    def _welcome(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        session = asyncio.create_task(self._converse(reader, writer))
        self._sessions.add(session)
        session.add_done_callback(lambda _: writer.close())
        session.add_done_callback(self._sessions.discard)

    async def _converse(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        recipients: list[str] = []
        writer.write(b"220 sink\r\n")
        # The sender may be killed in the middle of a mail, which is then not kept.
        with contextlib.suppress(ConnectionError, asyncio.IncompleteReadError):
            while line := await reader.readline():
                match line[:4].upper():
                    case b"MAIL":
                        recipients = []
                    case b"RCPT":
                        recipients.append(line.partition(b"<")[2].partition(b">")[0].decode())
                    case b"DATA":
                        writer.write(b"354 go ahead\r\n")
                        data = await reader.readuntil(_END_OF_MAIL)
                        self.received.append(Received(tuple(recipients), data[:-3]))
                        await asyncio.sleep(self.delay)
                    case b"QUIT":
                        writer.write(b"221 bye\r\n")
                        return
                writer.write(b"250 ok\r\n")
