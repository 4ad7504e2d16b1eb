"""What every page carries: stamps above, and below it what identifies the report."""

from incidents.terms import AMENDING, Mode, ReportKind
from projections.forms.box import REST, Box
from projections.forms.cell import Cell, Overflow
from projections.forms.entries import CHANGED
from projections.forms.font import one_line, width_of
from projections.forms.page import HEAVY, Align, Page
from projections.forms.sheet import Sheet

MARGIN = 44
_STAMP_TOP, _STAMP_HEIGHT, _STAMP_SIZE = 20, 23, 15
_SMALL = 7
_NOT_REAL = {
    Mode.DRILL: "訓練(実際の災害ではありません)",
    Mode.TEST: "テスト(実際の災害ではありません)",
}


def stamp_mode(page: Page, mode: Mode) -> float:
    """Marks a page that is not 本番, and returns where the next stamp may start."""
    if mode is Mode.LIVE:
        return MARGIN
    page.frame(Box(0, 0, page.width, page.height).inset(15, 14), 2.5, dashed=True)
    return _stamp(page, MARGIN, _NOT_REAL[mode], solid=True)


def write_head(page: Page, sheet: Sheet) -> list[Overflow]:
    x = stamp_mode(page, sheet.mode)
    amending = sheet.kind in AMENDING
    if amending or sheet.kind is ReportKind.FINAL:
        x = _stamp(page, x, sheet.kind.label, solid=amending)
    if sheet.direct:
        x = _stamp(page, x, "直接即報", solid=False)
    if not sheet.digest:
        _stamp(page, x, "未送信", solid=True)
    if sheet.kind is ReportKind.WITHDRAWAL:
        body = Box(MARGIN, 88, page.width - 2 * MARGIN, page.height - 170)
        page.rule((body.x, body.y), (body.right, body.bottom))
        page.rule((body.x, body.bottom), (body.right, body.y))
    if not amending:
        return []
    box = Box(MARGIN - 4, _STAMP_TOP + _STAMP_HEIGHT + 1, page.width - 2 * MARGIN + 8, 23)
    return Cell(f"{sheet.kind.label}の理由", box).write(page, _amendment(sheet))


def write_clauses(page: Page, sheet: Sheet) -> list[Overflow]:
    suspected = [f"{c}(おそれ)" for c in sheet.suspected_clauses]
    met = [c for c in sheet.clauses if c not in sheet.suspected_clauses]
    if not met and not suspected:
        return []
    label, box = Box(MARGIN, page.height - 56, page.width - 2 * MARGIN, 18).columns(30, REST)
    page.text(label.x, label.middle, "該当基準:", _SMALL)
    return Cell("該当基準", box, size=_SMALL).write(page, "、".join([*met, *suspected]))


def write_foot(page: Page, sheet: Sheet, number: int, count: int) -> None:
    upper, lower = Box(MARGIN, page.height - 38, page.width - 2 * MARGIN, 19).equal_rows(2)
    _small_print(
        page, upper.columns(REST, 130)[0], f"{sheet.edition}  事案番号 {sheet.incident_id}"
    )
    _small_print(page, lower.columns(REST, 40)[0], f"照合値 {sheet.digest or 'なし(未送信)'}")
    if sheet.changed or any(row.changed for row in sheet.annex):
        page.text(upper.right, upper.middle, f"{CHANGED}・太枠は前報からの変更箇所", 8, Align.RIGHT)
    page.text(lower.right, lower.middle, f"{number}/{count}", 8, Align.RIGHT)


def _small_print(page: Page, box: Box, text: str) -> None:
    line = one_line(text)
    page.text(box.x, box.middle, line, round(min(_SMALL, box.width / width_of(line, 1)), 1))


def _stamp(page: Page, x: float, text: str, *, solid: bool) -> float:
    box = Box(x, _STAMP_TOP, width_of(text, _STAMP_SIZE) + 16, _STAMP_HEIGHT)
    if solid:
        page.reversed_label(box, text, _STAMP_SIZE)
    else:
        page.frame(box.inset(0.7, 0.7), HEAVY)
        page.label(box, text, _STAMP_SIZE)
    return box.right + 6


def _amendment(sheet: Sheet) -> str:
    if sheet.kind is ReportKind.CORRECTION:
        what = f"第{sheet.amends}報を訂正します。" if sheet.amends else "前報を訂正します。"
    else:
        what = (
            f"第{sheet.amends}報までの報告を取り消します。"
            if sheet.amends
            else "報告を取り消します。"
        )
    return f"{what}理由: {sheet.reason}" if sheet.reason else what
