"""Japanese line breaking: 禁則, and never inside a figure or a Latin word."""

import re
from collections.abc import Iterable, Iterator

from projections.forms.font import printable, width_of

_NEVER_LAST = re.escape("([{（［｛「『【〔〈《‘“￥¥第約◆")
_NEVER_FIRST = re.escape(
    ")]}）］｝」』】〕〉》’”、。，．,.:;!?：；！？・ー～〜…‥々ゝゞヽヾ%％℃"
    "ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶ"
)
_UNIT = "世帯|箇所|団体|回線|時間|[A-Za-z]{1,3}|[人名棟台機隻件戸階円㎡年月日時分秒度報弱強]"
_FIGURE = rf"(?:\d+(?:[,.:/，．：-]\d+)*[十百千万億兆]*(?:{_UNIT})?)+"
_KANJI_FIGURE = rf"[〇一二三四五六七八九十百千万億]+(?:{_UNIT})?"
_WORD = re.compile(
    rf"[{_NEVER_LAST}]*"
    rf"(?:〓\(U\+[0-9A-F]+\)|{_FIGURE}|{_KANJI_FIGURE}|[A-Za-z][A-Za-z0-9]*|おそれ|未確認|.)"
    rf"[{_NEVER_FIRST}]* *"
)
_NUMBER_OR_CHARACTER = re.compile(r"\d+(?:[,.]\d+)*|.")
_PHRASE_GAP = "\u3000"


def wrap(text: str, width: float, size: float) -> list[str]:
    """Any text as printable lines no wider than `width`."""
    return [line.rstrip() for line in broken(printable(text), width, size)]


def broken(text: str, width: float, size: float) -> Iterator[str]:
    """Printable text cut into lines that, joined again, give the text and a last line feed."""
    for paragraph in text.split("\n"):
        if width_of(paragraph, size) <= width:
            yield paragraph + "\n"
            continue
        line, used = "", 0.0
        for word in _pieces(paragraph, width, size):
            if line and used + width_of(word.rstrip(" "), size) > width:
                yield line
                line, used = "", 0.0
            line += word
            used += width_of(word, size)
        yield line + "\n"


def splits_a_figure(text: str, width: float, size: float) -> bool:
    """Whether some number in printable text is too wide for a line, so could only be cut."""
    return any(
        width_of(word.rstrip(" "), size) > width and any(map(str.isdigit, word))
        for word in _WORD.findall(text)
    )


def packed(phrases: Iterable[str], width: float, size: float) -> list[str]:
    """Short printable phrases set side by side, each kept whole."""
    lines: list[str] = []
    for phrase in phrases:
        if lines and width_of(joined := lines[-1] + _PHRASE_GAP + phrase, size) <= width:
            lines[-1] = joined
        else:
            lines.append(phrase)
    return lines


def _pieces(paragraph: str, width: float, size: float) -> Iterator[str]:
    def fits(piece: str) -> bool:
        return len(piece) * size <= width or width_of(piece.rstrip(" "), size) <= width

    for found in _WORD.finditer(paragraph):
        if fits(found[0]):
            yield found[0]
            continue
        for piece in _NUMBER_OR_CHARACTER.findall(found[0]):
            yield from [piece] if fits(piece) else piece
