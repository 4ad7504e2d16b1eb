"""Fuzzing each target in a process of its own, on a database of its own."""

import contextlib
import resource
import tempfile
import threading
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from benchmarks.faults.forking import FORKS
from benchmarks.faults.fuzz import files, talk
from benchmarks.faults.fuzz.cases import Case, Fuzzed, run_cases
from benchmarks.faults.verdicts import Verdicts
from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed

_MOST_ADDRESS_SPACE = 4 * 2**30


class Target(NamedTuple):
    cases: Callable[[Any, Random], Iterator[Case]]
    """Given the tests' `World`."""
    short_run: int


TARGETS = {
    "Japanese reader": Target(talk.reader_cases, 600),
    "conversation": Target(talk.conversation_cases, 300),
    "directory files": Target(files.directory_cases, 150),
    "scenario and truth tables": Target(files.scenario_cases, 100),
    "JMA telegrams": Target(files.telegram_cases, 200),
    "JMA feeds": Target(files.feed_cases, 500),
    "photos": Target(files.photo_cases, 500),
    "evidence bundles": Target(files.bundle_cases, 200),
}


def fuzz_everything(scale: int, seed: int, called_off: threading.Event) -> Verdicts:
    verdicts = Verdicts("Fuzzing: only a SokuhoError comes out, in bounded time and memory")
    for name, target in TARGETS.items():
        count = target.short_run * scale
        fuzzed = _fuzz_apart(name, count, seed, called_off)
        claim = f"{name}: {count:,} cases, {fuzzed.endings['refused']:,} refused"
        verdicts.check(claim, fuzzed.faults.values())
    return verdicts


def _fuzz_apart(name: str, count: int, seed: int, called_off: threading.Event) -> Fuzzed:
    ours, theirs = FORKS.Pipe(duplex=False)
    with ours, tempfile.TemporaryDirectory(prefix="sokuho-fuzz-") as folder:
        process = FORKS.Process(target=_fuzz, args=(name, count, seed, Path(folder), theirs))
        with theirs:
            process.start()
        try:
            while not ours.poll(0.2):
                if called_off.is_set():
                    raise TrialFailed(f"Interrupted or out of time while fuzzing: {name}.")
            fuzzed: Fuzzed = ours.recv()
            return fuzzed
        except EOFError:
            process.join()
            return Fuzzed(faults={"ended": f"the process ended with status {process.exitcode}"})
        finally:
            process.kill()
            process.join()


def _fuzz(name: str, count: int, seed: int, folder: Path, answer: Connection) -> None:
    with contextlib.suppress(ValueError):  # Not every system has this limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_ADDRESS_SPACE, _MOST_ADDRESS_SPACE))
    support = import_module("tests.support.world")
    with Installation(folder).open(support.FakeClock()) as sokuho:
        cases = TARGETS[name].cases(support.World(sokuho).populate(), Random(f"{seed} {name}"))
        answer.send(run_cases(islice(cases, count)))
