"""第3号様式 (救急・救助事故・武力攻撃災害等)."""

from functools import cache

from incidents.terms import Form
from projections.forms.blank import Blank
from projections.forms.box import REST, Box
from projections.forms.choices import choice_row
from projections.forms.layouts import common
from projections.forms.layouts.common import HEADING

_LEFT_HALF, _SECOND_HEADING = 280, 68
_TRANSPORTED_NOTE = "負傷者欄の( )書きは、救急隊による搬送人員を内書きで記入すること。"


@cache
def rescue_blank() -> Blank:
    notes = (_TRANSPORTED_NOTE, common.FIRST_REPORT_NOTE)
    blank, table = common.portrait_blank(Form.RESCUE.label, *notes)
    common.receiver(blank, 156)
    rows = iter(table.rows(26, 28, 36, 92, 88, 24, 24, 100, 34, REST))
    choice_row(blank, blank.titled(next(rows), "事故災害種別", HEADING), "rescue_type", 9)
    blank.fact(blank.titled(next(rows), "発生場所", HEADING), "place")
    left, right = next(rows).columns(_LEFT_HALF, REST)
    box = blank.titled(left, "発生日時\n(覚知日時)", HEADING)
    common.time_and_bracketed(blank, box, "occurred_at", "aware_at")
    blank.fact(blank.titled(right, "覚知方法", _SECOND_HEADING), "aware_by")
    blank.passage(blank.titled(next(rows), "事故等の概要", HEADING), "事故等の概要", ["summary"])
    _casualties(blank, blank.titled(next(rows), "死傷者", HEADING))
    blank.fact(blank.titled(next(rows), "救助活動の要否", HEADING), "rescue_needed")
    left, right = next(rows).columns(_LEFT_HALF, REST)
    blank.amount(blank.titled(left, "要救護者数(見込)", HEADING), "awaiting_rescue")
    blank.amount(blank.titled(right, "救助人員", _SECOND_HEADING), "rescued")
    blank.passage(
        blank.titled(next(rows), "消防・救急・救助\n活動状況", HEADING),
        "消防・救急・救助活動状況",
        ["activity", "rescue_activity"],
        [*common.FORCES, "rescue_finished", "rescue_finished_at"],
    )
    common.headquarters_row(blank, next(rows))
    common.notes_row(blank, next(rows), "notes")
    return blank


def _casualties(blank: Blank, box: Box) -> None:
    left, right = box.columns(_LEFT_HALF - HEADING, REST)
    title, details, dead, missing = left.rows(15, REST, 16, 20)
    blank.text(title.x + 4, title.middle, "死者(性別・年齢)", 9)
    common.dead_details(blank, details)
    blank.amounts(dead.columns(70, REST)[1], 24, {"dead": "計"})
    blank.frame(missing)
    blank.amounts(missing, 94, {"missing": "不明"})
    blank.frame(right)
    common.injured_with_transported(blank, right.inset(0, 6))
