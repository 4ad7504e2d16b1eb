"""Chases officers who left a held message, a 訂正, a 取消 or a 最終報 waiting in chat."""

import asyncio

from bot.conversation import Conversation
from bot.conversation.nudging import nudge_the_undecided
from projections.shift import Service, Shift
from sokuho.wiring import Sokuho

_EVERY_SECONDS = 5


def service(sokuho: Sokuho) -> Service:
    conversation = Conversation(mail_configured=sokuho.settings.smtp_url is not None)

    async def run(shift: Shift) -> None:
        while not shift.stopping:
            await asyncio.to_thread(nudge_the_undecided, sokuho.db, conversation)
            await shift.sleep(_EVERY_SECONDS)

    return run
