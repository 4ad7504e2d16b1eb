"""Running cases within limits of time and memory."""

import resource
import signal
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from incidents.errors import SokuhoError, StorageError

MOST_CPU_SECONDS = 5
MOST_GROWTH_MB = 300


class Case(NamedTuple):
    given: object
    run: Callable[[], object]


@dataclass
class Fuzzed:
    endings: Counter[str] = field(default_factory=Counter)
    faults: dict[str, str] = field(default_factory=dict)
    """The first case of each, by where it went wrong."""


class _TooSlow(BaseException):
    """Not an `Exception`, which the code under test might catch."""


def run_cases(cases: Iterable[Case], most_seconds: float = MOST_CPU_SECONDS) -> Fuzzed:
    """In the main thread. Time is CPU time, so a busy machine changes nothing."""
    fuzzed = Fuzzed()
    for number, case in enumerate(cases, 1):
        peak, fault = _peak_mb(), ""
        try:
            with _cpu_limit(most_seconds):
                case.run()
            fuzzed.endings["taken"] += 1
        except (Exception, _TooSlow) as error:
            # The database is healthy, so its error means that a value got past the checks.
            if isinstance(error, SokuhoError) and not isinstance(error, StorageError):
                fuzzed.endings["refused"] += 1
            else:
                frames = traceback.extract_tb(error.__traceback__)[-3:]
                places = (f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
                fault = f"{type(error).__name__} at {' > '.join(places)}"
        if _peak_mb() - peak > MOST_GROWTH_MB:
            fault = f"more than {MOST_GROWTH_MB} MB"
        if fault:
            fuzzed.faults.setdefault(fault, f"case {number}: {fault}, given {case.given!r:.300}")
    return fuzzed


@contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    def interrupt(*_: object) -> None:
        raise _TooSlow

    before = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def _peak_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)
