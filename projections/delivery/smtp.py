"""Handing one mail to the mail server, with an outcome for each recipient."""

import re
import ssl
from collections.abc import Sequence

import aiosmtplib as smtplib

from incidents.incident.delivery import Outcome
from incidents.incident.describe import one_line
from projections.delivery.config import SmtpServer, is_address
from projections.delivery.progress import Progress
from projections.delivery.smtp_pool import SmtpPool, connect, drop, hang_up

_FAULTS = (smtplib.SMTPException, OSError)
_START_INPUT = 354
_CLOSING = 421
_SIGN_IN_FIRST = 530
# A server may scan a mail before it answers, and giving up then makes a duplicate.
_FINAL_REPLY_TIMEOUTS = 3
_SLOWEST_BYTES_PER_SECOND = 50_000
_STATUS = re.compile(r"\d\.\d{1,3}\.\d{1,3}")
_MAY_HAVE_ARRIVED = "本文の送信後に応答が途絶えました。届いている可能性があります。"


class Smtp:
    def __init__(self, server: SmtpServer, sender: str) -> None:
        self._server, self._sender = server, sender
        self.pool = SmtpPool()

    async def send(self, addresses: Sequence[str], message: bytes, progress: Progress) -> None:
        """`message` comes from `Mail.as_bytes`."""
        waiting = [address for address in addresses if is_address(address)]
        progress.note(addresses, Outcome.REFUSED, "メールアドレスの形式が正しくありません。")
        progress.note(waiting, Outcome.DEFERRED, "メールサーバーの応答を待つ間に中断しました。")
        if not waiting:
            return
        async with self.pool.turn():
            client = None
            try:
                client = await self._begin()
                await self._name_recipients(client, waiting, progress)
                if waiting and await self._transfer(client, waiting, message, progress):
                    self.pool.give_back(client)
                    client = None
            except _FAULTS as error:
                progress.note(waiting, *self._explain(error))
            finally:
                if client:
                    drop(client)

    async def check(self) -> tuple[bool, str]:
        """Connect, secure the line and sign in, but send nothing."""
        server = self._server
        try:
            client = await connect(server)
            try:
                await client.noop()
            finally:
                await hang_up(client)
        except _FAULTS as error:
            return False, self._explain(error)[1]
        secured = "暗号化なし" if server.tls is None else "TLS"
        signed_in = "、認証済み" if server.username else ""
        return True, f"{server.host}:{server.port} に接続できました({secured}{signed_in})。"

    async def _begin(self) -> smtplib.SMTP:
        """A connection on which the sender has been accepted."""
        if client := self.pool.take():
            try:
                return await self._name_sender(client)
            except _FAULTS:
                pass  # The server has closed it meanwhile, or takes only so many mails on one.
        return await self._name_sender(await connect(self._server))

    async def _name_sender(self, client: smtplib.SMTP) -> smtplib.SMTP:
        try:
            await client.mail(self._sender)
        except BaseException:
            drop(client)
            raise
        return client

    async def _name_recipients(
        self, client: smtplib.SMTP, waiting: list[str], progress: Progress
    ) -> None:
        """Leaves in `waiting` those that the server has not turned down."""
        for address in tuple(waiting):
            reply = await client.execute_command(b"RCPT", f"TO:<{address}>".encode())
            if reply.code == _CLOSING:
                raise smtplib.SMTPResponseException(reply.code, reply.message)
            if reply.code // 100 != 2:
                waiting.remove(address)
                detail = f"あて先が受け付けられません: {self._quoted(reply.code, reply.message)}"
                progress.note([address], _outcome(reply.code), detail)

    async def _transfer(
        self, client: smtplib.SMTP, waiting: list[str], message: bytes, progress: Progress
    ) -> bool:
        # Not `client.data`, which hides whether the line failed before or after the mail left.
        reply = await client.execute_command(b"DATA")
        protocol = client.protocol
        if reply.code != _START_INPUT or protocol is None:
            raise smtplib.SMTPDataError(reply.code, reply.message)
        protocol.write(message + b".\r\n")
        progress.note(waiting, Outcome.UNKNOWN, _MAY_HAVE_ARRIVED)
        patience = _FINAL_REPLY_TIMEOUTS * self._server.timeout
        try:
            reply = await protocol.read_response(
                patience + len(message) / _SLOWEST_BYTES_PER_SECOND
            )
        except _FAULTS:
            return False
        if reply.code // 100 in (4, 5):
            raise smtplib.SMTPDataError(reply.code, reply.message)
        if reply.code // 100 == 2:
            progress.note(waiting, Outcome.ACCEPTED, self._quoted(reply.code, reply.message))
        return reply.code // 100 == 2

    def _explain(self, error: BaseException) -> tuple[Outcome, str]:
        """A fault of the line or of our own sign-in says nothing about the desk: it is retried."""
        match error:
            case smtplib.SMTPDataError(code=code, message=text):
                # A content filter's words can quote the report, so only its codes are kept.
                status = " ".join([str(code), *_STATUS.findall(text)[:1]])
                return _outcome(code), f"メールが受け付けられません: {status}"
            case smtplib.SMTPSenderRefused(code=code, message=text):
                return _outcome(code), f"差出人が受け付けられません: {self._quoted(code, text)}"
            case smtplib.SMTPAuthenticationError(code=code):
                detail = f"メールサーバーの認証に失敗しました: {code}"
            case smtplib.SMTPResponseException(code=code, message=text):
                detail = f"メールサーバーを利用できません: {self._quoted(code, text)}"
            case _:
                detail = _line_fault(error)
        return Outcome.DEFERRED, detail

    def _quoted(self, code: int, text: str) -> str:
        if password := self._server.password:
            text = text.replace(password, "***")
        return one_line(f"{code} " + "".join(c if c.isprintable() else " " for c in text), 200)


def _outcome(code: int) -> Outcome:
    return Outcome.REFUSED if code // 100 == 5 and code != _SIGN_IN_FIRST else Outcome.DEFERRED


def _line_fault(error: BaseException) -> str:
    match error.__cause__ if isinstance(error.__cause__, ssl.SSLError) else error:
        case ssl.SSLCertVerificationError(verify_message=why):
            return f"メールサーバーの証明書を確認できません: {why}"
        case ssl.SSLError():
            return "メールサーバーとTLSで接続できません。"
        case TimeoutError():
            return "メールサーバーが応答しません。"
        case smtplib.SMTPConnectError():
            return "メールサーバーに接続できません。"
        case OSError():
            return "メールサーバーとの接続が切れました。"
    return "メールサーバーが、設定されたSTARTTLSまたは認証に対応していません。"
