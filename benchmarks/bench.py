"""Measure Sokuho's speed with real processes. docs/figures.md describes each figure."""

import argparse
import json
import sys
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

from rich.console import Console

from benchmarks.rig.waiting import TrialFailed
from benchmarks.speed.machine import machine
from benchmarks.speed.run import SMALL, Run, Size
from benchmarks.speed.targets import table, verdicts
from incidents.times import iso, system_clock

TRIALS = {
    "burst": Run.burst,
    "postgres": Run.postgres,
    "reply": Run.reply,
    "rebuild": Run.rebuild,
    "growth": Run.growth,
    "check": Run.check,
    "rebuild_large": Run.rebuild_large,
}
# It takes minutes, so it runs only when asked for.
USUAL = [name for name in TRIALS if name != "rebuild_large"]


def main(arguments: list[str] | None = None) -> None:
    """A missed target is reported, not an error; work that was done wrongly is one."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.bench", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=TRIALS, default=USUAL, help="run only these")
    parser.add_argument(
        "--small", action="store_true", help="a few reports, to try it; the figures mean nothing"
    )
    parser.add_argument("--output", type=Path, default=Path("var/bench.json"), metavar="FILE")
    options = parser.parse_args(arguments)
    size = SMALL if options.small else Size()
    setting = {"taken_at": iso(system_clock()), "machine": machine(), "size": asdict(size)}
    options.output.parent.mkdir(parents=True, exist_ok=True)
    # An earlier run's figures must not pass for those of a run that fails.
    options.output.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(prefix="sokuho-bench-") as folder:
        run = Run(Path(folder), size)
        for name in dict.fromkeys(options.only):
            _take(run, name)
    run.note_peak_memory()
    results = {**run.figures, "targets": verdicts(run.figures), **setting, "raw": run.raw}
    options.output.write_text(json.dumps(results, indent=1) + "\n")
    Console(width=None if sys.stdout.isatty() else 120).print(table(run.figures, run.notes))
    print(f"Written to {options.output}")


def _take(run: Run, name: str) -> None:
    print(f"{name} ... ", end="", file=sys.stderr, flush=True)
    began = time.monotonic()
    try:
        TRIALS[name](run)
    except TrialFailed as failure:
        sys.exit(f"failed: {failure}")
    print(f"{time.monotonic() - began:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
