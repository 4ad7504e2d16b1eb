"""The flowing document behind the PDFs that are not forms."""

import re

from incidents.terms import Mode
from projections.forms.document import FONT, Document
from tests.projections.forms.sheets import opened, page_texts


def test_a_table_continues_across_pages_with_its_header_and_page_numbers():
    document = Document("点呼の集計", mode=Mode.DRILL)
    document.heading("集計")
    rows = [[f"第{n}消防本部", "被害なし。" * (n % 20)] for n in range(120)]
    document.table(["団体名", "回答"], rows, widths=[1, 3])
    pages = page_texts(document.to_bytes())
    assert len(pages) > 2
    for number, page in enumerate(pages, 1):
        assert all(part in page for part in ("団体名", "訓練", f"{number}/{len(pages)}"))
    assert re.findall(r"第(\d+)消防本部", "".join(pages)) == [str(n) for n in range(120)]


def test_a_row_or_paragraph_taller_than_a_page_loses_nothing():
    lines = [f"{n}件" for n in range(200)]
    document = Document("長文", landscape=True)
    document.table(["内容", "備考"], [["\n".join(lines)]])
    document.paragraph("\n".join(lines))
    pdf = document.to_bytes()
    assert re.findall(r"\d+件", "\n".join(page_texts(pdf))) == lines * 2
    with opened(pdf) as read:
        assert all(page.width > page.height for page in read.pages)
        assert all(c["bottom"] < page.height - 20 for page in read.pages for c in page.chars)


def test_page_breaks_leave_no_empty_page_and_an_empty_table_keeps_its_header():
    document = Document("付与票")
    for title in ("一枚目", "二枚目"):
        document.page_break()
        document.heading(title)
        document.table(["時刻"], [])
        document.page_break()
    first, second = page_texts(document.to_bytes())
    assert "一枚目" in first
    assert "二枚目" in second
    assert "時刻" in second
    assert "訓練" not in first


def test_a_chart_draws_safe_text_inside_its_area_and_repeats_exactly():
    def paint(canvas, width, height):
        canvas.rect(0, 0, width, height)
        canvas.setFont(FONT, 8)
        canvas.drawRightString(width, height / 2, "死者🔥")

    document = Document("推移")
    document.chart(200, paint)
    document.paragraph("図の下")
    pdf = document.to_bytes()
    assert document.to_bytes() == pdf
    with opened(pdf) as read:
        page = read.pages[0]
        (area,) = page.rects
        inside = page.crop((area["x0"], area["top"], area["x1"], area["bottom"]))
        assert inside.extract_text() == "死者〓(U+1F525)"
