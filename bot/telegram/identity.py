"""The bot's own name, which tells a mention of it from a mention of somebody else."""

import contextlib
import time
from collections.abc import Awaitable, Callable
from typing import Any

from bot.mailbox.letter import Letter
from bot.mailbox.messenger import MessengerError
from bot.telegram.updates import Me, letter_from

_ASK_AGAIN_SECONDS = 60


class Identity:
    """Asks Telegram only when an update mentions a bot, and carries on without an answer."""

    def __init__(self, bot_id: int, ask: Callable[[], Awaitable[Me]]) -> None:
        self._me, self._ask = Me(bot_id), ask
        self._ask_after = 0.0

    async def read(self, update: Any) -> Letter | None:
        letter = letter_from(update, self._me)
        if self._me.username or time.monotonic() < self._ask_after:
            return letter
        if letter == letter_from(update, Me(self._me.id, username="?")):
            return letter
        with contextlib.suppress(MessengerError):
            self._me = await self._ask()
        self._ask_after = time.monotonic() + _ASK_AGAIN_SECONDS
        return letter_from(update, self._me)
