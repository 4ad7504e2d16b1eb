"""Reading what people type into forms."""

import re
import unicodedata
from datetime import date, datetime, time
from typing import Annotated

from fastapi import Form, UploadFile

from incidents.directory.state import Directory, Organisation
from incidents.errors import InvalidInput
from incidents.times import JST

Text = Annotated[str, Form()]
"""A form field. Give it a default, so that the command can say in Japanese what is missing."""

_DATE = re.compile(r"(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?")


def narrow(text: str) -> str:
    """Full-width letters and digits as plain ones, trimmed."""
    return unicodedata.normalize("NFKC", text).strip()


def lines(text: str) -> str:
    """Browsers send each line break as two characters, but count it as one."""
    return text.replace("\r\n", "\n")


def org_label(directory: Directory, org: Organisation) -> str:
    """For a list to choose from: towns in different prefectures can share a name."""
    return f"{directory.org(org.parent).name} {org.name}" if org.parent else org.name


def whole_number(text: str, label: str) -> int:
    digits = narrow(text).replace(",", "")
    if not (digits.isascii() and digits.isdecimal() and len(digits) <= 15):
        raise InvalidInput(f"{label}は数字で入力してください。")
    return int(digits)


def start_of_day(text: str, label: str) -> datetime:
    """Midnight in Japan at the start of a date such as 2026-03-10 or 2026/3/10."""
    try:
        found = _DATE.fullmatch(narrow(text))
        day = date(*map(int, found.groups())) if found else None
    except ValueError:
        day = None
    if day is None or not 1900 <= day.year < 2200:
        raise InvalidInput(f"{label}は 2026-03-10 のように入力してください。")
    return datetime.combine(day, time(), JST)


def uploaded(file: UploadFile | None) -> tuple[bytes, str]:
    """A chosen file's contents and name."""
    if file is None or not file.filename:
        raise InvalidInput("ファイルを選んでください。")
    return file.file.read(), file.filename
