"""Talks to officers on Telegram."""

from functools import partial

from bot.telegram.working import work_telegram
from projections.shift import Service
from sokuho.messengers import responder, telegram_config
from sokuho.wiring import Sokuho


def service(sokuho: Sokuho) -> Service | None:
    config = telegram_config(sokuho.settings)
    if config is None:
        return None
    return partial(work_telegram, sokuho.db, config, responder(sokuho.settings))
