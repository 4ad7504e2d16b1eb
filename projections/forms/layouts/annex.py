"""第4号様式(その1)別紙: a line per municipality. Its arrangement is reconstructed."""

from collections.abc import Sequence
from dataclasses import replace

from incidents.catalogue.disaster import EVACUATION_LEVELS
from incidents.terms import Form
from projections.forms.box import REST, Box
from projections.forms.cell import Cell, Overflow
from projections.forms.entries import SUSPECTED, UNKNOWN, Entries
from projections.forms.layouts.common import LEFT
from projections.forms.lettering import Lettering
from projections.forms.page import LANDSCAPE, OUTLINE, Align, Page
from projections.forms.sheet import AnnexRow, Sheet

_TABLE = Box(LEFT, 106, LANDSCAPE[0] - 2 * LEFT, 422)
_ROWS_A_PAGE, _TITLES, _NAME, _COUNT = 13, 38, 85, 60
_PARTS = ("", "_households", "_people", "_issued_at", "_lifted_at")
_KEYS = [f"evacuation_{level}{part}" for level in EVACUATION_LEVELS for part in _PARTS]
_NOTE = "※ 対象世帯数等を確認中の場合は、空欄にせず「確認中」と記載すること。"


def annex_rows(entries: Entries) -> Sequence[AnnexRow]:
    """The rows given, or one of the report's own, whose facts then need no other cell."""
    sheet = entries.sheet
    if sheet.annex or sheet.form not in (Form.DISASTER, Form.DAMAGE):
        return sheet.annex
    if not any(key in sheet.facts for key in _KEYS):
        return ()
    entries.placed_elsewhere(_KEYS)
    return [AnnexRow(sheet.municipality or sheet.prefecture, sheet.facts, sheet.changed)]


def annex_pages(
    sheet: Sheet, rows: Sequence[AnnexRow], lettering: Lettering
) -> tuple[list[Page], list[Overflow]]:
    pages: list[Page] = []
    overflow: list[Overflow] = []
    for start in range(0, len(rows), _ROWS_A_PAGE):
        page = Page(LANDSCAPE, lettering)
        page.text(LEFT, 76, f"{Form.DISASTER.label}別紙", 12)
        page.text(LEFT, 95, "(避難指示等の発令状況)", 11)
        page.text(_TABLE.right, 76, f"第{sheet.number}報", 12, Align.RIGHT)
        prefecture = Cell("都道府県名", Box(_TABLE.right - 300, 86, 304, 18), Align.RIGHT)
        overflow += prefecture.write(page, f"都道府県名({sheet.prefecture or UNKNOWN})")
        titles, body = _TABLE.rows(_TITLES, REST)
        _titles(page, titles)
        lines = body.equal_rows(_ROWS_A_PAGE)
        for line, row in zip(lines, rows[start:], strict=False):
            entries = Entries(replace(sheet, facts=row.facts, changed=row.changed))
            overflow += _row(page, line, row.municipality, entries)
        for line in lines:
            page.frame(line)
            for box in (box for level in _levels(line) for box in _cells(level)):
                page.frame(box)
        page.frame(_TABLE, OUTLINE)
        page.text(LEFT, _TABLE.bottom + 8, _NOTE, 7.5)
        pages.append(page)
    return pages, overflow


def _levels(line: Box) -> list[Box]:
    return line.columns(_NAME, REST, REST, REST)[1:]


def _cells(level: Box) -> list[Box]:
    households, people, times = level.columns(_COUNT, _COUNT, REST)
    return [households, people, *times.equal_rows(2)]


def _titles(page: Page, line: Box) -> None:
    page.heading(line.columns(_NAME, REST)[0], "市町村名")
    for level, name in zip(_levels(line), EVACUATION_LEVELS.values(), strict=True):
        counts, times = level.columns(2 * _COUNT, REST)
        title, units = counts.equal_rows(2)
        page.heading(title, name)
        boxes = (*units.columns(REST, REST), *times.equal_rows(2))
        texts = ("対象世帯数(※)", "対象人数(※)", "発令日時", "解除日時")
        for box, text in zip(boxes, texts, strict=True):
            page.heading(box, text, 8)


def _row(page: Page, line: Box, municipality: str, entries: Entries) -> list[Overflow]:
    overflow = Cell("別紙の市町村名", line.columns(_NAME, REST)[0]).write(page, municipality)
    for box, (level, name) in zip(_levels(line), EVACUATION_LEVELS.items(), strict=True):
        key = f"evacuation_{level}"
        titles = ("対象世帯数", "対象人数", "発令日時", "解除日時")
        for place, part, title in zip(_cells(box), _PARTS[1:], titles, strict=True):
            text = _wording(entries, key, part)
            align = Align.CENTRE if part.endswith("_at") else Align.RIGHT
            cell = Cell(f"別紙 {municipality[:20]} {name}の{title}", place, align, size=9)
            overflow += cell.write(page, text, changed=entries.cell_changed())
    return overflow


def _wording(entries: Entries, level: str, part: str) -> str:
    known = entries.consult(level + part)
    if part == "_issued_at":
        return _issued(entries, level)
    if known:
        return entries.value(level + part)
    if entries.facts.flag(level) is False:
        return "―"
    in_force = any(level + other in entries.facts for other in _PARTS)
    return "確認中" if in_force and part != "_lifted_at" else UNKNOWN


def _issued(entries: Entries, level: str) -> str:
    flag, time = entries.consult(level), entries.value(f"{level}_issued_at")
    if flag is None:
        return time
    doubt = SUSPECTED if flag.suspected else ""
    if f"{level}_issued_at" not in entries.facts:
        return f"発令あり{doubt or f'(日時{UNKNOWN})'}" if flag.value else f"発令なし{doubt}"
    if not flag.value:
        return f"{time}(現在なし)"
    return time if time.endswith(doubt) else time + doubt
