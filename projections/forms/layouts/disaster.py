"""第4号様式(その1) (災害概況即報), and the cells that その2 shares with it."""

from functools import cache

from incidents.terms import Form
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.cell import SIZE, Cell
from projections.forms.entries import UNKNOWN, Entries
from projections.forms.layouts import common
from projections.forms.page import Align

_SIDE, _HEADING = 24, 70
_UNCLASSIFIED_NOTE = (
    "住家被害のうち、その程度が未確定のものについては、「未分類」の欄に計上すること。"
)
_FORCES_HINT = (
    "(地元消防本部、消防団、消防防災ヘリコプター、消防組織法第39条に基づく応援消防本部等について、\n"
    "その出動規模、活動状況等をわかる範囲で記入すること。)"
)
_MEASURES = "その他都道府県又は市町村が講じた応急対策"


@cache
def disaster_blank() -> Blank:
    notes = (common.FIRST_REPORT_NOTE, _UNCLASSIFIED_NOTE)
    blank, table = common.portrait_blank(Form.DISASTER.label, *notes, numbered=False)
    blank.text(common.LEFT, 95, "(災害概況即報)", 11)
    common.receiver(blank, 116)
    line = Box(common.LEFT, 150, 270, 26)
    title, name, number = line.columns(30, REST, 72)
    blank.text(title.x, title.middle, "災害名", 9)
    blank.fact(name, "disaster_name")
    common.report_number(blank, number, "(第{}報)")
    blank.underline(line)
    rows = table.rows(REST, 112, 268)
    titles = ("災害の概況", "被害の状況", "応急対策の状況")
    for row, text, part in zip(rows, titles, (_outline, _damage, _response), strict=True):
        side, box = row.columns(_SIDE, REST)
        blank.side_heading(side, text)
        blank.frame(box)
        part(blank, box)
    return blank


def outline(blank: Blank, box: Box, heading: float) -> None:
    where_and_when, account = box.rows(26, REST)
    where, when = where_and_when.columns(REST, heading + 104)
    blank.fact(blank.titled(where, "発生場所", heading), "place")
    blank.fact(blank.titled(when, "発生日時", heading), "occurred_at", Align.CENTRE)
    blank.catch_all(account, "災害の概況", ["summary", "notes"], empty=UNKNOWN)


def calls(blank: Blank, box: Box) -> None:
    blank.cell(Cell("119番通報の件数", box), _calls)


def prefecture_headquarters(blank: Blank, box: Box) -> None:
    blank.passage(box, "災害対策本部等の設置状況(都道府県)", ["prefecture_headquarters"])


def municipal_headquarters(blank: Blank, box: Box) -> None:
    cell = Cell("災害対策本部等の設置状況(市町村)", box, top=box.height > 30)

    def wording(entries: Entries) -> str:
        # The flag does not say whose 本部 it is; unless that is plain, it is listed in 概況.
        ours = entries.sheet.municipality and "prefecture_headquarters" not in entries.facts
        listed = ["headquarters_set_up"] if ours else []
        return entries.passage(["headquarters"], listed, cell.line_width, SIZE) or UNKNOWN

    blank.cell(cell, wording)


def fire_service_activity(blank: Blank, box: Box) -> None:
    blank.passage(box, "消防機関等の活動状況", ["activity", "rescue_activity"], common.FORCES)


def self_defence_forces(blank: Blank, box: Box) -> None:
    blank.passage(box, "自衛隊派遣要請の状況", ["sdf_details"], ["sdf_requested"])


def other_measures(blank: Blank, box: Box) -> None:
    blank.passage(box, _MEASURES, ["measures"], ["evacuated", "evacuees"])


def _outline(blank: Blank, box: Box) -> None:
    outline(blank, box, 56)


def _calls(entries: Entries) -> str:
    known = [key for key in ("emergency_calls", "emergency_calls_note") if entries.take(key)]
    return "\u3000".join(map(entries.value, known)) or entries.amount("emergency_calls")


def _damage(blank: Blank, box: Box) -> None:
    figures, telephone = box.rows(REST, 26)
    people, homes = figures.columns(REST, REST)
    _figures(
        blank,
        people,
        "人的被害",
        {"dead": "死者", "related_dead": "うち\n災害関連死者", "missing": "不明"},
        {"badly_wounded": "重傷", "lightly_wounded": "軽傷"},
        (52, 30),
    )
    _figures(
        blank,
        homes,
        "住家被害",
        {"homes_destroyed": "全壊", "homes_half_destroyed": "半壊", "homes_damaged": "一部破損"},
        {
            "homes_flooded_above": "床上浸水",
            "homes_flooded_below": "床下浸水",
            "homes_unclassified": "未分類",
        },
        (42, 42),
    )
    calls(blank, blank.titled(telephone, "119番通報の件数", 92))


def _figures(
    blank: Blank,
    box: Box,
    title: str,
    first: dict[str, str],
    second: dict[str, str],
    headings: tuple[float, float],
) -> None:
    side, left, right = box.columns(18, (box.width - 18 + headings[0] - headings[1]) / 2, REST)
    blank.side_heading(side, title)
    for column, labels, heading in zip((left, right), (first, second), headings, strict=True):
        # 重傷 stands beside both 死者 and its 内書き.
        rows = column.equal_rows(3) if len(labels) == 3 else column.rows(REST, column.height / 3)
        for row, (key, text) in zip(rows, labels.items(), strict=True):
            blank.amount(blank.titled(row, text, heading), key)


def _response(blank: Blank, box: Box) -> None:
    headquarters, fire_service, sdf, measures = box.rows(50, 96, 42, REST)
    halves = blank.titled(headquarters, "災害対策本部\n等の設置状況", _HEADING).columns(REST, REST)
    for half, text, part in zip(
        halves,
        ("(都道府県)", "(市町村)"),
        (prefecture_headquarters, municipal_headquarters),
        strict=True,
    ):
        blank.frame(half)
        title, body = half.rows(13, REST)
        blank.label(title, text, 8, Align.LEFT)
        part(blank, body)
    hint, body = blank.titled(fire_service, "消防機関等の\n活動状況", _HEADING).rows(20, REST)
    blank.label(hint, _FORCES_HINT, 6.5, Align.LEFT)
    fire_service_activity(blank, body)
    self_defence_forces(blank, blank.titled(sdf, "自衛隊派遣\n要請の状況", _HEADING))
    title, body = measures.rows(15, REST)
    blank.label(title, _MEASURES, align=Align.LEFT)
    other_measures(blank, body)
