"""An audit's period and area, as people type them."""

from datetime import date, datetime, time, timedelta

from incidents.errors import InvalidInput
from incidents.times import JST
from projections.audit.scope import Scope
from web.forms import narrow, start_of_day

DEFAULT_DAYS = 30
_DAY = timedelta(days=1)


def typed_scope(since: str, until: str, area: str, now: datetime) -> Scope:
    """Both days are included. By default, the 30 days that end today."""
    today = datetime.combine(now.astimezone(JST).date(), time(), JST)
    last = start_of_day(until, "終了日") if until.strip() else today
    first = start_of_day(since, "開始日") if since.strip() else last - (DEFAULT_DAYS - 1) * _DAY
    if first > last:
        raise InvalidInput("開始日が終了日より後になっています。")
    return Scope(first, last + _DAY, narrow(area))


def usual_periods(now: datetime) -> list[tuple[str, date, date]]:
    today = now.astimezone(JST).date()
    month = today.replace(day=1)
    fiscal_year = date(today.year - (today.month < 4), 4, 1)
    return [
        ("今月", month, today),
        ("先月", (month - _DAY).replace(day=1), month - _DAY),
        ("今年度", fiscal_year, today),
        ("昨年度", fiscal_year.replace(year=fiscal_year.year - 1), fiscal_year - _DAY),
    ]
