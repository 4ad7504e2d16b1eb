"""Telegram's worker: receiving, handling and sending."""

import asyncio
import logging
from typing import TYPE_CHECKING

from bot.mailbox.duty import on_duty
from bot.mailbox.messenger import MessengerError, SlowDown
from bot.mailbox.respond import Respond
from bot.mailbox.rounds import Rounds
from bot.telegram.config import TelegramConfig
from bot.telegram.loading import open_telegram
from bot.warming import warm_up
from incidents.store.database import Database
from projections.shift import Shift

if TYPE_CHECKING:
    from bot.telegram.client import TelegramClient

log = logging.getLogger(__name__)

_REGISTER_AGAIN_SECONDS = 10


async def work_telegram(
    db: Database, config: TelegramConfig, respond: Respond, shift: Shift
) -> None:
    await asyncio.to_thread(warm_up)
    async with open_telegram(config) as client:
        from bot.telegram.polling import Poller

        async def work() -> None:
            async with asyncio.TaskGroup() as tasks:
                poller = Poller(db, client, config.bot_id)
                listen = _register_webhook(client) if config.webhook_url else poller.run()
                listening = tasks.create_task(listen)
                await Rounds(db, client, respond, shift).run()
                listening.cancel()

        await on_duty(db, "telegram", shift, work)


async def _register_webhook(client: "TelegramClient") -> None:
    while True:
        try:
            return await client.set_webhook()
        except MessengerError as error:
            log.warning("the Telegram webhook could not be set: %s", error)
            slow = isinstance(error, SlowDown) and error.seconds
            await asyncio.sleep(slow or _REGISTER_AGAIN_SECONDS)
