"""What a set of telegrams amounts to. The order in which they arrived makes no difference."""

from dataclasses import dataclass, field
from datetime import timedelta

from incidents.jma.bulletin import Alert, Bulletin, Hazard, InfoType
from incidents.jma.duty import Cause, Gap, severity
from intake.jma.areas import Areas

_AMENDS_WITHIN = timedelta(hours=24)

_Key = tuple[str, str]
"""An organisation and a cause's key."""


@dataclass
class Situation:
    causes: dict[str, dict[str, Cause]] = field(default_factory=dict)
    """By organisation, then by key."""
    gaps: list[Gap] = field(default_factory=list)


def situation_after(bulletins: list[Bulletin], areas: Areas) -> Situation:
    """`bulletins` are in the order in which they were sent."""
    causes: dict[_Key, Cause] = {}
    named_in: dict[str, set[_Key]] = {}
    gaps: dict[tuple[str, ...], Gap] = {}
    for bulletin in _standing(bulletins):
        stated = strongest(bulletin, areas)
        if bulletin.hazard is Hazard.INTENSITY:
            for area, step in bulletin.below.items():
                for org in areas.obliged(area):
                    _settle(stated, (org, bulletin.series), step, causes)
            causes.update({key: _shaking(key, alert, bulletin) for key, alert in stated.items()})
        else:
            named = named_in.setdefault(bulletin.series, set())
            for key in named - stated.keys():
                causes[key] = causes[key].model_copy(update={"current": ""})
            for key, alert in stated.items():
                causes[key] = _warning(key, alert, bulletin, causes.get(key))
            named_in[bulletin.series] = set(stated)
        for alert in bulletin.alerts:
            gaps.update({(gap.prefecture, gap.area, gap.name): gap for gap in areas.gaps(alert)})
    situation = Situation(gaps=list(gaps.values()))
    for (org, cause_key), cause in causes.items():
        situation.causes.setdefault(org, {})[cause_key] = cause
    return situation


def strongest(bulletin: Bulletin, areas: Areas) -> dict[_Key, Alert]:
    """One alert for each organisation and cause: a city takes the worst of its wards."""
    found: dict[_Key, Alert] = {}
    for alert in sorted(bulletin.alerts, key=lambda one: severity(one.level, one.suspected)):
        is_weather = bulletin.hazard is Hazard.WEATHER
        key = f"{bulletin.source}{alert.level}" if is_weather else bulletin.series
        found.update({(org, key): alert for org in areas.obliged(alert.area, alert.name)})
    return found


def _standing(bulletins: list[Bulletin]) -> list[Bulletin]:
    """Without those that a 訂正 replaced or a 取消 took back."""
    series: dict[str, list[Bulletin]] = {}
    for bulletin in bulletins:
        kept = series.setdefault(bulletin.series, [])
        if bulletin.info_type is not InfoType.ISSUED:
            cancelled = bulletin.info_type is InfoType.CANCELLED
            # Each intensity telegram repeats everything, so amending one amends them all.
            if not bulletin.hazard.recurs and (cancelled or bulletin.hazard is not Hazard.TSUNAMI):
                kept.clear()
            elif kept and bulletin.sent_at - kept[-1].sent_at <= _AMENDS_WITHIN:
                kept.pop()
        if bulletin.info_type is not InfoType.CANCELLED:
            kept.append(bulletin)
    return sorted((one for kept in series.values() for one in kept), key=lambda one: one.order)


def _settle(stated: dict[_Key, Alert], key: _Key, step: str, causes: dict[_Key, Cause]) -> None:
    """An intensity under the criterion matters only where it replaces an earlier one."""
    best = stated.get(key)
    if key in causes and (best is None or severity(step, True) > severity(best.level, True)):
        stated[key] = Alert(area="", name="", level=step)


def _shaking(key: _Key, alert: Alert, bulletin: Bulletin) -> Cause:
    return Cause(
        key=key[1],
        hazard=bulletin.hazard,
        level=alert.level,
        suspected=alert.suspected,
        current=alert.level,
        at=bulletin.origin_at or bulletin.reported_at,
        source=bulletin.source,
        magnitude=bulletin.magnitude,
    )


def _warning(key: _Key, alert: Alert, bulletin: Bulletin, earlier: Cause | None) -> Cause:
    if earlier and earlier.severity >= severity(alert.level, alert.suspected):
        return earlier.model_copy(update={"current": alert.level})
    return Cause(
        key=key[1],
        hazard=bulletin.hazard,
        level=alert.level,
        suspected=alert.suspected,
        current=alert.level,
        at=bulletin.reported_at,
        source=alert.name if bulletin.hazard is Hazard.TSUNAMI else bulletin.source,
    )
