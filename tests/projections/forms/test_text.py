"""Any text prints safely, and lines break as Japanese should."""

from io import BytesIO
from itertools import pairwise
from struct import unpack_from

import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ImageChops
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from projections.forms import draw
from projections.forms.font import face, font_file, printable, width_of
from projections.forms.lettering import Lettering
from projections.forms.page import Page
from projections.forms.pdf import to_pdf
from projections.forms.wrapping import wrap
from tests.projections.forms.sheets import opened, sheet, squeezed, text_of


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("𠮷田", "〓(U+20BB7)田"),
        ("🔥", "〓(U+1F525)"),
        ("髙﨑\ufa19𠮟", "髙﨑\ufa19𠮟"),
        ("か\u3099ス", "がス"),
        ("葛\U000e0100城\u202e", "葛城"),
        ("a\tb\xa0c\r\nd\x1b", "a b c\nd〓(U+001B)"),
        ("\ud800", "〓(U+D800)"),
    ],
)
def test_characters_are_kept_or_visibly_replaced(typed, printed):
    assert printable(typed) == printed


def test_markup_and_rare_kanji_are_read_back_as_typed():
    text = r"<b>&amp;</b>)Tj\(%PDF{0}𠮟髙"
    with opened(draw(sheet(facts={"summary": text, "place": "𠮷田町"}))) as pdf:
        read = pdf.pages[0].extract_text()
    assert text in read
    assert "〓(U+20BB7)田町" in read


def test_more_kanji_than_one_subset_holds_are_all_read_back():
    kanji = [c for c in map(chr, range(0x5000, 0x5800)) if printable(c) == c]
    assert len(kanji) > 600
    assert set(kanji) <= set(text_of(sheet(facts={"summary": "".join(kanji)})))


@settings(max_examples=30)
@given(st.text(max_size=80))
def test_any_text_anywhere_can_be_drawn(text):
    fields = ("prefecture", "municipality", "reporter", "receiver", "edition", "incident_id")
    assert "第1号様式" in text_of(sheet(remarks=(text,), **dict.fromkeys(fields, text)))


@given(st.text("火あっ、。「」()12,.人 aW\n", max_size=120), st.integers(12, 200))
def test_wrapping_keeps_every_character_within_the_width(text, width):
    lines = wrap(text, width, 10)
    assert squeezed("".join(lines)) == squeezed(text)
    assert all(width_of(line, 10) <= width + 1e-6 for line in lines)


@pytest.mark.parametrize("width", range(70, 150, 7))
def test_lines_obey_kinsoku_and_keep_figures_whole(width):
    lines = wrap(
        "住民は「避難した」と言った。焼損は1,234.5㎡、負傷者12人、損害1億2000万円。" * 2,
        width + 10,
        10,
    )
    assert not [line for line in lines if line[0] in "、。」っ" or line[-1] == "「"]
    for whole in ("1,234.5㎡", "12人", "1億2000万円"):
        assert sum(line.count(whole) for line in lines) == 2


def test_the_embedded_glyphs_look_like_the_fonts_own():
    line = "鬱災害𠮟あアAg1,㎡〓"
    page = Page((500, 60), Lettering())
    page.text(10, 24.8, line, 40)
    plain = Canvas(BytesIO(), pagesize=(500, 60))
    pdfmetrics.registerFont(TTFont("Uncut", str(font_file())))
    plain.setFont("Uncut", 40)
    plain.drawString(10, 20, line)
    pictures = []
    for pdf in (to_pdf([page], ""), plain.getpdfdata()):
        document = pypdfium2.PdfDocument(pdf)
        pictures.append(document[0].render(scale=3).to_pil().convert("L"))
        document.close()
    ink = sum(pictures[0].histogram()[:128])
    assert ink > 10_000
    assert sum(ImageChops.difference(*pictures).histogram()[128:]) < ink / 50


def test_the_font_has_no_composite_or_overwide_glyph_as_the_code_assumes():
    outlines, starts = face().get_table("glyf"), face().glyphPos
    used = [start for start, end in pairwise(starts) if end > start]
    assert min(unpack_from(">h", outlines, start)[0] for start in used) >= 0
    assert max(face().charWidths.values()) <= 1000
