"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from incidents.errors import InvalidInput
from intake.spreadsheet.cells import tidy
from intake.spreadsheet.sheet import MAX_COLUMNS, Line, Sheet, check_row_count

_SEPARATORS = ",\t;|，"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LINES_SAMPLED = 200
_END = "\x00"


def read_delimited(text: str, headings_in: Callable[[Line], int]) -> Sheet:
    """The separator is the one under which some line shows the most known headings."""
    if declared := _DECLARED.match(text):
        return Sheet("", _lines(text[declared.end() :], declared[1]))
    sample = list(islice(filter(str.strip, io.StringIO(text, newline=None)), _LINES_SAMPLED))

    def score(separator: str) -> int:
        split = (line.replace('"', "").split(separator, MAX_COLUMNS) for line in sample)
        return max((headings_in(Line(0, tuple(cells))) for cells in split), default=0)

    return Sheet("", _lines(text, max(_SEPARATORS, key=score)))


def _lines(text: str, separator: str) -> list[Line]:
    # A quote that is never closed swallows the end mark, which is how we learn of it.
    source = io.StringIO(f"{text}\n{_END}", newline=None)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    lines: list[Line] = []
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return lines
            if cells and cells[-1].endswith(_END):
                break
            if any(cells):
                lines.append(Line(number, tuple(tidy(cell) for cell in cells[:MAX_COLUMNS])))
                check_row_count(len(lines))
            number = reader.line_num + 1
    except csv.Error:
        raise InvalidInput(f'{number}行目: セルが長すぎるか、引用符(")が閉じていません。') from None
    raise InvalidInput(
        f'{number}行目: 引用符(")が閉じていません。ファイルが途中で切れていませんか。'
    )
