"""Several figures for one fact: parts that add up, a total, an addition, or a later figure."""

import re
from contextlib import suppress
from dataclasses import dataclass

from bot.reader.patterns import compiled
from bot.reader.qualifiers import LATER, PART, TOTAL, heading_over, is_later, part_before
from bot.reader.reading import Option
from bot.reader.runs import Run
from bot.reader.scan import Scan, Span
from incidents.catalogue import CATALOGUE
from incidents.errors import InvalidInput
from incidents.facts import checked_fact, shown
from incidents.totals import with_totals

_MORE = r"(さらに|新たに|追加で?|もう(?=\d))[^\n。、\d]{0,10}"
_OTHERS = r"(ほか|他|別|(?<![まん])でも)[にの]?も?[^\n。、\d]{0,8}"
_WITHIN_EARLIER = r"うち[^\n。、\d]{0,6}|(?:\d[^\n。、 \d()]{0,6} ?\([^()]{0,30})"
_COUNTED_UNITS = ("棟", "台", "人", "世帯")
_DEGREES = ("全焼", "半焼", "部分焼", "類焼", "延焼")
_LISTED_UNITS = ("棟", "軒", "戸", "㎡", "坪", "ha", "a", "アール", "円", "箇所")
_JOINT = r"(?:\([^()]{1,12}\)|\))?(?:[、と・,や]|及び|および){1,2} ?(?:隣接する|隣の)?"
_WITHIN_A_BUILDING = r"階|部分"


def share_labels(scan: Scan, runs: list[Run], labels: list[Span], pairs: dict[int, int]) -> None:
    """One label serves a whole list: 「住宅7棟と倉庫5棟を焼損」, 「損害額 建物…円、家財…円」."""
    neighbours = [at for at in range(1, len(runs)) if _are_alike(runs[at - 1], runs[at])]
    for at in neighbours:
        if at - 1 in pairs and at not in pairs:
            first, label = runs[at - 1], labels[pairs[at - 1]]
            listed = label < first.span and _are_listed(scan, first, runs[at], f"{_JOINT}| ")
            if listed or _takes_over(scan, max(first.span[1], label[1]), runs[at]):
                pairs[at] = pairs[at - 1]
    for at in reversed(neighbours):
        trails = at in pairs and at - 1 not in pairs and labels[pairs[at]] > runs[at].span
        if trails and _are_listed(scan, runs[at - 1], runs[at], _JOINT):
            pairs[at - 1] = pairs[at]


def _are_alike(first: Run, second: Run) -> bool:
    unit = first.figures[-1]["unit"]
    return unit in _LISTED_UNITS and any(one["unit"] == unit for one in second.figures)


def _are_listed(scan: Scan, first: Run, second: Run, joint: str) -> bool:
    one, other = part_before(scan, first.start), part_before(scan, second.start)
    if not one or not other:
        return False
    inner = compiled(_WITHIN_A_BUILDING)
    if inner.search(other) and not inner.search(one):
        return False  # 「倉庫4,000㎡、2階200㎡を焼損」
    return bool(compiled(f"(?:{joint}){PART}").fullmatch(scan.text, first.span[1], second.start))


def _takes_over(scan: Scan, end: int, run: Run) -> bool:
    """「焼損500㎡、現在は3,200㎡」. A total of buildings may be of several degrees of damage."""
    marks = LATER if run.figures[0]["unit"] in ("棟", "軒", "戸") else f"{LATER}|{TOTAL}"
    return bool(compiled(rf"[^\n。\d]{{0,12}}(?:{marks})").fullmatch(scan.text, end, run.start))


@dataclass(frozen=True)
class _Entry:
    label: str
    part: str | None
    heading: str | None


class Tally:
    """The figures that one message has given so far."""

    def __init__(self, scan: Scan) -> None:
        self.scan = scan
        self._entries: dict[str, set[_Entry]] = {}
        self._sums: dict[str, float] = {}

    def with_earlier(
        self, key: str, number: float, run: Run, label: re.Match[str] | None
    ) -> float | None:
        """What the fact comes to with this figure. None when the figure does not change it."""
        scan, words = self.scan, label[0] if label else ""
        start = label.start() if label and run.start - 12 < label.end() <= run.start else run.start
        of_some = words in _DEGREES and CATALOGUE[key].unit == "㎡"
        part = part_before(scan, run.start, start) or (words if of_some else None)
        entry = _Entry(words, part, heading_over(scan, start))
        earlier = self._entries.setdefault(key, set())
        total: float | None = number
        if self._is_added(key, number, run, label):
            total = number + (scan.number(key) or with_totals(scan.known).number(key) or 0)
        elif earlier and scan.changes.get(key):
            total = self._beside(key, number, entry, run, start)
        elif key in scan.changes:
            return number
        if len(earlier) < 50:
            earlier.add(entry)
        if total is not None:
            scan.changes.pop(key, None)
        return total and round(total, 6)

    def finish(self) -> None:
        labels = {entry.label for entry in self._entries.get("buildings_burned", ())}
        lesser = [key for key in ("burned_partly", "burned_slightly") if key in self._entries]
        if labels == {"全半焼"} and lesser and not self.scan.mentions("うち 計"):
            burned = sum(map(self.scan.number, ["buildings_burned", *lesser]))
            self.scan.changes.pop("buildings_burned", None)
            self.scan.put("buildings_burned", burned)
        for key, total in self._sums.items():
            if self.scan.value(key) == round(total, 6):
                figure = shown(key, self.scan.changes[key])
                self.scan.tell(f"{CATALOGUE[key].label}は、合計して{figure}としました。")

    def _is_added(self, key: str, number: float, run: Run, label: re.Match[str] | None) -> bool:
        scan, end = self.scan, max(run.span[1], label.end() if label else 0)
        more = scan.before(run.start + 1, rf"{_MORE}\d") or scan.after(
            end, r"[をが ]?(追加|増(?!援))"
        )
        if not more and key in scan.known:
            more = scan.before(run.start, _OTHERS) or scan.after(run.span[1], "(も)")
        if more:
            scan.use(more.span(1))
            scan.added.add(key)
            if key == "buildings_spread" and "buildings_burned" in scan.known:
                scan.put("buildings_burned", scan.number("buildings_burned") + number)
        return bool(more)

    def _beside(self, key: str, number: float, new: _Entry, run: Run, start: int) -> float | None:
        scan, earlier, so_far = self.scan, self._entries[key], self.scan.number(key)
        if scan.before(start, _WITHIN_EARLIER):
            return None
        if (
            scan.before(run.start, TOTAL)
            or scan.before(start, TOTAL)
            or is_later(scan, run.start, start)
        ):
            self._sums.pop(key, None)
            return number
        parts = {entry.part for entry in earlier}
        headings = {entry.heading for entry in earlier}
        if _is_another(new.part, parts) or _is_another(new.heading, headings):
            self._sums[key] = so_far + number
            return so_far + number
        if CATALOGUE[key].unit in _COUNTED_UNITS:
            # 「住宅2棟全焼、倉庫1棟全焼」 adds up; 「全焼2棟 全焼3棟」 is a conflict.
            repeated = start < run.start and any(entry.label == new.label for entry in earlier)
            if not repeated or key == "other_buildings":
                return so_far + number
        names_the_whole = not new.part and new.label.endswith(("面積", "額"))
        if number == so_far or (names_the_whole and None not in parts and number > so_far):
            return number
        if not (new.part and number < so_far):
            ask_which(scan, key, run.span, so_far, number, round(so_far + number, 6))
        return None


def _is_another(name: str | None, earlier: set[str | None]) -> bool:
    return name is not None and None not in earlier and name not in earlier


def ask_which(scan: Scan, key: str, span: Span, *numbers: float) -> None:
    options = []
    for number in numbers:
        with suppress(InvalidInput):
            fact = checked_fact(key, number)
            options.append(Option(shown(key, fact), {key: fact}))
    if options:
        scan.ask(span, f"{CATALOGUE[key].label}はどれで報告しますか。", *options)
