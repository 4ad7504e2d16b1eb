"""Two installations that differ only in how much history they hold."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import Installation
from benchmarks.speed.history import History
from benchmarks.speed.one_day import play_one_day
from benchmarks.speed.rebuilding import timed_rebuild

_DAYS = 10
_GROWTH = 10


@dataclass(frozen=True)
class Archive:
    site: Installation
    incidents: int
    rebuild: dict[str, Any]
    """What it took to derive its read models."""


def archives(folder: Path, nation: Nation, incidents: int) -> tuple[Archive, Archive]:
    """One with about this many incidents, and one with ten times as many."""
    small, a_day = Installation(folder / "small"), incidents // _DAYS
    with small.open() as sokuho:
        nation.enrol(sokuho.db, on_telegram=True)
    play_one_day(small, nation, a_day)
    history = History(small)

    def filled(site: Installation, days: range) -> Archive:
        history.add(site, days)
        return Archive(site, a_day * days.stop, timed_rebuild(site, a_day * days.stop))

    smaller = filled(small, range(1, _DAYS))
    large = Installation(shutil.copytree(small.folder, folder / "large"))
    return smaller, filled(large, range(_DAYS, _DAYS * _GROWTH))
