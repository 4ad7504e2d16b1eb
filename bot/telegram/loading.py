"""Getting a Telegram client without holding up the web server while aiogram loads."""

import asyncio
import gc
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING

from bot.telegram.config import TelegramConfig

if TYPE_CHECKING:
    from bot.telegram.client import TelegramClient


@asynccontextmanager
async def open_telegram(config: TelegramConfig) -> AsyncIterator["TelegramClient"]:
    def load() -> "TelegramClient":
        is_first = "aiogram" not in sys.modules
        from bot.telegram.client import TelegramClient

        if is_first:
            # Otherwise each full collection walks aiogram's models, stalling replies for 0.2 s.
            gc.freeze()
        return TelegramClient(config)

    client = await asyncio.to_thread(load)
    try:
        yield client
    finally:
        await client.close()
