"""Tables from CSV, TSV and XLSX bytes, as Japanese offices save them."""

from intake.spreadsheet.cells import narrow
from intake.spreadsheet.headings import Column
from intake.spreadsheet.sheet import MAX_BYTES
from intake.spreadsheet.table import BadRows, Row, Table, read_table

__all__ = ["MAX_BYTES", "BadRows", "Column", "Row", "Table", "narrow", "read_table"]
