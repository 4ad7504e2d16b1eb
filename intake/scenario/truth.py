"""人的被害推計: times across the top, and for each place a row for each kind of casualty."""

import re
from dataclasses import dataclass, field

from incidents.drills.script import DAY, Toll, written_time
from incidents.errors import InvalidInput, TooLarge
from intake.scenario.expectations import is_blank
from intake.scenario.times import Days, read_time
from intake.spreadsheet import BadRows, Column, narrow
from intake.spreadsheet.formats import read_sheets
from intake.spreadsheet.headings import Headings
from intake.spreadsheet.sheet import Line, Sheet

MAX_TOLLS = 20_000

_HEADINGS = Headings(
    (
        Column("place", ("市町村", "市町村名", "市区町村", "地域"), required=True),
        Column("kind", ("死傷者", "区分", "被害区分", "人的被害", "種別"), required=True),
    )
)
_KINDS = {
    "合計": "合計|計|小計|死傷者(計|合計)?",
    "死者": "死者|死亡者?",
    "重症": "重[症傷]者?",
    "中等症": "中等[症傷]者?",
    "軽症": "軽[症傷]者?",
    "負傷者": "負傷者?(計|合計)?",
    "不明": "(行方|安否)不明者?",
}
_WHOLE_AREA = re.compile(r"(都道府県|県内?|管内)?(合計|総計|計|全体|全域)|全県|[Tt]otal")
_CLOCK = re.compile("[:：時]")
_COUNT = re.compile(r"(\d{1,3}(?:[, ]\d{3}){1,2}|\d{1,9})(?:[.,]0{1,2})? ?[人名]?")
_NOTE = re.compile(r"[※#*注]|以上")


class NoTruthTable(InvalidInput):
    """The file holds no such table at all."""


@dataclass
class _Place:
    where: str
    counts: dict[str, dict[int, int]] = field(default_factory=dict)
    """By kind and then by minute. An empty cell is absent."""


def read_truth(data: bytes, first_minute: int | None = None) -> tuple[Toll, ...]:
    """`first_minute` is when the drill starts, which tells the day of a time past midnight."""
    places: dict[str, _Place] = {}
    problems: list[str] = []
    minutes: set[int] = set()
    for sheet in read_sheets(data, _HEADINGS):
        minutes |= _read_sheet(sheet, first_minute, places, problems)
    if not minutes and not problems:
        raise NoTruthTable(
            "人的被害推計の表がありません。「市町村」「死傷者」の見出しと、時刻の並ぶ行が必要です。"
        )
    if len(places) * len(minutes) > MAX_TOLLS:
        raise TooLarge(f"人的被害推計が大きすぎます(市町村数×時刻数の上限は{MAX_TOLLS:,})。")
    if len(places) > 1:
        places.pop("", None)
    tolls = [t for name, p in places.items() for t in _tolls(name, p, sorted(minutes), problems)]
    if problems:
        raise BadRows(problems)
    if not tolls:
        raise InvalidInput("人的被害推計に人数がありません。")
    return tuple(tolls)


def _read_sheet(
    sheet: Sheet, first_minute: int | None, places: dict[str, _Place], problems: list[str]
) -> set[int]:
    columns: tuple[int, int] | None = None
    times: dict[int, int] = {}
    seen: set[int] = set()
    name = None
    for line in sheet.lines:
        where = (f"シート「{sheet.name}」" if sheet.name else "") + f"{line.number}行目"
        if not _HEADINGS.missing(located := _HEADINGS.locate(line)):
            if "place" in located and located["place"][0] not in line.merged:
                columns, times = (located["place"][0], located["kind"][0]), {}
            kind = None
        elif columns:
            kind = narrow(line.cell(columns[1])).strip(": ")
        if columns is None:
            continue
        try:
            if not kind:
                times = _times(line, columns, times, first_minute)
                seen.update(times.values())
            elif not _NOTE.match(line.cells[0]) or any(map(line.cell, times)):
                name = _name(line.cell(columns[0]), name)
                _read_row(line, kind, max(columns), times, places.setdefault(name, _Place(where)))
        except InvalidInput as error:
            problems.append(f"{where}: {error}")
    return seen


def _times(
    line: Line, labels: tuple[int, int], known: dict[int, int], start: int | None
) -> dict[int, int]:
    """The minute of each column. Of two rows of times, the one from 0:00 is the time elapsed."""
    cells = {
        index: cell
        for index, cell in enumerate(line.cells)
        if cell and (index > max(labels) or (_CLOCK.search(cell) and read_time(cell)))
    }
    if known and cells and all(_COUNT.fullmatch(narrow(cell)) for cell in cells.values()):
        if any(_WHOLE_AREA.fullmatch(cell) for cell in line.cells):
            return known
        raise InvalidInput("死傷者の区分がありません。")
    if not any(map(read_time, cells.values())):
        return known
    if known and next(iter(known.values())) % DAY:
        return known
    days = Days(after=start)
    last = max(i for i, cell in cells.items() if read_time(cell) or re.search(r"\d", cell))
    times = {i: days.minute_of(cell, "時刻") for i, cell in cells.items() if i <= last}
    if len(set(times.values())) < len(times):
        raise InvalidInput("同じ時刻の列が2つあります。")
    return times


def _name(cell: str, above: str | None) -> str:
    name = "".join(narrow(cell).split())
    if name in ("", "〃", "同上"):
        if above is None:
            raise InvalidInput("市町村がありません。")
        return above
    return "" if _WHOLE_AREA.fullmatch(name) else name[:100]


def _read_row(line: Line, written: str, after: int, times: dict[int, int], place: _Place) -> None:
    bare = re.sub(r"\s|数$|\(.*\)", "", written)
    kind = next((kind for kind, words in _KINDS.items() if re.fullmatch(words, bare)), None)
    if kind is None:
        raise InvalidInput(f"区分「{written[:40]}」を読めません。{'、'.join(_KINDS)}が使えます。")
    if not times:
        raise InvalidInput("この行より上に、時刻の並ぶ行がありません。")
    counts = place.counts.setdefault(kind, {})
    for index, cell in enumerate(line.cells):
        found = _COUNT.fullmatch(narrow(cell))
        if is_blank(cell) or not (index in times or (found and index > after)):
            continue
        if index not in times:
            raise InvalidInput(f"人数「{cell[:40]}」の列に時刻がありません。")
        if found is None:
            if kind == "合計" and cell == "#VALUE!":  # A sum that was saved without its value.
                continue
            raise InvalidInput(f"{written_time(times[index])}の人数「{cell[:40]}」を読めません。")
        count = int(re.sub(r"\D", "", found[1]))
        if counts.setdefault(times[index], count) != count:
            raise InvalidInput(f"同じ市町村の{kind}の行が2つあり、人数が違います。")


def _tolls(name: str, place: _Place, minutes: list[int], problems: list[str]) -> list[Toll]:
    """An empty cell repeats the one before it."""
    tolls: list[Toll] = []
    now: dict[str, int] = {}
    itemised = any(counts for kind, counts in place.counts.items() if kind not in ("合計", "死者"))
    for minute in minutes if any(place.counts.values()) else ():
        written = {
            kind: counts[minute] for kind, counts in place.counts.items() if minute in counts
        }
        now |= written
        total = _sum(now) if itemised else max(now.get("合計", 0), _sum(now))
        sums = {_sum(c) + extra for c in (now, written) for extra in (0, c.get("不明", 0))}
        if itemised and written.get("合計", total) not in sums:
            problems.append(
                f"{place.where}: {written_time(minute)}の合計{written['合計']}が、"
                f"内訳の和{total}と合いません。"
            )
        dead = now.get("死者", 0) if "死者" in place.counts else None
        tolls.append(Toll(place=name, minute=minute, dead=dead, total=total))
    return tolls


def _sum(counts: dict[str, int]) -> int:
    graded = sum(counts.get(kind, 0) for kind in ("重症", "中等症", "軽症"))
    return counts.get("死者", 0) + max(graded, counts.get("負傷者", 0))
