"""The parts that the portrait forms share: the head, the notes at the foot, and a few rows."""

from incidents.catalogue import CATALOGUE
from incidents.times import full_time
from projections.forms.blank import Blank, Wording
from projections.forms.box import REST, Box
from projections.forms.cell import Cell
from projections.forms.entries import UNKNOWN, Entries
from projections.forms.page import LEADING, OUTLINE, PORTRAIT, Align
from projections.forms.wrapping import wrap

LEFT, WIDTH = 44, 510
HEADING = 86
FIRST_REPORT_NOTE = (
    "第1報については、迅速性を最優先とし可能な限り早く(原則として、覚知後30分以内)分かる範囲で"
    "記載して報告すること。(確認がとれていない事項については、確認がとれていない旨(「未確認」等)を"
    "記入して報告すれば足りること。)"
)
FORCES = (
    *("brigade_vehicles", "brigade_people", "volunteer_vehicles", "volunteer_people"),
    *("helicopters", "helicopter_people", "other_vehicles", "other_people"),
)

_TABLE_TOP, _NOTES_BOTTOM, _NOTE_SIZE = 184, 785, 7.5


def portrait_blank(title: str, *notes: str, numbered: bool = True) -> tuple[Blank, Box]:
    """A blank with its title and header box, and the area that is left for its table."""
    blank = Blank(PORTRAIT)
    blank.text(LEFT, 76, title, 12)
    if numbered:
        report_number(blank, Box(LEFT + WIDTH - 110, 67, 110, 18), "第{}報")
    header = Box(LEFT + WIDTH - 232, 86, 232, 90)
    rows: dict[str, Wording] = {
        "報告日時": lambda entries: full_time(entries.sheet.reported_at),
        "都道府県": lambda entries: entries.sheet.prefecture or UNKNOWN,
        "市町村\n(消防本部名)": lambda entries: entries.sheet.municipality,
        "報告者名": lambda entries: entries.sheet.reporter or UNKNOWN,
    }
    for row, (text, wording) in zip(header.rows(20, 20, 28, 22), rows.items(), strict=True):
        blank.cell(Cell(text.replace("\n", ""), blank.titled(row, text, 68)), wording)
    lines = [wrap(note, WIDTH - 20, _NOTE_SIZE) for note in notes]
    height = sum(map(len, lines)) * _NOTE_SIZE * LEADING
    table = Box(LEFT, _TABLE_TOP, WIDTH, _NOTES_BOTTOM - height - 5 - _TABLE_TOP)
    blank.frame(table, OUTLINE)
    y = table.bottom + 5
    for note in lines:
        blank.foot.lines(Box(LEFT, y, 20, 0), ["(注)"], _NOTE_SIZE, Align.LEFT, top=True)
        blank.foot.lines(Box(LEFT + 20, y, 0, 0), note, _NOTE_SIZE, Align.LEFT, top=True)
        y += len(note) * _NOTE_SIZE * LEADING
    return blank, table


def report_number(blank: Blank, box: Box, pattern: str) -> None:
    cell = Cell("報告番号", box, Align.RIGHT, size=12)
    blank.cell(cell, lambda entries: pattern.format(entries.sheet.number))


def receiver(blank: Blank, y: float, x: float = LEFT) -> None:
    line = Box(x, y, 220, 18)
    blank.text(x, line.middle, "消防庁受信者氏名", 9)
    blank.underline(line)
    cell = Cell("消防庁受信者氏名", line.columns(76, REST)[1])
    blank.cell(cell, lambda entries: entries.sheet.receiver)


def time_and_bracketed(blank: Blank, box: Box, key: str, bracketed: str) -> None:
    upper, lower = box.equal_rows(2)
    blank.fact(upper, key, Align.CENTRE)
    blank.bracketed(lower, bracketed)


def headquarters_row(blank: Blank, row: Box) -> None:
    box = blank.titled(row, "災害対策本部\n等の設置状況", HEADING)
    blank.passage(box, "災害対策本部等の設置状況", ["headquarters"], ["headquarters_set_up"])


def notes_row(blank: Blank, row: Box, *prose: str) -> None:
    blank.frame(row)
    heading, body = row.rows(15, REST)
    blank.label(heading, "その他参考事項", align=Align.LEFT)
    blank.catch_all(body, "その他参考事項", prose)


def dead_details(blank: Blank, box: Box) -> None:
    blank.cell(Cell("死者の性別・年齢", box, top=box.height > 30), _sex_and_age)


def _sex_and_age(entries: Entries) -> str:
    if entries.take("dead_details"):
        return entries.value("dead_details")
    return f"(性別・年齢は{UNKNOWN})" if entries.facts.number("dead") else ""


def injured_with_transported(blank: Blank, box: Box, title: str = "負傷者等") -> None:
    """負傷者 and its grades, each with the number carried by ambulance in brackets (内書き)."""
    total, *grades = box.equal_rows(4)
    _injured_line(blank, total, title, "injured", "transported")
    blank.brace(Box(box.x + 9, total.bottom + 2, 6, box.bottom - total.bottom - 4))
    for row, key in zip(grades, ("serious", "moderate", "minor"), strict=True):
        line = row.columns(14, REST)[1]
        _injured_line(blank, line, CATALOGUE[key].label, key, f"{key}_transported")


def _injured_line(blank: Blank, row: Box, text: str, key: str, transported: str) -> None:
    label, count, carried = row.columns(REST, 76, 82)
    blank.label(label, text, align=Align.LEFT)
    blank.amount(count, key)
    cell = Cell(CATALOGUE[transported].label, carried, Align.RIGHT)
    blank.cell(cell, lambda entries: f"({entries.amount(transported)})")
