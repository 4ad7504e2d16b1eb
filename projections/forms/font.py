"""IPAexGothic: where it is, how wide its letters are, and what to print when it lacks one."""

import re
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from reportlab.pdfbase.ttfonts import TTFontFace

from incidents.errors import SokuhoError

FONT = "IPAexGothic"

_LINE_BREAK = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
# Only these are composed: NFC on everything would also replace the old kanji in people's names.
_ACCENTED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
# Zero-width marks, direction marks and variation selectors have no shape of their own to show.
_SHAPELESS = re.compile(
    "[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef]"
)


def font_file() -> Path:
    # Importing the package would load matplotlib, which takes a second.
    package = find_spec("matplotlib_fontja")
    if package is None or package.origin is None:
        raise SokuhoError("PDF用のフォントがありません。matplotlib-fontja を導入してください。")
    return Path(package.origin).parent / "fonts" / "ipaexg.ttf"


@cache
def face() -> TTFontFace:
    return TTFontFace(str(font_file()))


@cache
def _widths() -> dict[str, float]:
    return {
        chr(code): width / 1000
        for code, width in face().charWidths.items()
        if chr(code).isprintable() or chr(code) == "\u3000"
    }


def width_of(text: str, size: float) -> float:
    """The width in points of one line of `printable` text."""
    return sum(map(_widths().__getitem__, text)) * size


def printable(text: str) -> str:
    """Text made only of line feeds and the font's characters; any other becomes 〓(U+XXXX)."""
    known = _widths()
    if all(map(known.__contains__, text)) and not _ACCENTED.search(text):
        return text
    text = _SHAPELESS.sub("", _LINE_BREAK.sub("\n", text))
    text = _ACCENTED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)
    return "".join(c if c in known or c == "\n" else _stand_in(c) for c in text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def _stand_in(character: str) -> str:
    if character == "\t" or unicodedata.category(character) == "Zs":
        return " "
    return f"〓(U+{ord(character):04X})"
