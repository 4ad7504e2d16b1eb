"""Times are stored in UTC and shown in JST, whatever the host's zone."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone

from incidents.errors import InvalidInput

JST = timezone(timedelta(hours=9), "JST")
_YEARS = range(1900, 2200)

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


def iso(moment: datetime) -> str:
    """The form of every time in JSON: ISO 8601 with +09:00."""
    return moment.astimezone(JST).isoformat(timespec="seconds")


def parse_iso(text: str) -> datetime:
    """Read an ISO 8601 time; one with no offset is JST."""
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        moment = None
    if moment is None or moment.year not in _YEARS:
        raise InvalidInput(f"日時「{text[:40]}」を読めません。例: 2026-03-10T23:50:00+09:00")
    return (moment if moment.tzinfo else moment.replace(tzinfo=JST)).astimezone(UTC)


def clock_time(moment: datetime) -> str:
    return f"{moment.astimezone(JST):%H:%M}"


def day_and_time(moment: datetime) -> str:
    local = moment.astimezone(JST)
    return f"{local.month}月{local.day}日 {local.hour}時{local.minute:02}分"


def full_time(moment: datetime) -> str:
    return f"{moment.astimezone(JST).year}年{day_and_time(moment)}"
