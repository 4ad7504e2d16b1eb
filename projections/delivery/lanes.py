"""How much one worker takes on, and what it sends next. No destination can crowd out another."""

import time
from collections import Counter
from collections.abc import Callable, Sequence

from projections.delivery.claims import Destination, Job, Key

# More is claimed than is being sent, so that one transaction serves many mails.
MOST_PER_DESTINATION = 32
_MOST_CLAIMED = 64
LANES_PER_DESTINATION = 4
_MOST_LANES = 24
STALLED_AFTER_SECONDS = 3


class Lanes:
    """Whatever the overall limits, a destination with nothing under way may always have one."""

    def __init__(self) -> None:
        self.waiting: list[Job] = []
        self._sending: dict[Key, Job] = {}
        self._lanes: Counter[Destination] = Counter()
        self._moved_at: dict[Destination, float] = {}

    @property
    def busy(self) -> set[Key]:
        return {*self._sending, *(job.key for job in self.waiting)}

    @property
    def empty(self) -> bool:
        return not (self._sending or self.waiting)

    def chooser(self) -> Callable[[Sequence[Job]], list[Job]]:
        """Picks from due jobs those that there is now room for. It may run in another thread."""
        held = self._lanes + Counter(job.destination for job in self.waiting)
        long_ago = time.monotonic() - STALLED_AFTER_SECONDS
        stalled = {one for one in +self._lanes if self._moved_at[one] < long_ago}

        def choose(due: Sequence[Job]) -> list[Job]:
            counts, chosen = held.copy(), []
            room = _MOST_CLAIMED - sum(n for one, n in held.items() if one not in stalled)
            for job in due:
                count = counts[job.destination]
                most = LANES_PER_DESTINATION if job.destination in stalled else MOST_PER_DESTINATION
                if count == 0 or (count < most and room > 0):
                    chosen.append(job)
                    counts[job.destination] += 1
                    room -= 1
            return chosen

        return choose

    def add(self, jobs: Sequence[Job]) -> None:
        self.waiting = sorted([*self.waiting, *jobs], key=lambda job: job.priority)

    def start(self) -> list[Job]:
        """The waiting jobs that may go now."""
        started, still_waiting = [], []
        for job in self.waiting:
            lanes = self._lanes[job.destination]
            if lanes and (lanes >= LANES_PER_DESTINATION or len(self._sending) >= _MOST_LANES):
                still_waiting.append(job)
                continue
            if not lanes:
                self._moved_at[job.destination] = time.monotonic()
            self._lanes[job.destination] += 1
            self._sending[job.key] = job
            started.append(job)
        self.waiting = still_waiting
        return started

    def finish(self, job: Job) -> None:
        del self._sending[job.key]
        self._lanes[job.destination] -= 1
        self._moved_at[job.destination] = time.monotonic()
