"""One spelling for the readers to match, with the way back to the text as it was typed."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from bot.reader.numerals import NUMERAL, plain_digits
from bot.reader.patterns import compiled

_SPELLINGS = {
    "けが": "怪我 ケガ",
    "漏えい": "漏洩 漏曳 ろうえい",
    "おそれ": "恐れ 虞れ 虞 怖れ",
    "なし": "無し ナシ",
    "ない": "無い",
    "あり": "有り",
    "頃": "ごろ",
    "さらに": "更に",
    "模様": "もよう",
    "箇所": "ヶ所 ケ所 か所 カ所 ヵ所 個所",
    "㎡": "平方メートル 平方m 平米 m2 m^2 M2 へいべい ヘーベー",
    "ha": "ヘクタール HA Ha",
    "kL": "キロリットル KL kl Kl",
    "L": "リットル",
    "り災": "罹災",
    "被ばく": "被曝 被爆",
    "氾濫": "はん濫 はんらん",
    "崖崩れ": "がけ崩れ 崖くずれ がけくずれ ガケ崩れ",
    "地すべり": "地滑り",
    "雪崩": "なだれ",
    "橋りょう": "橋梁",
    "ぼや": "ボヤ",
    "延べ面積": "延べ床面積 延床面積 延面積 延べ床 延床",
    "一部破損": "一部損壊",
    "逃げ遅れ": "逃遅れ 逃げおくれ にげおくれ",
    "心肺停止": "心配停止",
    "震度": "しんど",
    "km2": "平方キロメートル 平方キロ km2",
    "CPA": "cpa Cpa",
    "1人": "ひとり",
    "2人": "ふたり",
    "覚知": "覚_知 かくち",
    "鎮圧": "鎮_圧 ちんあつ",
    "鎮火": "鎮_火",
    "死者": "死_者",
    "重症": "重_症",
    "軽症": "軽_症",
}
_STANDARD = {
    variant.replace("_", " "): standard
    for standard, variants in _SPELLINGS.items()
    for variant in variants.split()
}
_VARIANTS = "|".join(map(re.escape, sorted(_STANDARD, key=len, reverse=True)))
_MARKS = {
    "〜": "~",
    "−": "-",
    "‐": "-",
    "–": "-",
    "\t": " ",
    "\r": "\n",
    "\u2028": "\n",
    "∶": ":",
    "[": "【",
    "［": "【",
}
_VOICING = "\uff9e\uff9f\u3099\u309a"
_UNIT_FIRST = r"\(((?:[千万億]|百万)?円|㎡|ha)\) ?:? ?([\d,.]{1,20})(?![\d,.千万億円㎡h])"
_LABEL_ABOVE_VALUE = (
    r"(?m)^((?:覚知|鎮[圧火])(?:日時|時刻)?|(?:死|負傷|行方不明)者数?|[重軽]症|中等症)\n"
    r"(?=(?:[\d:年月日時分頃 ]{1,24}[名人]?|なし)$)"
)
_UNIT_APART = (
    r"(?<=\d) (?=名(?![前称])|人(?![的口員])|棟|台(?!風)|世帯|㎡|ha|kL|箇所|[万億千]?円"
    r"|時(?!間雨量|刻)|分|月"
    r"|日(?!時)|年|階(?![層数])|弱|強(?!風))"
    r"|(?<=\d[時月年]) (?=\d\d? ?[分日月])"
)


@dataclass(frozen=True)
class Normalised:
    typed: str
    text: str
    sources: list[tuple[int, int]]
    """For each character of `text`, the span of `typed` that it came from."""

    def as_typed(self, start: int, end: int) -> str:
        return self.typed[self.sources[start][0] : self.sources[end - 1][1]] if start < end else ""

    def replacing(self, pattern: str, replace: Callable[[re.Match[str]], str]) -> "Normalised":
        pieces, sources, done = [], [], 0
        for found in compiled(pattern).finditer(self.text):
            new = replace(found)
            if new != found[0]:
                start, end = found.span()
                pieces += [self.text[done:start], new]
                sources += self.sources[done:start]
                sources += [(self.sources[start][0], self.sources[end - 1][1])] * len(new)
                done = end
        text = "".join(pieces) + self.text[done:]
        return Normalised(self.typed, text, sources + self.sources[done:])


def normalise(typed: str) -> Normalised:
    return (
        _one_width(typed)
        .replacing(r"\*\*|</?(?:[biu]|strong|em)>", lambda _: "")
        .replacing(r" {2,}+", lambda _: " ")
        .replacing(r"[】\]] ?[:=]?|=", lambda _: ":")
        .replacing(r"(?<=[^.\d])(?:\.{3,9}|・{3,9})(?=\d)", lambda _: ":")
        .replacing(_VARIANTS, lambda found: _STANDARD[found[0]])
        .replacing(r"(?<=\d)\((?:[千万億]|百万)?(?:円|㎡|ha)\)", lambda found: found[0][1:-1])
        .replacing(r"(?<=[\d万億]) (?=[万億千]円)|(?<=億) (?=[\d,]{1,6}万)", lambda _: "")
        .replacing(_UNIT_FIRST, lambda found: f":{found[2]}{found[1]}")
        .replacing(NUMERAL, plain_digits)
        .replacing(r"(?<=\d)(?:めい|にん)", lambda _: "名")
        .replacing(r"¥ ?(\d{1,16})円?", lambda found: f"{found[1]}円")
        .replacing(_UNIT_APART, lambda _: "")
        .replacing(_LABEL_ABOVE_VALUE, lambda found: f"{found[1]}:")
    )


def _one_width(typed: str) -> Normalised:
    """NFKC a character at a time, so that each keeps its place in the typed text."""
    chars: list[str] = []
    sources: list[tuple[int, int]] = []
    for index, char in enumerate(typed):
        if char in _VOICING and chars:
            chars[-1] = unicodedata.normalize("NFKC", chars[-1] + char)[0]
            sources[-1] = (sources[-1][0], index + 1)
            continue
        for plain in _plain(char):
            chars.append(plain)
            sources.append((index, index + 1))
    return Normalised(typed, "".join(chars), sources)


def _plain(char: str) -> str:
    if char in _MARKS:
        return _MARKS[char]
    if "①" <= char <= "⑳":  # A list marker, which NFKC would glue onto a figure.
        return " "
    if unicodedata.category(char) in ("Cf", "Cc") and char != "\n":
        return ""
    if char.isdecimal():
        return str(unicodedata.decimal(char))
    return unicodedata.normalize("NFKC", char).replace("ℓ", "L")[:8]
