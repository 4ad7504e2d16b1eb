"""第1号様式 with ordinary ReportLab calls: the same cells, wording and font as Sokuho's."""

from datetime import datetime
from io import BytesIO

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from benchmarks.speed.fires import Fire
from projections.forms.font import font_file

_FONT = "Gothic"
_LEFT, _TOP, _LEADING = 44, 658, 13
_FORCES = (
    "消防本部(署)  {brigade_vehicles}台  {brigade_people}人\n消防団  未確認 台  未確認 人\n"
    "その他(消防防災ヘリコプター等)  未確認 台・機  未確認 人"
)
_CASUALTIES = (
    "死者(性別・年齢)  {dead}人\n未確認\n負傷者  {injured}人\n"
    "  重症  未確認 人\n  中等症  未確認 人\n  軽症  未確認 人"
)
_HALVES, _WHOLE = (86, 186, 72, 166), (86, 424)
_GRADES = "全焼  未確認 棟\n半焼  未確認 棟\n部分焼  未確認 棟\nぼや  未確認 棟"
_AREAS = "建物焼損床面積  {burned_floor_m2}㎡\n建物焼損表面積  未確認 ㎡\n林野焼損面積  未確認 ha"
# Each row's height, its cells' widths, and their texts.
_ROWS = (
    (24, _WHOLE, "火災種別|1 建物   2 林野   3 車両   4 船舶   5 航空機   6 その他"),
    (26, _WHOLE, "出火場所|{place}"),
    (
        34,
        _HALVES,
        "出火日時\n(覚知日時)|{occurred_at}\n({aware_at})|(鎮圧日時)\n鎮火日時|(未確認)\n未確認",
    ),
    (32, _HALVES, "火元の業態・\n用途|住宅|事業所名\n(代表者氏名)|未確認\n(未確認)"),
    (28, _HALVES, "出火箇所|未確認|出火原因|未確認"),
    (90, _HALVES, f"死傷者|{_CASUALTIES}|死者の生じた\n理由|未確認"),
    (
        30,
        (86, 186, 238),
        "建物の概要|構造  {structure}\n階層  未確認|建築面積  未確認 ㎡\n延べ面積  未確認 ㎡",
    ),
    (
        60,
        (86, 30, 108, 80, 40, 166),
        f"焼損程度|焼損\n棟数|{_GRADES}|計  未確認 棟|焼損\n面積|{_AREAS}",
    ),
    (22, _HALVES, "り災世帯数|未確認 世帯|気象状況|未確認"),
    (70, _WHOLE, f"消防活動状況|{_FORCES}"),
    (32, _WHOLE, "救急・救助\n活動状況|未確認"),
    (28, _WHOLE, "災害対策本部\n等の設置状況|未確認"),
    (100, (510,), "その他参考事項\n{summary}"),
)
_FOOT = (
    "(注) 第1報については、迅速性を最優先とし可能な限り早く(原則として、覚知後30分以内)分かる"
    "範囲で記載して報告すること。(確認がとれていない",
    "事項については、確認がとれていない旨(「未確認」等)を記入して報告すれば足りること。)",
    "該当基準: 2-1(1)ア",
    "火災・災害等即報要領(令和3年5月版)  事案番号 {number}",
)


def register_font() -> None:
    pdfmetrics.registerFont(TTFont(_FONT, str(font_file())))


def draw_form(fire: Fire, number: int, now: datetime) -> bytes:
    values = dict(fire["facts"])
    for key in ("occurred_at", "aware_at"):
        values[key] = f"{datetime.fromisoformat(values[key]):%m月%d日 %H時%M分}"
    file = BytesIO()
    canvas = Canvas(file, pagesize=A4)
    canvas.setFont(_FONT, 12)
    canvas.drawString(_LEFT, 762, "第1号様式(火災)")
    canvas.drawRightString(554, 762, "第1報")
    canvas.setFont(_FONT, 9)
    canvas.drawString(_LEFT, 692, "消防庁受信者氏名")
    canvas.line(_LEFT, 686, 264, 686)
    canvas.drawString(_LEFT, 669, "※ 特定の事故を除く。")
    head = {
        "報告日時": f"{now:%Y年%m月%d日 %H時%M分}",
        "都道府県": fire["prefecture_name"],
        "市町村\n(消防本部名)": fire["municipality_name"],
        "報告者名": "消防 太郎",
    }
    for place, (label, value) in enumerate(head.items()):
        _cell(canvas, 322, 756 - 23 * place, 68, 23, label)
        _cell(canvas, 390, 756 - 23 * place, 164, 23, value)
    top = _TOP
    for height, widths, texts in _ROWS:
        left = _LEFT
        for width, text in zip(widths, texts.split("|"), strict=True):
            _cell(canvas, left, top, width, height, text.format_map(values))
            left += width
        top -= height
    canvas.circle(137, _TOP - 12, 7)
    canvas.setFont(_FONT, 7)
    for place, line in enumerate(_FOOT):
        canvas.drawString(_LEFT, top - 12 * (place + 1), line.format(number=number))
    canvas.save()
    return file.getvalue()


def _cell(canvas: Canvas, left: int, top: int, width: int, height: int, text: str) -> None:
    canvas.rect(left, top - height, width, height)
    lines = text.split("\n")
    first = top - (height - _LEADING * (len(lines) - 1)) / 2 - 3
    for place, line in enumerate(lines):
        canvas.drawString(left + 4, first - _LEADING * place, line)
