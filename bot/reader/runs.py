"""Finds the figures that no other reader has taken, and which of them belong together."""

import re
from dataclasses import dataclass

from bot.reader.patterns import SUPERSEDED, compiled
from bot.reader.scan import Scan, Span
from bot.reader.units import ABOUT, FIGURE

_BETWEEN_FIGURES = rf"(?:[ 、・(/]|{ABOUT}|人員|の){{0,3}}"
_NOT_A_FIGURE = (
    r"[\d:時日月年号番丁歳代才mkc%度隊本基個枚回部両類種条次報~]|-\d|メートル|キロ|センチ|ミリ"
    r"|トン|か月|週"
)
_PART_OF_A_NAME = r"[ァ-ヺーA-Z]"
"""What stands before the 4 of 「警戒レベル4」."""


@dataclass
class Run:
    """Figures of different units side by side, which share a label: 「10棟 12世帯 30人」."""

    figures: list[re.Match[str]]
    start: int
    """Earlier than its first figure when that replaces another: 「200㎡→350㎡」."""

    @property
    def span(self) -> Span:
        return self.start, self.figures[-1].end()


def find_runs(scan: Scan, labels: list[Span]) -> list[Run]:
    starts, ends = {start for start, _ in labels}, {end for _, end in labels}
    runs: list[Run] = []
    for figure in scan.find(FIGURE):
        unit = figure["unit"]
        if (
            (scan.used[figure.start()] and unit != "機")  # 「ヘリ4機で散水」 is a sign too.
            or unit in ("階", "F")
            or (unit == "人" and scan.after(figure.end(), "乗り|暮|家族|部屋"))
            or (unit == "台" and scan.after(figure.end(), "[をが](?:全?焼|燃え)"))
            or scan.before(figure.start(), r"\d-|第", 2)
        ):
            continue
        if unit is None and (
            scan.after(figure.end(), _NOT_A_FIGURE)
            or (figure.start() not in ends and scan.before(figure.start(), _PART_OF_A_NAME, 1))
            or (figure[0] == "119" and scan.after(figure.end(), " ?(?:通報|入電)"))
        ):
            continue
        last = runs[-1].figures if runs else []
        if _replaces(scan, figure, last):
            runs[-1] = Run([figure], runs[-1].start)
        elif (
            last
            and unit
            and all(earlier["unit"] not in (None, unit) for earlier in last)
            and compiled(_BETWEEN_FIGURES).fullmatch(scan.text, last[-1].end(), figure.start())
            and _go_together(last[-1]["unit"], unit, scan.text[last[-1].end() : figure.start()])
            and not (_is_labelled(scan, runs[-1], ends) and _has_own_verb(scan, figure, starts))
        ):
            last.append(figure)
        else:
            runs.append(Run([figure], figure.start()))
    return runs


def _is_labelled(scan: Scan, run: Run, label_ends: set[int]) -> bool:
    lead = scan.before(run.start, r"[^\n。、 \d]{0,8} ?約?")
    return lead is not None and not label_ends.isdisjoint(range(lead.start(), run.start + 1))


def _has_own_verb(scan: Scan, figure: re.Match[str], label_starts: set[int]) -> bool:
    """The households of 「床上48棟 800世帯で断水」 are not those of the flooded homes."""
    link = scan.after(
        figure.end(), r"(?:\d{1,7}[人名])?(?:[がをにで]|(?=\D{2,6}(?:$|[ \n、。/・])))"
    )
    return bool(link and link.end() in label_starts and scan.before(figure.start(), "[ 、・/]約?"))


def _replaces(scan: Scan, figure: re.Match[str], earlier: list[re.Match[str]]) -> bool:
    if len(earlier) != 1 or earlier[0]["unit"] not in (None, figure["unit"]):
        return False
    return bool(compiled(SUPERSEDED).fullmatch(scan.text, earlier[0].end(), figure.start()))


def _go_together(first: str, second: str, gap: str) -> bool:
    if second in ("人", "名", "世帯"):
        return first in ("棟", "戸", "世帯", "台", "機")
    return (
        first in ("棟", "軒")
        and second == "㎡"
        and (not gap.strip() or "約" in gap or "延べ" in gap or "計" in gap)
    )
