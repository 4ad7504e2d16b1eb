"""One cell as plain text, whatever the spreadsheet made of it."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta

_INVISIBLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\xad\u200b\u200c\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'(\d+)""")
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_OTHER_WIDTH = re.compile("[\xa0\u2000-\u200a\u202f\u3000\uff01-\uff9f]+")
_EXCEL_EPOCH = date(1900, 1, 2)


def tidy(text: str) -> str:
    text = _INVISIBLE.sub("", _COLOUR_CODE.sub("", text))
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip()
    if quoted := _KEPT_AS_TEXT.fullmatch(text):
        text = (quoted[1] or quoted[2] or "").strip()
    # Normalising everything would also replace the variant kanji in names.
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)


def narrow(text: str) -> str:
    """ASCII for full-width letters, digits and spaces; ordinary kana for half-width ones."""
    return _OTHER_WIDTH.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)


def as_text(value: object) -> str:
    """Times come out as `09:00`, `09:00:30` or `2026-09-01 09:00`; 30007.0 as `30007`."""
    match value:
        case None:
            return ""
        case float():
            return f"{value:.15g}"
        case datetime():
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            clock = as_text(moment.time())
            return clock if moment.date() < _EXCEL_EPOCH else f"{moment:%Y-%m-%d} {clock}"
        case time():
            seconds = value.second + value.microsecond / 1e6
            return as_text(timedelta(hours=value.hour, minutes=value.minute, seconds=seconds))
        case timedelta():
            minutes, second = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")
        case _:
            return tidy(str(value).replace("_x000D_", ""))
