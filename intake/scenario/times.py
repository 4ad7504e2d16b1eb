"""Times of day as a drill's tables write them, and the day on which each falls."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from incidents.drills.script import DAY
from incidents.errors import InvalidInput
from intake.spreadsheet import narrow

_LONGEST_DRILL = 31 * DAY
_EXCEL_DAY_0 = date(1899, 12, 30)
_NO_YEAR = 1999
_WRITTEN = re.compile(
    r"(?:(?P<next>翌日?)|第?(?P<nth>\d{1,2})日目|(?:(?P<year>\d{4})[-/年.]|(?:令和|R)\d\d?[年.])?"
    r"(?P<month>\d\d?)[-/月.](?P<day>\d\d?)(?:日|(?=[ T(]))(?:\(.\))?T?)? ?"
    r"(?P<before>午前|午後|AM|PM)? ?"
    r"(?:(?P<hour>\d\d?) ?(?:: ?(?P<minute>\d\d)(?::\d\d(?:\.\d+)?)?"
    r"|時 ?(?:(?P<half>半)|(?P<spoken>\d\d?) ?分?(?:\d\d?秒)?)?)|(?P<military>\d{3,4}))"
    r" ?(?P<after>AM|PM)?(?:\+09:?00)? ?(?:頃|ごろ|以降|現在|時点|まで)?(?: ?[~〜](?: ?\d.*)?)?",
    re.IGNORECASE,
)
# An Excel time that lost its format. 9.30 is not one, and is refused.
_SERIAL = re.compile(r"0(\.\d+)?|[1-9]\.\d{4,}|1\.[0-9]{2}5|[3-6]\d{4}(\.\d+)?")
_KANJI_NUMBER = re.compile("([一二三四五]?十)?([〇零一二三四五六七八九]?)(?=[時分])")
_KANJI_DIGITS = {k: n for n, k in enumerate("〇一二三四五六七八九")} | {"零": 0, "": 0}


@dataclass(frozen=True)
class Written:
    minute: int
    """Since its own midnight."""
    day: int | None = None
    """From 0, where the cell says which day of the drill."""
    on: date | None = None


def read_time(cell: str) -> Written | None:
    text = " ".join(narrow(cell).replace("正午", "12時").split())
    text = _KANJI_NUMBER.sub(_in_digits, text)
    if _SERIAL.fullmatch(serial := text.replace(",", ".")):
        days, minute = divmod(round(float(serial) * DAY), DAY)
        if days > 9:
            return Written(minute, on=_EXCEL_DAY_0 + timedelta(days))
        return Written(minute, days or None)
    found = _WRITTEN.fullmatch(text)
    if found is None:
        return None
    hour, minute = divmod(int(found["military"] or 0), 100)
    if found["hour"]:
        hour = int(found["hour"])
        minute = 30 if found["half"] else int(found["minute"] or found["spoken"] or 0)
    if half := (found["before"] or found["after"] or "").upper():
        if hour > 12 and half in ("午前", "AM"):
            return None
        hour = hour % 12 + (12 if half in ("午後", "PM") else 0)
    if hour >= 48 or minute >= 60:
        return None
    return _on_its_day(found, hour * 60 + minute)


def _on_its_day(found: re.Match[str], minute: int) -> Written | None:
    year = int(found["year"] or _NO_YEAR)
    # Excel dates a bare time at the start of its calendar, even on 1900/1/0.
    if found["month"] and year > 1904:
        try:
            return Written(minute, on=date(year, int(found["month"]), int(found["day"])))
        except ValueError:
            return None
    if found["nth"]:
        return Written(minute, int(found["nth"]) - 1) if int(found["nth"]) else None
    if found["next"] or minute >= DAY:
        return Written(minute % DAY, 1)
    return Written(minute)


def _in_digits(found: re.Match[str]) -> str:
    tens = (_KANJI_DIGITS[found[1][:-1]] or 1) if found[1] else 0
    return str(tens * 10 + _KANJI_DIGITS[found[2]]) if found[0] else ""


class Days:
    """Places a table's times in order. One over 12 hours before the last has crossed midnight."""

    def __init__(self, after: int | None = None) -> None:
        self._last = after
        self._first_date: date | None = None

    def minute_of(self, cell: str, label: str) -> int:
        written = read_time(cell)
        if written is None:
            raise InvalidInput(f"{label}「{cell[:40]}」を時刻として読めません。例: 9時00分、9:00")
        minute = self._day_of(written) * DAY + written.minute
        if not 0 <= minute < _LONGEST_DRILL:
            raise InvalidInput(f"{label}「{cell[:40]}」の日付が、最初の行より前か離れすぎです。")
        self._last = minute
        return minute

    def _day_of(self, written: Written) -> int:
        if written.day is not None:
            return written.day
        day, before = divmod(written.minute if self._last is None else self._last, DAY)
        if written.minute < before - DAY // 2:
            day += 1
        elif written.minute > before + DAY // 2 and day:
            day -= 1
        if written.on is None:
            return day
        self._first_date = self._first_date or written.on - timedelta(day)
        day = (written.on - self._first_date).days
        # 1月1日 after 12月31日, with no year written.
        return day % 365 if written.on.year == _NO_YEAR else day
