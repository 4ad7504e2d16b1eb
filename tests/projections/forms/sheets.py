"""Fictional sheets, and ways to read their PDFs back."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from io import BytesIO
from typing import Any

import pdfplumber
import pypdfium2

from incidents.catalogue import CATALOGUE, FactSpec, FactType
from incidents.facts import Fact, Facts, Value
from incidents.terms import Form, Mode, ReportKind
from incidents.totals import with_totals
from projections.forms import Sheet, draw

NOW = datetime(2026, 3, 10, 15, 10, tzinfo=UTC)
DIGEST = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08"


def sheet(form: Form = Form.FIRE, facts: dict[str, Any] | None = None, **fields: Any) -> Sheet:
    plain = Sheet(
        form=form,
        mode=Mode.LIVE,
        kind=ReportKind.FIRST,
        number=1,
        reported_at=NOW,
        prefecture="架空県",
        municipality="見本市(見本市消防本部)",
        reporter="消防 太郎",
        facts=with_totals(Facts.of(**facts or {})),
        edition="火災・災害等即報要領(令和3年5月版)",
        incident_id="20260310-0001",
        digest=DIGEST,
    )
    return replace(plain, **fields)


def every_fact(*, first: int = 1000, padding: str = "", suspected: bool = False) -> dict[str, Fact]:
    """The whole catalogue, each fact with a value that no other has."""
    return {
        key: Fact(sample(spec, first + place, padding), suspected)
        for place, (key, spec) in enumerate(CATALOGUE.items())
    }


def sample(spec: FactSpec, serial: int, padding: str = "") -> Value:
    match spec.type:
        case FactType.COUNT:
            return serial
        case FactType.AMOUNT:
            return serial + 0.5
        case FactType.TIME:
            return NOW - timedelta(minutes=serial % 10_000)
        case FactType.FLAG:
            return True
        case FactType.CHOICE:
            return list(spec.choices)[serial % len(spec.choices)]
        case FactType.TEXT:
            return f"T{serial}x{padding}"


def page_texts(pdf: bytes) -> list[str]:
    """Each page's text in the order drawn, which is cell by cell."""
    document = pypdfium2.PdfDocument(pdf)
    try:
        return [page.get_textpage().get_text_range().replace("\r", "") for page in document]
    finally:
        document.close()


def squeezed(text: str) -> str:
    return re.sub(r"\s", "", text)


def text_of(drawn: Sheet) -> str:
    return squeezed("".join(page_texts(draw(drawn))))


def opened(pdf: bytes) -> pdfplumber.PDF:
    return pdfplumber.open(BytesIO(pdf))
