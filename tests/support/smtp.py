"""A real SMTP server on loopback that can be told to refuse, hang or drop the line.

with MailServer() as server:          # or tls="starttls" / "implicit", login=(user, password)
    server.at_rcpt["iwate@example.org"] = "550 no such user"   # until the key is deleted
    server.at_data["fdma@example.org"] = [DROP]                # a list is used up, one a try
    work_until_idle(server.serving(sokuho))                    # or SOKUHO_SMTP_URL=server.url
    server.to("fdma@example.org")[0].subject
"""

import asyncio
import email
import email.policy
import io
import ssl
import threading
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import quote

from aiosmtpd.smtp import SMTP, AuthResult
from pydantic import SecretStr

HANG = "hang"
"""No answer until `release()`; then the step succeeds."""
DROP = "drop"
"""The line is cut with no answer. At DATA the mail is kept, as a real server may keep it."""
ANYONE = "*"


@dataclass
class Received:
    sender: str
    recipients: list[str]
    raw: bytes
    secure: bool = False

    @cached_property
    def message(self):
        return email.message_from_bytes(self.raw, policy=email.policy.default)

    @property
    def subject(self):
        return str(self.message["Subject"])

    @property
    def body(self):
        return self.message.get_body().get_content().replace("\r\n", "\n")

    @property
    def files(self):
        return {part.get_filename(): part.get_content() for part in self.message.iter_attachments()}

    @property
    def pdf(self):
        return next(data for name, data in self.files.items() if name.endswith(".pdf"))

    @property
    def pdf_text(self):
        import pdfplumber

        with pdfplumber.open(io.BytesIO(self.pdf)) as document:
            return "\n".join(page.extract_text() for page in document.pages)


def saved_mails(data_folder):
    """What was saved under a data folder instead of being sent, by file name."""
    files = sorted((data_folder / "mail").glob("*.eml"))
    return {file.name: Received("", [], file.read_bytes()) for file in files}


class _Session(SMTP):
    def connection_made(self, transport):
        super().connection_made(transport)
        self.event_handler.sessions.add(self)


class MailServer:
    def __init__(self, *, tls=None, certificate=None, login=None, port=0):
        """`certificate` is a trustme leaf certificate."""
        self.tls, self.login, self.port = tls, login, port
        self.mails = []
        self.at_mail, self.at_rcpt, self.at_data = {}, {}, {}
        """By address or `ANYONE`: a reply, `HANG`, `DROP`, or a list of those."""
        self.asked_for = []
        """Every recipient named, accepted or not."""
        self.hanging = 0
        self.sessions = set()
        """Every connection so far."""
        self._context = None
        if tls:
            self._context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
            certificate.configure_cert(self._context)
        self._news = threading.Condition()
        self._loop = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    @property
    def url(self):
        scheme = {None: "smtp", "starttls": "smtp+starttls", "implicit": "smtps"}[self.tls]
        login = ":".join(quote(part, safe="") for part in self.login) + "@" if self.login else ""
        return f"{scheme}://{login}127.0.0.1:{self.port}"

    def serving(self, sokuho, *, url=None, **settings):
        """The same open Sokuho, with its mail going to this server."""
        changes = {"smtp_url": SecretStr(url or self.url), **settings}
        return replace(sokuho, settings=sokuho.settings.model_copy(update=changes))

    def to(self, address):
        return [mail for mail in self.mails if address in mail.recipients]

    def wait_until(self, condition, seconds=60):
        with self._news:
            assert self._news.wait_for(condition, seconds), "the mail server waited in vain"

    def release(self):
        """Let whatever hangs go on, now and from now on."""
        self._loop.call_soon_threadsafe(self._released.set)

    def start(self):
        """Again after `stop`, it listens on the same port."""
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._run(self._listen())
        return self

    def stop(self):
        if self._loop:
            self._run(self._shut())
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()
            self._loop.close()
            self._loop = None

    def cut_connections(self):
        self._run(self._cut())

    async def handle_MAIL(self, server, session, envelope, address, options):
        if self.login and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if reply := await self._act(server, _next(self.at_mail, [address])):
            return reply
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked_for.append(address)
        if reply := await self._act(server, _next(self.at_rcpt, [address])):
            return reply
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        step = _next(self.at_data, envelope.rcpt_tos)
        if step in (None, HANG, DROP):
            secure = server.transport.get_extra_info("ssl_object") is not None
            mail = Received(envelope.mail_from, envelope.rcpt_tos, envelope.content, secure)
            self.mails.append(mail)
            self._tell()
        return await self._act(server, step) or "250 OK"

    async def handle_exception(self, error):
        return f"451 {type(error).__name__}"

    async def _act(self, server, step):
        if step == DROP:
            server.transport.abort()
            await asyncio.Event().wait()
        if step != HANG:
            return step
        self.hanging += 1
        self._tell()
        try:
            await self._released.wait()
        finally:
            self.hanging -= 1
        return None

    def _tell(self):
        with self._news:
            self._news.notify_all()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(30)

    def _authenticate(self, server, session, envelope, mechanism, given):
        right = (given.login.decode(), given.password.decode()) == self.login
        return AuthResult(success=right, handled=False)

    async def _listen(self):
        def session():
            return _Session(
                self,
                hostname="localhost",
                tls_context=self._context if self.tls == "starttls" else None,
                authenticator=self._authenticate,
                auth_require_tls=False,
            )

        self._released = asyncio.Event()
        self._listener = await self._loop.create_server(
            session, "127.0.0.1", self.port, ssl=self._context if self.tls == "implicit" else None
        )
        self.port = self._listener.sockets[0].getsockname()[1]

    async def _cut(self):
        for session in self.sessions:
            if session.transport:
                session.transport.abort()
        await asyncio.sleep(0.01)

    async def _shut(self):
        self._listener.close()
        await asyncio.sleep(0)
        await self._cut()
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)


def _next(script, addresses):
    step = next((script[one] for one in [*addresses, ANYONE] if one in script), None)
    if isinstance(step, list):
        return step.pop(0) if step else None
    return step
