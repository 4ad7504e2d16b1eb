"""Getting a Telegram client without holding up the web server while aiogram loads."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING

from bot.telegram.config import TelegramConfig

if TYPE_CHECKING:
    from bot.telegram.client import TelegramClient


@asynccontextmanager
async def open_telegram(config: TelegramConfig) -> AsyncIterator["TelegramClient"]:
    def load() -> "TelegramClient":
        from bot.telegram.client import TelegramClient

        return TelegramClient(config)

    client = await asyncio.to_thread(load)
    try:
        yield client
    finally:
        await client.close()
