"""Officers on Telegram. They know only what they typed and what the bot answered."""

import time
from collections import deque
from collections.abc import Iterator
from random import Random
from typing import Any

from benchmarks.faults.script import SEND, Line, Typed, reports_of
from benchmarks.rig.nation import Nation, account_of

_THINKING_SECONDS = (0.2, 1.2)


class Officers:
    """Call `act` often. Once `going_home` is set, each finishes the 報 in hand."""

    def __init__(self, telegram: Any, nation: Nation, seed: str) -> None:
        self.going_home = False
        self.messages = self.answers = 0
        self.typed: list[Typed] = []
        self.confirmed: list[Typed] = []
        self._telegram, self._heard = telegram, 0
        self._by_account: dict[str, _Officer] = {}
        for number, town in enumerate(nation.municipalities, 1):
            desks = (nation.prefectures[town.parent].email[0], nation.fdma.email[0])
            reports = reports_of(number, desks, Random(f"{seed} reports {number}"))
            officer = _Officer(reports, Random(f"{seed} pace {number}"), hasty=number % 3 == 0)
            self._by_account[account_of(town)] = officer

    @property
    def done(self) -> bool:
        return not any(one.to_type or one.unanswered for one in self._by_account.values())

    def unanswered(self) -> Iterator[str]:
        for account, officer in self._by_account.items():
            for line in officer.unanswered:
                yield f"{account} typed 「{line.text}」, and last heard {officer.last_heard!r}"

    def act(self) -> None:
        news = self._telegram.sent[self._heard :]
        self._heard += len(news)
        for sent in news:
            self._hear(self._by_account[sent.chat], sent.text, sent.buttons)
        for account, officer in self._by_account.items():
            if time.monotonic() >= officer.thinking_until:
                self._type(account, officer)

    def _hear(self, officer: "_Officer", text: str, buttons: dict[str, str]) -> None:
        officer.last_heard = text or officer.last_heard
        if officer.unanswered and all(words in text for words in officer.unanswered[0].answer):
            self.answers += 1
            if officer.unanswered.popleft().confirms:
                self.confirmed.append(officer.in_hand)
            officer.send_button = buttons.get(SEND)
            officer.thinking_until = time.monotonic() + officer.dice.uniform(*_THINKING_SECONDS)

    def _type(self, account: str, officer: "_Officer") -> None:
        if not (officer.to_type or officer.unanswered or self.going_home):
            officer.in_hand = next(officer.reports)
            officer.to_type += officer.in_hand.lines
            self.typed.append(officer.in_hand)
        while officer.to_type and (officer.hasty or not officer.unanswered):
            line = officer.to_type.popleft()
            officer.unanswered.append(line)
            self.messages += 1
            if line.confirms and officer.send_button and not officer.hasty:
                self._telegram.press(account, officer.send_button)
            else:
                self._telegram.say(account, line.text)


class _Officer:
    in_hand: Typed

    def __init__(self, reports: Iterator[Typed], dice: Random, *, hasty: bool) -> None:
        """A hasty one types a whole 報 without waiting; the others read, and press the button."""
        self.reports, self.dice, self.hasty = reports, dice, hasty
        self.to_type: deque[Line] = deque()
        self.unanswered: deque[Line] = deque()
        self.thinking_until = 0.0
        self.last_heard = ""
        self.send_button: str | None = None
