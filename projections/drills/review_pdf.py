"""The review as a PDF."""

from functools import partial
from typing import TYPE_CHECKING

from incidents.terms import Mode
from incidents.times import clock_time, full_time
from projections.drills import review_tables as tables
from projections.drills.charts import TEXT_SIZE, WIDTH, Chart, casualty_charts, delay_chart
from projections.drills.review import Review
from projections.forms.document import FONT, Document
from projections.forms.font import printable

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

_GAP = 24


def review_pdf(review: Review) -> bytes:
    drill = review.drill
    document = Document(f"訓練の振り返り {drill.name} {drill.id}", mode=Mode.DRILL)
    document.heading(f"訓練の振り返り: {drill.name}")
    state = " ".join([drill.status.label, drill.end_reason]) if drill.over else "途中経過"
    document.paragraph(
        f"{review.host}  {full_time(drill.held_at)}実施  "
        f"訓練時刻 {clock_time(drill.began_at)}〜{clock_time(review.until)}  {state}",
        9,
    )
    document.paragraph(tables.headline(review), 11)
    if review.outcomes:
        document.heading("期待した報告と結果", 2)
        _table(document, tables.outcome_table(review.outcomes), (3, 7, 20, 4, 4, 4, 14))
    if charts := casualty_charts(review):
        _charts(document, "死傷者の想定と把握", charts)
        document.paragraph("  /  ".join(f"{c.title} {c.summary}" for c in charts), 8)
    if delays := delay_chart(review):
        _charts(document, "どこで時間がかかったか", [delays])
        _table(document, tables.delay_table(review), (9, 3, 4.6, 5.5, 6.4, 6.4, 4.6), range(1, 7))
    document.heading("評価表", 2)
    _table(document, tables.evaluation_table(review.evaluation), (3, 8, 20, 10, 16))
    for sheet in review.evaluation.sheets.values():
        if sheet.summary:
            document.paragraph(f"総括({sheet.evaluator}): {sheet.summary}", 9)
    document.heading("改善計画", 2)
    if review.evaluation.improvements:
        _table(document, tables.improvement_table(review.evaluation), (3, 28, 12, 8, 5))
    else:
        document.paragraph("改善事項はまだ登録されていません。", 9)
    return document.to_bytes()


def _table(
    document: Document, table: tables.Table, widths: tuple[float, ...], right: range = range(1)
) -> None:
    document.table(table.header, table.rows, widths=widths, right=right, size=8.5)


def _charts(document: Document, heading: str, charts: list[Chart]) -> None:
    scale = min(document.width / (len(charts) * (WIDTH + _GAP) - _GAP), 0.72)
    # The heading is drawn with the chart, so that a page break cannot part them.
    document.space(6)
    height = max(chart.height for chart in charts) * scale + 24
    document.chart(height, partial(_paint, heading, charts, scale))


def _paint(
    heading: str, charts: list[Chart], scale: float, canvas: "Canvas", _: float, height: float
) -> None:
    canvas.setFont(FONT, 12)
    canvas.drawString(0, height - 12, heading)
    canvas.translate(0, height - 24)
    canvas.scale(scale, scale)
    canvas.setFont(FONT, TEXT_SIZE)
    write = {
        "start": canvas.drawString,
        "middle": canvas.drawCentredString,
        "end": canvas.drawRightString,
    }
    for chart in charts:
        for x, y, width, tall, grey in chart.bars:
            canvas.setFillGray(grey)
            canvas.rect(x, -y - tall, width, tall, fill=1)
        for pen, points in chart.lines:
            canvas.setStrokeGray(pen.grey)
            canvas.setLineWidth(pen.width)
            canvas.setDash(list(pen.dashes))
            path = canvas.beginPath()
            path.moveTo(points[0][0], -points[0][1])
            for x, y in points[1:]:
                path.lineTo(x, -y)
            canvas.drawPath(path)
        canvas.setFillGray(0)
        for x, y, text, anchor in chart.texts:
            write[anchor](x, -y, printable(text))
        canvas.translate(WIDTH + _GAP, 0)
