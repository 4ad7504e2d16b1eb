"""Waiting for something that another process does."""

import time
from collections.abc import Callable


class TrialFailed(Exception):
    """The work was not done, or not done right, so there is nothing to measure."""


def wait_until(check: Callable[[], object], what: str, seconds: float = 120) -> None:
    give_up = time.monotonic() + seconds
    while not check():
        if time.monotonic() > give_up:
            raise TrialFailed(f"Gave up after {seconds:.0f} s waiting until {what}.")
        time.sleep(0.05)
