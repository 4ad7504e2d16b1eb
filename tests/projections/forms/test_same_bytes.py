"""A sheet's PDF is evidence, so it depends on nothing but the sheet."""

import hashlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from incidents.terms import Form
from projections.forms import draw
from tests.projections.forms.sheets import every_fact, sheet

SHEETS = [sheet(form, facts) for form in Form for facts in ({}, every_fact(padding="鬱蒼"))]


def in_another_process(code, **environment):
    return subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[3],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        check=True,
    ).stdout.split()


def test_another_process_zone_and_order_with_threads_gives_the_same_bytes():
    code = f"""
from tests.projections.forms.{Path(__file__).stem} import *
sys.setswitchinterval(1e-5)
with ThreadPoolExecutor(8) as pool:
    print(*[hashlib.sha256(pdf).hexdigest() for pdf in pool.map(draw, SHEETS[::-1])])
"""
    elsewhere = in_another_process(
        code, TZ="America/Lima", PYTHONHASHSEED="7", SOURCE_DATE_EPOCH="1", LC_ALL="C"
    )
    assert elsewhere[::-1] == [hashlib.sha256(draw(one)).hexdigest() for one in SHEETS]


def test_drawing_again_in_threads_gives_the_same_bytes():
    expected = [draw(one) for one in SHEETS]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, SHEETS * 2)) == expected * 2


def test_describing_a_sheet_does_not_load_the_pdf_library():
    code = "import sys, projections.forms.sheet; print('reportlab' in sys.modules)"
    assert in_another_process(code) == ["False"]
