"""One run of the benchmark: each trial, and the figures that follow from it."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from benchmarks.rig.nation import MUNICIPALITIES, Nation
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.processes import Installation
from benchmarks.speed.archives import Archive, Archives
from benchmarks.speed.burst import burst, plain_script
from benchmarks.speed.growth import growth
from benchmarks.speed.rebuilding import timed_rebuild
from benchmarks.speed.replies import MESSAGES_A_SECOND, replies
from benchmarks.speed.start_up import check_times


@dataclass(frozen=True)
class Size:
    municipalities: int = MUNICIPALITIES
    messages: int = 60 * MESSAGES_A_SECOND
    officers: int = 40
    incidents: int = 10_000
    samples: int = 150
    checks: int = 9


SMALL = Size(municipalities=8, messages=12, officers=3, incidents=50, samples=6, checks=1)


class Run:
    def __init__(self, folder: Path, size: Size) -> None:
        self.figures: dict[str, float] = {}
        self.notes: dict[str, str] = {}
        self.raw: dict[str, dict[str, Any]] = {}
        self._folder, self._size, self._nation = folder, size, Nation.of(size.municipalities)

    def burst(self) -> None:
        self._burst("burst", Installation(self._folder / "burst"), servers=1)

    def postgres(self) -> None:
        with Postgres() as postgres:
            settings = {
                name: postgres.run(f"SHOW {name}")
                for name in ("server_version", "fsync", "synchronous_commit")
            }
            for name, servers in (("postgres_one_worker", 1), ("postgres_two_workers", 2)):
                self._burst(name, Installation(self._folder / name, postgres.create()), servers)
                self.raw[name]["postgres"] = settings

    def reply(self) -> None:
        site, size = Installation(self._folder / "reply"), self._size
        took = self.raw["reply"] = replies(site, self._nation, size.messages, size.officers)
        note = (
            "median {p50_ms:.0f} ms, slowest {max_ms:.0f} ms;"
            " {messages:,} messages, {reports_filed} reports"
        )
        self._put("reply_p99_ms", round(took["p99_ms"], 1), note.format_map(took))

    def rebuild(self) -> None:
        self._rebuild("rebuild", self._archives.small)

    def rebuild_large(self) -> None:
        self._rebuild("rebuild_large", self._archives.large)

    def growth(self) -> None:
        size, both = self._size, (self._archives.small, self._archives.large)
        took = self.raw["growth"] = growth(both, self._nation, size.samples, size.officers)
        worst = max(took["ratios"], key=took["ratios"].get)
        note = "{}: {:.1f} ms, then {:.1f} ms".format(worst, *took["median_ms"][worst])
        self._put("growth_ratio", took["ratios"][worst], note)

    def check(self) -> None:
        runs = self._size.checks
        took = self.raw["check"] = check_times(Installation(self._folder / "check"), runs)
        self._put("check_s", took["median_s"], f"median of {runs}, start-up included")

    def note_peak_memory(self) -> None:
        peaks = [
            (process["peak_memory_mb"], name)
            for name, took in self.raw.items()
            for process in took.get("processes", ())
        ]
        if peaks:
            size, name = max(peaks)
            self._put("peak_memory_mb", size, f"the largest Sokuho process, in {name}")

    @cached_property
    def _archives(self) -> Archives:
        return Archives(self._folder, self._nation, self._size.incidents)

    def _burst(self, name: str, site: Installation, servers: int) -> None:
        if "plain_script" not in self.raw:
            self.raw["plain_script"] = plain_script(self._folder, self._nation)
        plain = self.raw["plain_script"]["seconds"]
        took = self.raw[name] = burst(site, self._nation, servers)
        seconds, at_fdma = took["all_at_prefectures_s"], took["all_at_fdma_s"]
        note = f"{seconds:.1f} s (FDMA {at_fdma:.1f} s); plain script {plain:.1f} s"
        self._put(f"{name}_ratio", round(seconds / plain, 3), note)

    def _rebuild(self, name: str, archive: Archive) -> None:
        took = self.raw[name] = timed_rebuild(archive.site)
        note = "{events:,} events of {incidents:,} incidents in {seconds:.1f} s"
        self._put(f"{name}_events_per_s", took["events_per_s"], note.format_map(took))

    def _put(self, name: str, figure: float, note: str) -> None:
        self.figures[name], self.notes[name] = figure, note
