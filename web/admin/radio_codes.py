"""A department's radio codes as lines of text, such as 「157=死者」."""

import re
from collections.abc import Mapping

from incidents.errors import InvalidInput, TooLarge
from web.forms import narrow

MAX_CODES = 200
_LINE = re.compile(r"([^\s=:,→]{1,20})[\s=:,→]+([^\s=:,→].{0,59})")


def parse(text: str) -> dict[str, str]:
    codes: dict[str, str] = {}
    for number, line in enumerate(text.splitlines(), start=1):
        if not (typed := narrow(line[:200]).replace("\t", " ")):
            continue
        found = _LINE.fullmatch(typed)
        if found is None or not typed.isprintable():
            raise InvalidInput(f"無線略号の{number}行目は「略号=意味」の形で入力してください。")
        if codes.setdefault(found[1], found[2]) != found[2]:
            raise InvalidInput(f"無線略号「{found[1]}」に2つの意味があります({number}行目)。")
        if len(codes) > MAX_CODES:
            raise TooLarge(f"無線略号は{MAX_CODES}個までです。")
    return codes


def as_text(codes: Mapping[str, str]) -> str:
    return "\n".join(f"{code}={meaning}" for code, meaning in codes.items())
