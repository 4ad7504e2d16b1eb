"""Casualties over time: the truth, and what the prefecture and FDMA had been told."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime

from incidents.drills.state import Drill
from projections.drills.duties import DISASTER_FORMS
from projections.drills.filed import Filed


@dataclass(frozen=True)
class Count:
    """It holds until the next one."""

    at: datetime
    dead: int
    total: int


def true_counts(drill: Drill, until: datetime) -> list[Count]:
    """Nothing later than `until`: a drill cut short must not give away what was to come."""
    latest: dict[str, tuple[int, int]] = {}
    counts: dict[datetime, Count] = {}
    for toll in sorted(drill.truth, key=lambda toll: toll.minute):
        if (at := max(drill.at(toll.minute), drill.began_at)) <= until:
            latest[toll.place] = (toll.dead or 0, toll.total)
            counts[at] = Count(at, *_added(latest.values()))
    return list(counts.values())


def known_counts(filed: list[Filed], reached: Callable[[Filed], datetime | None]) -> list[Count]:
    """What one desk could add up, from the latest 報 of each incident that had reached it."""
    arrivals = [(at, one) for one in filed if not one.carried and (at := reached(one))]
    held: dict[str, Filed] = {}
    counts: dict[datetime, Count] = {}
    for at, one in sorted(arrivals, key=lambda arrival: arrival[0]):
        last = held.get(one.thread)
        if last is None or last.report.version < one.report.version:
            held[one.thread] = one
        counts[at] = Count(at, *_whole([f for f in held.values() if not f.withdrawal]))
    return list(counts.values())


def _whole(standing: list[Filed]) -> tuple[int, int]:
    """A 第4号様式 may already include its area's fires, and a prefecture's its municipalities."""
    prefectures: dict[str, dict[str, list[Filed]]] = {}
    for one in standing:
        origin = one.report.filing.origin
        place = origin.municipality or ("" if origin.is_prefecture else origin.org)
        prefectures.setdefault(origin.prefecture, {}).setdefault(place, []).append(one)
    return _added(
        _larger([_of_place(places.pop("", [])), _added(map(_of_place, places.values()))])
        for places in prefectures.values()
    )


def _of_place(reports: list[Filed]) -> tuple[int, int]:
    disasters = [one for one in reports if one.form in DISASTER_FORMS]
    scenes = [one for one in reports if one.form not in DISASTER_FORMS]
    # One that was first reported after the latest 第4号様式 cannot be in it.
    since = [one for one in scenes if all(one.begun_at > other.at for other in disasters)]
    earlier = _added(_figures(one) for one in scenes if one not in since)
    return _added([_larger([earlier, *map(_figures, disasters)]), *map(_figures, since)])


def _figures(filed: Filed) -> tuple[int, int]:
    dead = int(filed.facts.number("dead") or 0)
    return dead, dead + int(filed.facts.number("injured") or 0)


def _added(pairs: Iterable[tuple[int, int]]) -> tuple[int, int]:
    listed = list(pairs)
    return sum(dead for dead, _ in listed), sum(total for _, total in listed)


def _larger(pairs: list[tuple[int, int]]) -> tuple[int, int]:
    dead = max(dead for dead, _ in pairs)
    return dead, dead + max(total - dead for dead, total in pairs)
