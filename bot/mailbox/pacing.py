"""Spacing out notices, which can be many at once. Answers go at the pace that people type."""

import math
from time import monotonic

_SECONDS_BETWEEN_IN_A_CHAT = 1.0


class Pace:
    def __init__(self, per_second: float) -> None:
        self._gap = 1 / per_second
        self._next_free = 0.0
        self._booked: dict[str, float] = {}
        self._last_sent: dict[str, float] = {}

    def take_turn(self, chat: str) -> float:
        """0 if a notice may go to this chat now; otherwise the seconds until its turn."""
        now = monotonic()
        too_soon = self._last_sent.get(chat, -math.inf) + _SECONDS_BETWEEN_IN_A_CHAT - now
        if too_soon > 0:
            return too_soon
        if chat not in self._booked:
            self._booked[chat] = max(now, self._next_free)
            self._next_free = self._booked[chat] + self._gap
        if self._booked[chat] > now:
            return self._booked[chat] - now
        del self._booked[chat]
        self._last_sent[chat] = now
        return 0
