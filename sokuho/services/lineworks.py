"""Talks to officers on LINE WORKS."""

from functools import partial

from projections.shift import Service
from sokuho.messengers import lineworks_config, responder
from sokuho.wiring import Sokuho


def service(sokuho: Sokuho) -> Service | None:
    config = lineworks_config(sokuho.settings)
    if config is None:
        return None
    from bot.lineworks.working import work_lineworks

    return partial(work_lineworks, sokuho.db, config, responder(sokuho.settings))
