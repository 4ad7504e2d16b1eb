"""Reads one message: labelled cells first, then its prose, then what is left over."""

from collections.abc import Mapping
from datetime import datetime
from types import MappingProxyType

from bot.reader.breakdowns import keep_totals_right
from bot.reader.figures import read_figures
from bot.reader.headcount import count_people
from bot.reader.implied import imply_from_cells, imply_from_figures
from bot.reader.kinds import read_kind
from bot.reader.labels import NARRATIVE_CELLS, read_labels, report_unread_labels
from bot.reader.particulars import read_dead_details, read_particulars
from bot.reader.reading import Reading
from bot.reader.response import read_response
from bot.reader.scan import Scan
from bot.reader.timeline import order_undated_times, read_heading_day, read_times
from bot.reader.unread import (
    keep_what_the_form_cannot_show,
    report_stray_counts,
    report_stray_measures,
    unread_parts,
)
from incidents.facts import Facts
from incidents.terms import Form

_NOTHING = Facts()


def read(
    text: str,
    now: datetime,
    known: Facts = _NOTHING,
    *,
    radio_codes: Mapping[str, str] = MappingProxyType({}),
    form: Form | None = None,
) -> Reading:
    """`known` is the incident's working facts without derived totals; `form` its current form."""
    scan = Scan(text, now, known, form, radio_codes)
    read_heading_day(scan)
    cells = read_labels(scan)
    for cell in cells:
        if cell.key in ("summary", "disaster_name"):
            scan.reveal(cell.value)
    read_times(scan)
    form = scan.form = read_kind(scan)
    read_particulars(scan, form)
    for cell in cells:
        if cell.key in NARRATIVE_CELLS - {"summary"}:
            scan.reveal(cell.value)
    read_response(scan)
    read_dead_details(scan, count_people(scan, form))
    read_figures(scan, form)
    imply_from_cells(scan, cells, form)
    imply_from_figures(scan, form)
    order_undated_times(scan)
    keep_totals_right(scan, within_total=scan.mentions("うち 内訳"))
    report_unread_labels(scan, cells)
    keep_what_the_form_cannot_show(scan, form, cells)
    report_stray_counts(scan)
    report_stray_measures(scan)
    return Reading(scan.changes, unread_parts(scan), tuple(scan.ambiguities), tuple(scan.notices))
