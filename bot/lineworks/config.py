"""How to reach one LINE WORKS bot."""

from dataclasses import dataclass, field

HOOK_PATH = "/hooks/lineworks"


@dataclass(frozen=True)
class LineWorksConfig:
    bot_id: str
    bot_secret: str = field(repr=False)
    client_id: str
    client_secret: str = field(repr=False)
    service_account: str
    private_key: bytes = field(repr=False)
    """RSA, in PEM."""
    api: str
    token_url: str
