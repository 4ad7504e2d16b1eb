"""Stopping a long-running process on SIGTERM or SIGINT."""

import asyncio
import logging
import os
import signal
import threading
from collections.abc import Callable

log = logging.getLogger(__name__)

LONGEST_STOP_SECONDS = 40


def on_stop_signal(stop: Callable[[], None]) -> None:
    """Call `stop` in the running loop. A second Ctrl-C, or a stop that hangs, ends the process."""
    # A thread that waits on a dead database cannot be interrupted, and Python would wait for it.
    watchdog = threading.Timer(LONGEST_STOP_SECONDS, _abandon)
    watchdog.daemon = True

    def handle(number: signal.Signals) -> None:
        if not watchdog.is_alive():
            log.info("stopping on %s", number.name)
            watchdog.start()
            stop()
        elif number is signal.SIGINT:
            _abandon()

    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, handle, number)


def _abandon() -> None:
    log.error("stopped without finishing; the next worker takes over what was under way")
    os._exit(1)
