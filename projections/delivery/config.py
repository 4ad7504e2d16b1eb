"""How mail leaves this machine."""

import re
import ssl
from dataclasses import dataclass, field
from email.utils import parseaddr
from pathlib import Path
from urllib.parse import unquote, urlsplit

from incidents.errors import InvalidInput

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_ADDRESS = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9][A-Za-z0-9.-]{0,250}", re.ASCII)
_HOST = re.compile(r"[\w.:%-]+")
_SENDER_NAME = "火災・災害等即報"


def is_address(text: str) -> bool:
    """Whether it can stand in a header and an SMTP command just as it is."""
    return _ADDRESS.fullmatch(text) is not None


@dataclass(frozen=True)
class SmtpServer:
    scheme: str
    host: str
    port: int
    username: str | None
    password: str = field(repr=False)
    tls: ssl.SSLContext | None
    timeout: float = 20
    """Seconds for connecting, and for each reply."""

    @classmethod
    def from_url(cls, url: str, ca_file: Path | None = None) -> "SmtpServer":
        try:
            parts = urlsplit(url.strip())
            port = _PORTS[parts.scheme] if parts.port is None else parts.port
            host = (parts.hostname or "").encode("idna").decode()
            # An unescaped / ? or # in a password would make part of it the host name.
            stray = parts.path.strip("/") or parts.query or parts.fragment
            if parts.scheme not in _PORTS or not _HOST.fullmatch(host) or not port or stray:
                raise ValueError
        except (KeyError, ValueError):
            raise InvalidInput(
                "SOKUHO_SMTP_URL を読めません。smtp://、smtp+starttls://、smtps:// のいずれかに"
                "「利用者名:パスワード@ホスト:ポート」を続け、パスワードの記号は %2F のように"
                "書いてください。"
            ) from None
        return cls(
            scheme=parts.scheme,
            host=host,
            port=port,
            username=unquote(parts.username) if parts.username else None,
            password=unquote(parts.password or ""),
            tls=None if parts.scheme == "smtp" else _trusting(ca_file),
        )


@dataclass(frozen=True)
class Sender:
    name: str
    address: str

    @classmethod
    def chosen(cls, mail_from: str, server: SmtpServer | None, public_url: str) -> "Sender":
        """With none set, the likeliest address that the server will take."""
        if mail_from.strip():
            name, address = parseaddr(mail_from)
            if not is_address(address):
                raise InvalidInput("SOKUHO_MAIL_FROM をメールアドレスとして読めません。")
            return cls(name or _SENDER_NAME, address)
        site = re.search(r"//([\w.-]+\.[A-Za-z]+)(?:[:/]|$)", public_url)
        guesses = (server and server.username, site and f"sokuho@{site[1]}", "sokuho@localhost")
        return cls(_SENDER_NAME, next(guess for guess in guesses if guess and is_address(guess)))

    @property
    def domain(self) -> str:
        return self.address.rpartition("@")[2]


@dataclass(frozen=True)
class MailConfig:
    server: SmtpServer | None
    """With none, every mail is saved in `folder`."""
    folder: Path
    sender: Sender
    subject_prefix: str = ""
    public_url: str = ""


def _trusting(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError:
        raise InvalidInput(
            f"SOKUHO_SMTP_CA_FILE({ca_file})をPEM形式の証明書として読めません。"
        ) from None
