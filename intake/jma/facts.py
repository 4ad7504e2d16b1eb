"""What JMA's announcements put on 第4号様式(その1)."""

from collections.abc import Sequence

from incidents.facts import Fact
from incidents.jma.bulletin import Bulletin, Hazard
from incidents.jma.duty import Cause
from incidents.times import JST

LEVEL_FACTS = {
    Hazard.INTENSITY: "intensity",
    Hazard.TSUNAMI: "tsunami_alert",
    Hazard.VOLCANO: "volcanic_alert",
    Hazard.WEATHER: "special_warning",
}
_TYPES = {Hazard.INTENSITY: "earthquake", Hazard.TSUNAMI: "tsunami", Hazard.VOLCANO: "volcano"}
_LATEST_TOLD = 10
_CANCELLED = "気象庁の発表は、取消または訂正された。"


def facts_of(causes: Sequence[Cause]) -> dict[str, Fact | None]:
    """None for what JMA does not say, or no longer says."""
    facts: dict[str, Fact | None] = dict.fromkeys(LEVEL_FACTS.values())
    for cause in sorted(causes, key=lambda one: one.severity):
        value = True if cause.hazard is Hazard.WEATHER else cause.level
        facts[LEVEL_FACTS[cause.hazard]] = Fact(value, cause.suspected)
    shocks = [cause for cause in causes if cause.hazard is Hazard.INTENSITY]
    facts["occurred_at"] = Fact(min(shock.at for shock in shocks)) if shocks else None
    facts["summary"] = Fact("\n".join(sentences(causes)) or _CANCELLED)
    if causes:
        first = (shocks or causes)[0]
        facts["disaster_type"] = Fact(disaster_type(first.hazard, first.level))
    return facts


def sentences(causes: Sequence[Cause]) -> list[str]:
    """In a long swarm: the first shock, the worst and the latest few."""
    worst = max(causes, key=lambda cause: cause.severity, default=None)
    latest = causes[-_LATEST_TOLD:]
    return [
        cause.sentence
        for cause in causes
        if cause in (causes[0], worst, *latest) or cause.hazard is not Hazard.INTENSITY
    ]


def disaster_type(hazard: Hazard, level: str) -> str:
    return _TYPES.get(hazard) or ("snow" if "雪" in level else "storm")


def disaster_name(bulletin: Bulletin) -> str:
    """A working name: JMA names only the largest disasters, and only later."""
    day = (bulletin.origin_at or bulletin.reported_at).astimezone(JST)
    source = bulletin.source[:50]
    if bulletin.hazard is Hazard.WEATHER:
        what = bulletin.alerts[0].level.removesuffix("特別警報").replace("氾濫", "大雨")
    elif bulletin.hazard is Hazard.VOLCANO:
        what = f"{source or '火山'}の火山活動"
    else:
        what = f"{source}の地震" if source else "地震"
    return f"{day.year}年{day.month}月{day.day}日 {what}"
