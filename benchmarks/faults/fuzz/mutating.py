"""Damaging good input a little, so that it still gets past the first check."""

import io
import re
import zipfile
from collections.abc import Callable, Sequence
from random import Random

_ODD_TEXT = (
    *"\x00\n\r\t\x1b\x85\u2028\u200b\ufeff\u202e\u3099\ud800　²①〇万億㎡٣𠮷🔥﷽",
    *"|,;:\"'=()（）【】<>&%{}\\-./",
    *("うち", "さらに", "約", "なし", "不明", "ではなく", "から", "時", "分", "名", "階", "翌日"),
    *("24:00", "99:99", "2月30日", "0000-01-01", "9999-12-31T23:59:59-23:59", "令和0年"),
    *("0001-01-01T00:00:00+09:00", "9999-12-31T23:59:59+09:00"),
    *("0001年1月1日0時", "9999年12月31日", "null", "[]", "{}", "&#0;", "<![CDATA[", "=1/0"),
)
_ODD_NUMBERS = (
    *("0", "00", "-1", "0.5", "1e999", "nan", "1,0", "24", "60", "99", "9999", "２", "²"),
    *("十", "百万", str(2**31), str(2**63), "9" * 400, "9" * 5_000),
)
_ODD_BYTES = (b"\0", b"\xff", b"\x7f\xff", b"\xff" * 4, bytes(4), b"\x7f\xff\xff\xff")
_NUMBER = re.compile(r"\d+")
_ELEMENT = re.compile(r"<(\w+)[^<>]*>(?=(.*?)(</\1>))")


def mutated_text(dice: Random, text: str, others: Sequence[str] = ()) -> str:
    for _ in range(dice.choice((1, 1, 2, 3, 5))):
        start = dice.randint(0, len(text))
        end, new = min(len(text), start + dice.randint(0, 12)), ""
        match dice.randrange(8):
            case 0 | 1 if numbers := list(_NUMBER.finditer(text)):
                (start, end), new = dice.choice(numbers).span(), dice.choice(_ODD_NUMBERS)
            case 2:
                new = text[start:end] * dice.choice((2, 2, 3, 40, 300))
            case 3 | 4:
                other = dice.choice(others or [text])
                new = other[(cut := dice.randint(0, len(other))) : cut + dice.randint(1, 40)]
            case 5 | 6:
                end, new = start, dice.choice(_ODD_TEXT)
        text = text[:start] + new + text[end:]
    return text


def mutated_bytes(dice: Random, data: bytes) -> bytes:
    for _ in range(dice.choice((1, 1, 2, 8))):
        # Headers and indexes lie at the ends.
        near = dice.randint(0, min(len(data), 300))
        at = dice.choice((near, len(data) - near, dice.randint(0, len(data))))
        new = dice.choice((*_ODD_BYTES, dice.randbytes(1), dice.randbytes(1), dice.randbytes(4)))
        dropped = dice.choice((*[len(new)] * 8, 0, len(data)))
        data = data[:at] + new + data[at + dropped :]
    return data


def mutated_file(dice: Random, data: bytes) -> bytes:
    """Text stays text, mostly, and XML well-formed."""
    throw = dice.random()
    if throw < 0.1:
        return mutated_bytes(dice, data)
    text = data.decode(errors="replace")
    text = _mutated_xml(dice, text) if text[:1] == "<" and throw < 0.8 else mutated_text(dice, text)
    return text.encode(errors="replace")


def mutated_table(dice: Random, data: bytes) -> bytes:
    """In any encoding that a spreadsheet saves."""
    encoding = dice.choice(("utf-8", "utf-8-sig", "cp932", "utf-16"))
    damaged = mutated_file(dice, data)
    return damaged.decode(errors="replace").encode(encoding, errors="replace")


def mutated_zip(
    dice: Random, data: bytes, among: str, reseal: Callable[[dict[str, bytes]], None] | None = None
) -> bytes:
    """The archive itself, or one of the members whose names match `among`."""
    if dice.random() < 0.25:
        return mutated_bytes(dice, data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = dice.choice([name for name in members if re.search(among, name)])
    members[name] = mutated_file(dice, members[name])
    if reseal:
        reseal(members)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member)
    return packed.getvalue()


def _mutated_xml(dice: Random, xml: str) -> str:
    if not (elements := list(_ELEMENT.finditer(xml))):
        return xml
    leaves = [element for element in elements if "<" not in element[2]]
    if leaves and dice.random() < 0.7:
        leaf = dice.choice(leaves)
        odd = (dice.choice(_ODD_TEXT), dice.choice(_ODD_NUMBERS), dice.choice(leaves)[2])
        new = dice.choice((*odd, mutated_text(dice, leaf[2])))
        return xml[: leaf.start(2)] + new + xml[leaf.end(2) :]
    element = dice.choice(elements)
    start, end = element.start(), element.end(3)
    return xml[:start] + xml[start:end] * dice.choice((0, 0, 2, 50)) + xml[end:]
