"""Dates and times of day, and the moment that each means to someone typing now."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from incidents.times import JST

_DATE = (
    r"(?:(?:(?P<era>令和|平成|[RH]) ?(?P<era_year>元|\d{1,2})|(?P<year>(?:19|20)\d\d"
    r"|[23]\d(?=/\d\d?/)))[年./-])?"
    r"(?P<month>\d{1,2})(?:月|[./-](?=\d{1,2}(?:[ (T日]|$)))(?P<day>\d{1,2})日?"
    r"|(?P<only_day>\d{1,2})日"
    r"|(?P<relative>一昨日|おととい|本日|今日|きょう|昨日|きのう|前日|昨夜|昨晩|今朝|けさ|今夜"
    r"|同日|〃|翌日|翌)"
)
_CLOCK = (
    r"(?:(?P<half>午前|午後|[AaPp][Mm]|未明|早朝|朝|昼|夕方|深夜|夜)の? ?)?"
    r"(?:(?P<noon>正午)|(?P<hour>\d{1,2})"
    r"(?:時(?!間)(?:(?P<minute>\d{1,2})(?:分|(?![\d名人棟台階件.]))(?:\d{1,2}秒)?"
    r"|(?P<thirty>半(?![焼壊])))?"
    r"|:(?P<colon_minute>\d\d)(?::\d\d)?(?:\+09:00)?(?![\d名人])分?(?P<pm> ?[Pp][Mm])?)"
    r"|(?P<packed>[012]\d\.?[0-5]\d)(?![\d.年名人棟台件円㎡世戸番号hkLam万]))"
)
_WEEKDAY = r"(?:\([月火水木金土日]曜?日?\)|[月火水木金土日]曜日?)?"
DAY_ALONE = rf"(?<![^ \n、。:(])(?:{_DATE}){_WEEKDAY}"
MOMENT = rf"(?<![\d.])(?:(?:{_DATE}) ?{_WEEKDAY}[ 、のT]{{0,2}}|同 ?)?{_CLOCK}(?:頃|過ぎ|すぎ)?"
MOMENT += (
    r"|同(?P<same_hour>[0-5]?\d)分頃?|(?<![\d間])(?P<minutes_ago>\d{1,3})分(?:ほど)?前"
    r"|(?P<just_now>たった今|ただいま|^今$)"
)

_DAYS_AGO = {"一昨日": 2, "おととい": 2, "昨日": 1, "きのう": 1, "前日": 1, "昨夜": 1, "昨晩": 1}
_AS_BEFORE = ("同日", "〃", "翌日", "翌")
_CLOCK_SKEW = timedelta(minutes=3)
DAY = timedelta(days=1)


@dataclass(frozen=True)
class Moment:
    at: datetime
    dated: bool
    """Whether the day was written, rather than taken to be the latest possible."""
    twelve_hour: bool = False
    """Told with 午前 or 午後, so that a later 「3時」 may be in the afternoon."""


def moment_of(found: re.Match[str], now: datetime, previous: Moment | None = None) -> Moment | None:
    """None for a day or time that does not exist. `previous` is the last time in the message."""
    moment = _as_written(found, now.astimezone(JST), previous)
    if moment is None:
        return None
    hour = int(found["hour"] or 0)
    own_day = found["month"] or found["only_day"] or found["relative"] not in (None, "同日")
    padded = len(found["hour"] or "") == 2 and hour < 10
    plain = found["hour"] and hour < 12 and not (found["half"] or own_day or padded)
    if previous and previous.twelve_hour and plain:
        at = previous.at.replace(hour=hour + 12, minute=moment.at.minute)
        follows = previous.at.hour >= 12 or at - previous.at <= timedelta(hours=6)
        if follows and previous.at - timedelta(hours=1) <= at <= now + _CLOCK_SKEW:
            return replace(previous, at=at)
    return replace(moment, twelve_hour=found["half"] in ("午前", "午後") or moment.twelve_hour)


def start_of_day(found: re.Match[str], now: datetime) -> Moment | None:
    """For a match of DAY_ALONE."""
    try:
        day = _day(found, now.astimezone(JST).date(), None)
    except ValueError:
        return None
    return Moment(datetime.combine(day, time(), JST), dated=True) if day else None


def _as_written(found: re.Match[str], now: datetime, previous: Moment | None) -> Moment | None:
    if found["minutes_ago"] or found["just_now"]:
        ago = timedelta(minutes=int(found["minutes_ago"] or 0))
        return Moment(now.replace(second=0, microsecond=0) - ago, dated=False)
    if found["same_hour"]:
        return previous and replace(
            previous, at=previous.at.replace(minute=int(found["same_hour"]))
        )
    since_midnight = _time_of_day(found)
    if since_midnight is None:
        return None
    try:
        day = _day(found, now.date(), previous)
    except ValueError:
        return None
    if day:
        return Moment(datetime.combine(day, time(), JST) + since_midnight, dated=True)
    if previous and previous.dated:
        at = datetime.combine(previous.at.date(), time(), JST) + since_midnight
        # 「9日 23:48覚知 00:35鎮圧」 crosses midnight; 「10:28覚知 10:20発生」 does not.
        if previous.at - at > timedelta(hours=6) and at + DAY <= now + _CLOCK_SKEW:
            at += DAY
        elif at > now + _CLOCK_SKEW:
            at -= DAY
        return Moment(at, dated=True)
    at = datetime.combine(now.date(), time(), JST) + since_midnight + DAY
    while at > now + _CLOCK_SKEW:
        at -= DAY
    return Moment(at, dated=False)


def is_future(moment: Moment, now: datetime) -> bool:
    return moment.at > now + _CLOCK_SKEW


def _time_of_day(found: re.Match[str]) -> timedelta | None:
    if found["noon"]:
        return timedelta(hours=12)
    if found["packed"]:
        hour, minute = divmod(int(found["packed"].replace(".", "")), 100)
    else:
        hour = int(found["hour"])
        minute = 30 if found["thirty"] else int(found["minute"] or found["colon_minute"] or 0)
    half = (found["half"] or found["pm"] or found["relative"] or "").strip().lower()
    if half in ("午後", "pm", "夕方") or (half == "昼" and hour < 6):
        hour += 12 if hour < 12 else 0
    elif half in ("夜", "深夜", "昨夜", "昨晩", "今夜") and 5 <= hour <= 12:
        hour += 12
    elif half in ("昨夜", "昨晩") and hour < 5:
        hour += 24
    elif half in ("午前", "am") and hour == 12:
        hour = 0
    return timedelta(hours=hour, minutes=minute) if hour < 30 and minute < 60 else None


def _day(found: re.Match[str], today: date, previous: Moment | None) -> date | None:
    if found["month"]:
        month, day = int(found["month"]), int(found["day"])
        if found["era"]:
            year = 1 if found["era_year"] == "元" else int(found["era_year"])
            return date(year + (2018 if found["era"] in ("令和", "R") else 1988), month, day)
        if found["year"]:
            return date(int(f"20{found['year']}"[-4:]), month, day)
        # A date a little ahead is a slip to point out; one far ahead is last year's.
        soon = today + timedelta(days=7)
        return date(soon.year - ((month, day) > (soon.month, soon.day)), month, day)
    if found["only_day"]:
        day = int(found["only_day"])
        latest = max(today, previous.at.date()) if previous else today
        if previous and previous.dated:
            latest = min(latest, previous.at.date() + timedelta(days=20))
        for days_back in range(-1, 62):
            if (latest - DAY * days_back).day == day:
                return latest - DAY * days_back
        raise ValueError(day)
    word = found["relative"]
    if word in _AS_BEFORE:
        return previous.at.date() + DAY * word.startswith("翌") if previous else None
    return today - DAY * _DAYS_AGO.get(word, 0) if word else None
