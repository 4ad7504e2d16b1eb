"""Spacing out notices, which can be many at once. Answers go at the pace that people type."""

from time import monotonic

_SECONDS_BETWEEN_IN_A_CHAT = 1.0


class Pace:
    def __init__(self, per_second: float) -> None:
        self._gap = 1 / per_second
        self._next = 0.0
        self._next_in: dict[str, float] = {}

    def take_turn(self, chat: str) -> float:
        """0 if a notice may go to this chat now; otherwise the seconds until it might."""
        now = monotonic()
        wait = max(self._next, self._next_in.get(chat, 0.0)) - now
        if wait > 0:
            return wait
        self._next = now + self._gap
        self._next_in = {other: at for other, at in self._next_in.items() if at > now}
        self._next_in[chat] = now + _SECONDS_BETWEEN_IN_A_CHAT
        return 0
