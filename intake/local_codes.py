"""団体コード: five digits for a prefecture or municipality, and a check digit."""

import re


def with_check_digit(five_digits: str) -> str:
    weighted = sum(int(d) * weight for d, weight in zip(five_digits, (6, 5, 4, 3, 2), strict=True))
    return f"{five_digits}{(11 - weighted % 11) % 10}"


def restored(text: str) -> str | None:
    """The six-digit code, with the leading zero that a spreadsheet drops; None if it is not one."""
    if not re.fullmatch("[0-9]{5,6}", text):
        return None
    code = text.zfill(6)
    return code if "01" <= code[:2] <= "47" and with_check_digit(code[:5]) == code else None


def prefecture_of(code: str) -> str:
    return with_check_digit(f"{code[:2]}000")
