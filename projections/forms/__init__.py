"""The official forms as PDF. ReportLab and the font load on the first drawing, not on import."""

from projections.forms.sheet import AnnexRow, Sheet

__all__ = ["AnnexRow", "Sheet", "draw"]


def draw(sheet: Sheet) -> bytes:
    """The sheet's PDF: always the same bytes for the same sheet, and safe in any thread."""
    from projections.forms.drawing import draw_sheet

    return draw_sheet(sheet)
