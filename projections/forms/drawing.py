"""From a sheet to its pages: the form, any 別紙, and any 続紙."""

from incidents.terms import Mode
from projections.forms.blank import Blank
from projections.forms.continuation import continuation_pages
from projections.forms.entries import Entries
from projections.forms.layouts.fire import fire_blank
from projections.forms.margins import write_clauses, write_foot, write_head
from projections.forms.pdf import to_pdf
from projections.forms.sheet import Sheet


def draw_sheet(sheet: Sheet) -> bytes:
    entries = Entries(sheet)
    front, overflow = _blank_for(sheet).filled(entries)
    overflow = [*write_head(front, sheet), *overflow, *write_clauses(front, sheet)]
    pages = [front, *continuation_pages(sheet, overflow, front.lettering)]
    for number, page in enumerate(pages, 1):
        if page is not front:
            write_head(page, sheet)
        write_foot(page, sheet, number, len(pages))
    mode = "" if sheet.mode is Mode.LIVE else f"【{sheet.mode.label}】"
    return to_pdf(pages, f"{mode}{sheet.form.label} 第{sheet.number}報", sheet.reported_at)


def _blank_for(sheet: Sheet) -> Blank:
    return fire_blank()
