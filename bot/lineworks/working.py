"""LINE WORKS's worker: handling and sending. Messages come in through the web server."""

import asyncio
from contextlib import aclosing

from bot.lineworks.client import LineWorksClient
from bot.lineworks.config import LineWorksConfig
from bot.mailbox.duty import on_duty
from bot.mailbox.respond import Respond
from bot.mailbox.rounds import Rounds
from bot.warming import warm_up
from incidents.store.database import Database
from projections.shift import Shift


async def work_lineworks(
    db: Database, config: LineWorksConfig, respond: Respond, shift: Shift
) -> None:
    await asyncio.to_thread(warm_up)
    async with aclosing(LineWorksClient(config, db.clock)) as client:
        await on_duty(db, "lineworks", shift, lambda: Rounds(db, client, respond, shift).run())
