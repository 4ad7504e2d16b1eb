"""`python -m benchmarks.faults`: both nights and the fuzzing, side by side."""

import argparse
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

from benchmarks.faults.verdicts import Verdicts
from benchmarks.rig.waiting import TrialFailed

_PARTS = ("sqlite", "postgres", "fuzz")


def main() -> int:
    from benchmarks.faults.fuzz.running import fuzz_everything
    from benchmarks.faults.plans import FULL, SHORT
    from benchmarks.faults.trial import play_night

    options, began, called_off = _options(), time.monotonic(), threading.Event()
    plan = SHORT if options.short else FULL
    night = partial(play_night, plan, options.seed, called_off, mount=not options.no_mount)
    trials: dict[str, Callable[[], Verdicts]] = {
        "sqlite": partial(night, on_postgres=False),
        "postgres": partial(night, on_postgres=True),
        "fuzz": partial(fuzz_everything, plan.fuzz_scale, options.seed, called_off),
    }
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: called_off.set())
    length = "Short run" if options.short else "Full run, which takes several minutes,"
    print(f"{length} with seed {options.seed}. Each part reports when it ends.", flush=True)
    with ThreadPoolExecutor() as threads:
        running = [threads.submit(_judged, name, trials[name]) for name in options.only or _PARTS]
        wait(running, plan.most_seconds)
        called_off.set()
    results = [trial.result() for trial in running]
    passed, failed = sum(one.passed for one in results), sum(one.failed for one in results)
    print(f"\nTook {time.monotonic() - began:.0f} s.\nfaults: {passed} passed, {failed} failed")
    return 1 if failed else 0


def _judged(name: str, trial: Callable[[], Verdicts]) -> Verdicts:
    try:
        verdicts = trial()
    except Exception as error:
        verdicts = Verdicts(name)
        why = str(error) if isinstance(error, TrialFailed) else traceback.format_exc()
        verdicts.check("the trial ran to its end", [why])
    print(f"\n{verdicts}", flush=True)
    return verdicts


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.faults", description="Inject faults, then check nothing is lost."
    )
    parser.add_argument("--short", action="store_true", help="every kind of fault, but few")
    parser.add_argument("--seed", type=int, default=119)
    parser.add_argument("--only", action="append", choices=_PARTS, help="may be repeated")
    parser.add_argument("--no-mount", action="store_true", help="imitate the full disk")
    return parser.parse_args()


if __name__ == "__main__":
    sys.exit(main())
