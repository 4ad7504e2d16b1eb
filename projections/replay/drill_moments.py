"""A drill's own events as moments: its control, and the injects that were given."""

from collections.abc import Iterator

from incidents.drills import events
from incidents.drills.state import Drill
from incidents.streams import Entry
from projections.replay.timeline import Happening, Moment

CONTROL_LANE = ""


def drill_moments(drill: Drill, entries: list[Entry], only_to: str | None) -> Iterator[Moment]:
    """With `only_to`, just the injects that this organisation was given."""
    for entry in entries:
        if isinstance(entry.event, events.InjectGiven):
            inject = drill.injects[entry.event.number]
            audience = drill.audience(inject)
            if only_to is None or only_to in audience:
                lane = audience[0] if len(audience) == 1 else CONTROL_LANE
                text = f"付与 No.{inject.number}({inject.recipients}へ): {inject.text}"
                yield Moment(
                    entry.stamp, lane, Happening.INJECT, text, follows=inject.number in drill.met
                )
        elif isinstance(entry.event, events.RealIncidentNoted):
            yield Moment(entry.stamp, CONTROL_LANE, Happening.WARNING, "参加機関で本番の事案が発生")
        elif text := _control(entry):
            last = isinstance(entry.event, events.DrillEnded)
            yield Moment(entry.stamp, CONTROL_LANE, Happening.CONTROL, text, follows=last)


def _control(entry: Entry) -> str:
    match event := entry.event:
        case events.DrillStarted():
            return "訓練開始"
        case events.DrillPaused():
            return "一時停止"
        case events.DrillResumed():
            return "再開"
        case events.SpeedChanged():
            return f"時計の速さを{event.speed:g}倍に変更"
        case events.DrillEnded():
            return "訓練中止" if event.aborted else "訓練終了"
    return ""
