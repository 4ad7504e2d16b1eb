"""A timeline in the terminal."""

import time
from datetime import timedelta
from typing import Any

import typer
from rich.console import Console
from rich.text import Text

from incidents.incident import describe
from incidents.terms import Mode
from incidents.times import JST, clock_time, day_and_time, iso, parse_iso
from intake.scenario.times import read_time
from projections.replay.timeline import Timeline
from sokuho.output import print_table, printable

_KEYS = "→/← 1つ進む・戻る   ↓/↑ 10ずつ   0-9 位置   p 再生(Ctrl-Cで停止)   q 終了"
_MOVES = {"\x1b[C": 1, "\x1b[D": -1, "\x1b[B": 10, "\x1b[A": -10, " ": 1, "\r": 1, "l": 1, "h": -1}
_PLAY_SECONDS = 0.7


def step_named(timeline: Timeline, written: str) -> int:
    """A time of day includes the whole of that minute, the first time that it comes round."""
    clock = read_time(written)
    if clock is None or clock.on:
        return timeline.step_at(parse_iso(written))
    first, last = timeline.moments[0].at, timeline.moments[-1].at
    midnight = first.astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
    at = midnight + timedelta(clock.day or 0, minutes=clock.minute + 1, microseconds=-1)
    if at < first and last >= midnight + timedelta(1):
        at += timedelta(1)
    return timeline.step_at(at)


def print_until(timeline: Timeline, step: int) -> None:
    print(printable(_title(timeline)))
    rows = (
        (day_and_time(m.at), timeline.lanes[m.lane], m.kind.label, " ".join(m.text.split()))
        for m in timeline.moments[: step + 1]
    )
    print_table(("時刻", "機関", "種類", "内容"), rows)
    print("\nこの時点で各機関が持っている情報")
    print(printable("\n".join(_known(timeline, step))))


def as_json(timeline: Timeline, step: int) -> dict[str, Any]:
    return {
        "id": timeline.id,
        "mode": timeline.mode.value,
        "lanes": [{"org": lane or None, "name": name} for lane, name in timeline.lanes.items()],
        "moments": [
            {"at": iso(m.at), "org": m.lane or None, "kind": m.kind.value, "text": m.text}
            for m in timeline.moments[: step + 1]
        ],
        "known": {
            lane: [
                {
                    "incident": holding.incident_id,
                    "report": holding.report,
                    "facts": holding.facts.to_json(),
                    "suspected_facts": holding.facts.to_json(suspected=True),
                }
                for holding in holdings
            ]
            for lane, holdings in timeline.known_at(step).items()
            if lane
        },
    }


def browse(timeline: Timeline) -> None:
    console, step, last = Console(), 0, len(timeline.moments) - 1
    with console.screen():
        while True:
            _show(console, timeline, step)
            try:
                key = typer.getchar()
            except (KeyboardInterrupt, EOFError):
                return
            if key in ("q", "\x1b", ""):
                return
            if key == "p":
                step = _play(console, timeline, step)
            elif len(key) == 1 and key in "0123456789":
                step = last * int(key) // 9
            step = min(max(step + _MOVES.get(key, 0), 0), last)


def _play(console: Console, timeline: Timeline, step: int) -> int:
    try:
        while step < len(timeline.moments) - 1:
            step += 1
            _show(console, timeline, step)
            time.sleep(_PLAY_SECONDS)
    except KeyboardInterrupt:
        pass
    return step


def _show(console: Console, timeline: Timeline, step: int) -> None:
    recent = [
        f"{clock_time(m.at)} {timeline.lanes[m.lane]}: {' '.join(m.text.split())}"
        for m in timeline.moments[max(step - 3, 0) : step + 1]
    ]
    lines = [
        (f"{_title(timeline)}  {step + 1}/{len(timeline.moments)}", "bold"),
        (_KEYS, "dim"),
        *((line, "dim") for line in [""] * (5 - len(recent)) + recent[:-1]),
        (recent[-1], "reverse"),
        *((line, "") for line in ["", *_known(timeline, step)]),
    ]
    console.clear()
    for line, style in lines[: console.height - 1]:
        console.print(Text(printable(line), style), no_wrap=True, overflow="ellipsis")


def _known(timeline: Timeline, step: int) -> list[str]:
    lines = []
    for lane, holdings in timeline.known_at(step).items():
        if lane:
            lines.append(f"■{timeline.lanes[lane]}" + ("" if holdings else "  (情報なし)"))
        for held in holdings:
            sender = "" if held.delivery is None else f"{held.sender} "
            figures = describe.casualties(held.facts)
            lines.append(f"  {sender}{held.title} {held.label} [{held.state}] {figures}".rstrip())
    return lines


def _title(timeline: Timeline) -> str:
    mark = "" if timeline.mode is Mode.LIVE else f"【{timeline.mode.label}】"
    return f"{mark}{timeline.title} ({timeline.id})"
