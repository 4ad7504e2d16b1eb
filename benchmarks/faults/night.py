"""One night on one database: officers report while one thing after another fails."""

import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager
from random import Random

from benchmarks.faults.fleet import Fleet
from benchmarks.faults.officers import Officers
from benchmarks.rig.mail_sink import MailSink
from benchmarks.rig.waiting import TrialFailed

_TICK_SECONDS = 0.02
_PATIENCE_SECONDS = 180
_HOLD_SECONDS = 5
_STORAGE_ERROR = "データベースを使えません"


class Night:
    """Each fault lasts until it has been felt, so a slow machine only makes the night longer."""

    def __init__(
        self,
        fleet: Fleet,
        officers: Officers,
        sink: MailSink,
        dice: Random,
        called_off: threading.Event,
    ) -> None:
        self.fleet, self.officers, self.sink = fleet, officers, sink
        self.injected: Counter[str] = Counter()
        self._dice, self._called_off = dice, called_off

    def until(self, check: Callable[[], object], what: str) -> None:
        give_up = time.monotonic() + _PATIENCE_SECONDS
        while not check():
            if self._called_off.wait(_TICK_SECONDS):
                raise TrialFailed("The run was interrupted or ran out of time.")
            if time.monotonic() > give_up:
                raise TrialFailed(f"Gave up after {_PATIENCE_SECONDS} s waiting until {what}.")
            self.officers.act()
            self.fleet.restart_the_ended()

    def carry_on(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() >= end, "time has passed")

    def kills(self, count: int, *, mail_flows: bool = True) -> None:
        """Just after an answer or a mail, when more are under way; now and then during start-up."""
        for _ in range(count):
            which, throw = self._dice.randrange(len(self.fleet.lives)), self._dice.random()
            if throw < 0.1:
                which = self.fleet.newest
            else:
                self._until_at_work(which)
                self._answers(self._dice.randint(1, 6))
            if throw > 0.7 and mail_flows:
                self._mails(1)
            else:
                self.carry_on(self._dice.uniform(0, 0.2))
            self._kill(which)

    def smtp_down(self, kills: int, seconds: float) -> None:
        self._mails(1)
        self.sink.go_down()
        end, enough = time.monotonic() + seconds, len(self.officers.confirmed) + 5
        self.kills(kills, mail_flows=False)
        self.until(lambda: len(self.officers.confirmed) >= enough, "more reports are confirmed")
        self.carry_on(max(0, end - time.monotonic()))
        self.sink.come_up()
        self.injected["SMTP down"] += 1

    def smtp_slow(self, kills: int, seconds: float) -> None:
        """It keeps each mail at once, and says so this much later."""
        self.sink.delay = seconds
        self._mails(2)
        self.kills(kills, mail_flows=False)
        self.carry_on(seconds)
        self.sink.delay = 0
        self.injected["SMTP slow"] += 1

    def kill_all_in_mid_send(self) -> None:
        """The desk has the mail and nobody knows it, so every night has a repeat to judge."""
        self.until(lambda: self.fleet.at_work, "every process is at work")
        self.sink.delay = _HOLD_SECONDS
        self._mails(1)
        for which in range(len(self.fleet.lives)):
            self._kill(which)
        self.sink.delay = 0

    def without_database(self, name: str, outage: AbstractContextManager[None], kills: int) -> None:
        """A process killed meanwhile has to start without it, too."""
        self.until(lambda: self.fleet.at_work, "every process is at work")
        self._answers(3)
        log, start = self.fleet.log, len(self.fleet.log)
        with outage:
            self.until(lambda: _STORAGE_ERROR in "".join(log[start:]), f"Sokuho notices: {name}")
            for _ in range(kills):
                self.carry_on(self._dice.uniform(0.2, 1))
                self._kill(self._dice.randrange(len(self.fleet.lives)))
            self.carry_on(self._dice.uniform(0.5, 2))
        self.injected[name] += 1

    def cut_connections(self, cut: Callable[[], None], times: int) -> None:
        for _ in range(times):
            self._answers(self._dice.randint(1, 4))
            self.carry_on(self._dice.uniform(0, 0.1))
            cut()
            self.injected["connections cut"] += 1

    def _kill(self, which: int) -> None:
        at_work = self.fleet.kill(which)
        self.injected["kill -9 at work" if at_work else "kill -9 while starting"] += 1

    def _until_at_work(self, which: int) -> None:
        self.until(lambda: self.fleet.lives[which].at_work, "the process is at work")

    def _answers(self, count: int) -> None:
        enough = self.officers.answers + count
        self.until(lambda: self.officers.answers >= enough, "the bot answers")

    def _mails(self, count: int) -> None:
        enough = len(self.sink.received) + count
        self.until(lambda: len(self.sink.received) >= enough, "mail arrives")
