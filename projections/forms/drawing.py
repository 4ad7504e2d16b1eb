"""From a sheet to its pages: the form, any 別紙, and any 続紙."""

from incidents.terms import Form, Mode
from projections.forms.blank import Blank
from projections.forms.continuation import continuation_pages
from projections.forms.entries import Entries
from projections.forms.layouts.accident import accident_blank, variant_of
from projections.forms.layouts.annex import annex_pages, annex_rows
from projections.forms.layouts.damage import damage_blank
from projections.forms.layouts.disaster import disaster_blank
from projections.forms.layouts.fire import fire_blank
from projections.forms.layouts.rescue import rescue_blank
from projections.forms.margins import write_clauses, write_foot, write_head
from projections.forms.pdf import to_pdf
from projections.forms.sheet import Sheet


def draw_sheet(sheet: Sheet) -> bytes:
    entries = Entries(sheet)
    rows = annex_rows(entries)
    front, overflow = _blank_for(sheet).filled(entries)
    annex, annex_overflow = annex_pages(sheet, rows, front.lettering)
    overflow = [*write_head(front, sheet), *overflow, *annex_overflow, *write_clauses(front, sheet)]
    pages = [front, *annex, *continuation_pages(sheet, overflow, front.lettering)]
    for number, page in enumerate(pages, 1):
        if page is not front:
            write_head(page, sheet)
        write_foot(page, sheet, number, len(pages))
    mode = "" if sheet.mode is Mode.LIVE else f"【{sheet.mode.label}】"
    return to_pdf(pages, f"{mode}{sheet.form.label} 第{sheet.number}報", sheet.reported_at)


def _blank_for(sheet: Sheet) -> Blank:
    match sheet.form:
        case Form.FIRE:
            return fire_blank()
        case Form.ACCIDENT:
            return accident_blank(*variant_of(sheet.facts))
        case Form.RESCUE:
            return rescue_blank()
        case Form.DISASTER:
            return disaster_blank()
        case Form.DAMAGE:
            return damage_blank()
