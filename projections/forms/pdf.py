"""Pages to PDF bytes. It reaches into ReportLab's document, so ReportLab's version is pinned."""

import hashlib
import zlib
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFObject, PDFStream
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from incidents.times import JST
from projections.forms.font import FONT, face, one_line, width_of
from projections.forms.lettering import Lettering, Subset
from projections.forms.page import Page

_UNDATED = datetime(2000, 1, 1, tzinfo=UTC)
_SYMBOLIC = 4


class _Font(TTFont):
    """Lets ordinary canvas calls print safe text, through their own document's `Lettering`."""

    def __init__(self) -> None:
        self.fontName = FONT
        self.face = face()
        self.shapable = False

    def stringWidth(self, text: Any, size: float, encoding: str = "utf8") -> float:
        return width_of(one_line(text), size)

    def splitString(self, text: Any, doc: Any, encoding: str = "utf-8") -> list[tuple[int, bytes]]:
        lettering: Lettering = doc.lettering
        return [(subset, bytes(codes)) for subset, codes in lettering.runs(one_line(text))]

    def getSubsetInternalName(self, subset: int, doc: Any) -> str:
        return f"/S{subset}"


@cache
def _register_font() -> None:
    # Not `registerFont`: it would also hand this object to anyone who registers the same file.
    registry: Any = pdfmetrics
    registry._fonts[FONT] = _Font()


def to_pdf(pages: Sequence[Page], title: str, made_at: datetime | None = None) -> bytes:
    """Pages that share one `Lettering`, as bytes that depend on nothing but the arguments."""
    _register_font()
    options: dict[str, Any] = {"invariant": True, "initialFontName": FONT, "lang": "ja"}
    canvas: Any = Canvas(BytesIO(), **options)
    document = canvas._doc
    document.lettering = lettering = pages[0].lettering
    canvas.setTitle(one_line(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("Sokuho")
    date = f"D:{(made_at or _UNDATED).astimezone(JST):%Y%m%d%H%M%S}+09'00'"
    canvas.setDateFormatter(lambda *_: date)
    fingerprint = hashlib.sha256()
    for page in pages:
        fingerprint.update(_add_page(canvas, document, page))
    for number, subset in enumerate(lettering.subsets()):
        document.idToObject["BasicFonts"].dict[f"S{number}"] = _embed(document, subset)
        fingerprint.update(subset.name.encode())
    # ReportLab's own identifier varies with the environment's SOURCE_DATE_EPOCH.
    document._ID = b"[<%b><%b>]" % ((fingerprint.hexdigest()[:32].encode(),) * 2)
    return bytes(canvas.getpdfdata())


def _add_page(canvas: Canvas, document: Any, page: Page) -> bytes:
    canvas.setPageSize((page.width, page.height))
    canvas.addLiteral("\n".join(page.operators))
    for box, paint in page.charts:
        canvas.saveState()
        canvas.translate(box.x, page.height - box.bottom)
        canvas.setFont(FONT, 9)
        paint(canvas, box.width, box.height)
        canvas.restoreState()
    canvas.showPage()
    # Compressed here, because ReportLab would add ASCII85, which is slow and a global setting.
    added = document.Pages.pages[-1]
    content = zlib.compress(added.stream.encode(), zlib.Z_BEST_SPEED)
    added.Contents = _stream(content)
    return content


def _stream(compressed: bytes, **entries: int) -> PDFStream:
    return PDFStream(PDFDictionary({"Filter": "/FlateDecode", **entries}), compressed)


def _embed(document: Any, subset: Subset) -> object:
    def add(entry: object) -> str:
        reference: bytes = document.Reference(entry).format(document)
        return reference.decode()

    def add_dictionary(entries: str) -> str:
        return add(_Literal(f"<< {entries} >>"))

    metrics = face()
    program = add(_stream(subset.program, Length1=subset.program_length))
    descriptor = add_dictionary(
        f"/Type /FontDescriptor /FontName /{subset.name} /Flags {_SYMBOLIC} /ItalicAngle 0"
        f" /FontBBox [{' '.join(f'{edge:.0f}' for edge in metrics.bbox)}]"
        f" /Ascent {metrics.ascent:.0f} /Descent {metrics.descent:.0f}"
        f" /CapHeight {metrics.capHeight:.0f} /StemV {metrics.stemV} /FontFile2 {program}"
    )
    return add_dictionary(
        f"/Type /Font /Subtype /TrueType /BaseFont /{subset.name} /FontDescriptor {descriptor}"
        f" /FirstChar 0 /LastChar {subset.widths.count(' ')} /Widths [{subset.widths}]"
        f" /ToUnicode {add(_stream(subset.to_unicode))}"
    )


class _Literal(PDFObject):
    """Ready-made PDF syntax: ReportLab formats a list of widths slowly, number by number."""

    def __init__(self, syntax: str) -> None:
        self._syntax = syntax

    def format(self, document: object) -> bytes:
        return self._syntax.encode()
