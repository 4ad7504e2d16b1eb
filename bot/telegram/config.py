"""How to reach one Telegram bot."""

from dataclasses import dataclass, field

HOOK_PATH = "/hooks/telegram"


@dataclass(frozen=True)
class TelegramConfig:
    token: str = field(repr=False)
    api: str
    webhook_url: str = ""
    """Empty when polling."""
    webhook_secret: str = field(default="", repr=False)

    @property
    def bot_id(self) -> int:
        return int(self.token.partition(":")[0])
