"""Two installations that differ only in how much history they hold."""

import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import Installation
from benchmarks.speed.history import History
from benchmarks.speed.one_day import play_one_day

_DAYS = 10
_GROWTH = 10


@dataclass(frozen=True)
class Archive:
    site: Installation
    incidents: int


class Archives:
    """`small` has about this many incidents, and `large` ten times as many."""

    def __init__(self, folder: Path, nation: Nation, incidents: int) -> None:
        self._folder, site = folder, Installation(folder / "small")
        with site.open() as sokuho:
            nation.enrol(sokuho.db, on_telegram=True)
        play_one_day(site, nation, incidents // _DAYS)
        self._history = History(site)
        self._history.add(site, range(1, _DAYS))
        self.small = Archive(site, incidents // _DAYS * _DAYS)

    @cached_property
    def large(self) -> Archive:
        site = Installation(shutil.copytree(self.small.site.folder, self._folder / "large"))
        self._history.add(site, range(_DAYS, _DAYS * _GROWTH))
        return Archive(site, self.small.incidents * _GROWTH)
