"""The mail as a desk reads it."""

import io
import re
from dataclasses import dataclass, field

from benchmarks.faults.script import Figures, Said
from benchmarks.rig.mail_sink import Received
from incidents.terms import ReportKind


@dataclass(frozen=True)
class Mail:
    desk: str
    message_id: str
    said: Said
    direct: bool
    pdfs: tuple[bytes, ...] = field(repr=False)


def read_mail(received: Received) -> Mail:
    text, pdfs = received.contents()
    heading = text.partition("\n")[0]
    number = _figure(heading, r"第(\d+)報") or 0
    kind = ReportKind.FIRST if number == 1 else ReportKind.UPDATE
    for amending in (ReportKind.CORRECTION, ReportKind.WITHDRAWAL):
        kind = amending if f"【{amending.label}】" in heading else kind
    labels = ("死者", "負傷者", "建物焼損床面積")
    figures = Figures(*(_figure(text, rf"^{label}: (\d+)[人㎡]") for label in labels))
    place = re.search(r"^場所: ([^(\s]+)", text, re.MULTILINE)
    withdrawn = kind is ReportKind.WITHDRAWAL
    said = Said(place[1] if place else "", number, kind, None if withdrawn else figures)
    desk = " ".join(received.recipients)
    return Mail(desk, received.message_id, said, "【直接即報】" in heading, tuple(pdfs))


def printed_on(pdf: bytes) -> str:
    """Without any spaces."""
    import pdfplumber

    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        return "".join("".join(page.extract_text() for page in opened.pages).split())


def _figure(text: str, pattern: str) -> int | None:
    found = re.search(pattern, text, re.MULTILINE)
    return int(found[1]) if found else None
