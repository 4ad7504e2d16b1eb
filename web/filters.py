"""The filters that every template can use."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from incidents.catalogue import CATALOGUE
from incidents.criteria import clause_title
from incidents.facts import Fact, figure, shown
from incidents.times import JST, clock_time, day_and_time, full_time, iso


def short_time(moment: datetime) -> str:
    local = moment.astimezone(JST)
    return f"{local.month}/{local.day} {local:%H:%M}"


def with_seconds(moment: datetime) -> str:
    return f"{moment.astimezone(JST):%H:%M:%S}"


def day(moment: datetime) -> str:
    local = moment.astimezone(JST)
    return f"{local.year}年{local.month}月{local.day}日({'月火水木金土日'[local.weekday()]})"


def duration(span: timedelta | float) -> str:
    """A timedelta or seconds, rounded down: 45秒, 12分, 1時間5分, 3日2時間."""
    seconds = int(abs(span.total_seconds() if isinstance(span, timedelta) else span))
    if seconds < 60:
        return f"{seconds}秒"
    hours, minutes = divmod(seconds // 60, 60)
    days, hours = divmod(hours, 24)
    parts = [(days, "日"), (hours, "時間")] if days else [(hours, "時間"), (minutes, "分")]
    return "".join(f"{amount}{unit}" for amount, unit in parts if amount)


def fact_label(key: str) -> str:
    return CATALOGUE[key].label


def fact_value(fact: Fact | None, key: str) -> str:
    return shown(key, fact)


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (
        clause_title,
        clock_time,
        day,
        day_and_time,
        duration,
        fact_label,
        fact_value,
        figure,
        full_time,
        iso,
        short_time,
        with_seconds,
    )
}
