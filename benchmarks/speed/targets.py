"""What each figure should be, and the table that says whether it is."""

from collections.abc import Iterator, Mapping
from typing import Any

from rich.table import Table

_AT_MOST = {
    "burst_ratio": 1.5,
    "reply_p99_ms": 150,
    "growth_ratio": 1.2,
    "peak_memory_mb": 400,
    "check_s": 0.5,
}
_AT_LEAST = {"rebuild_events_per_s": 5_000}


def verdicts(figures: Mapping[str, float]) -> dict[str, dict[str, Any]]:
    judged: dict[str, dict[str, Any]] = {}
    for name, figure in figures.items():
        if name in _AT_MOST:
            judged[name] = {"at_most": _AT_MOST[name], "met": figure <= _AT_MOST[name]}
        elif name in _AT_LEAST:
            judged[name] = {"at_least": _AT_LEAST[name], "met": figure >= _AT_LEAST[name]}
    return judged


def table(figures: Mapping[str, float], notes: Mapping[str, str]) -> Table:
    shown = Table("Figure", "Measured", "Target", "Behind it", box=None)
    for column in shown.columns[:3]:
        column.no_wrap = True
    for row in _rows(figures, notes):
        shown.add_row(*row)
    return shown


def _rows(figures: Mapping[str, float], notes: Mapping[str, str]) -> Iterator[list[str]]:
    judged = verdicts(figures)
    for name, figure in figures.items():
        target = ""
        if verdict := judged.get(name):
            limit = f"≤ {_AT_MOST[name]}" if name in _AT_MOST else f"≥ {_AT_LEAST[name]:,}"
            target = f"{limit} {'met' if verdict['met'] else 'MISSED'}"
        yield [name, f"{figure:,}", target, notes[name]]
