import gzip
import hashlib
import json
import zlib
from io import BytesIO
from pathlib import Path

import pdfplumber
import pytest

from incidents.incident.state import Incident
from incidents.store.schema import stream_heads
from incidents.store.verification import verify_history
from incidents.terms import IncidentStatus, Mode
from projections.catching_up import rebuild
from projections.forms import draw
from projections.incident_json import incident_json
from projections.report_sheets import filed_sheet
from sokuho.schema import known_revisions
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.world import World

FIXTURES = Path(__file__).parents[1] / "fixtures"


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def compressor():
    """A PDF's bytes also depend on the zlib that compressed it."""
    return sha256(zlib.compress(b"".join(b"%d " % (n * n % 997) for n in range(5000))))


def what_it_shows(db):
    shown = {"compressor": compressor(), "incidents": {}, "pdf_text": {}, "pdf_bytes": {}}
    with db.read() as tx:
        heads = stream_heads.select().where(stream_heads.c.kind == Incident.kind)
        incidents = [tx.get(Incident, head.stream) for head in tx.execute(heads).all()]
    for incident in incidents:
        shown["incidents"][incident.id] = incident_json(incident)
        for report in incident.reports:
            name, pdf = f"{incident.id}/{report.filing.number}", draw(filed_sheet(incident, report))
            with pdfplumber.open(BytesIO(pdf)) as document:
                text = "".join(char["text"] for char in document.chars)
            shown["pdf_text"][name], shown["pdf_bytes"][name] = sha256(text.encode()), sha256(pdf)
    return shown


def as_far_as(released, now):
    """`now` without the fields that later releases have added."""
    if isinstance(released, dict) and isinstance(now, dict):
        return {key: as_far_as(released[key], now[key]) for key in released if key in now}
    if isinstance(released, list) and isinstance(now, list) and len(released) == len(now):
        return [as_far_as(*pair) for pair in zip(released, now, strict=True)]
    return now


@pytest.fixture(params=known_revisions())
def released(request, tmp_path, passed_over_faults):
    name = f"format-{request.param}"
    (tmp_path / "sokuho.db").write_bytes(gzip.decompress((FIXTURES / f"{name}.db.gz").read_bytes()))
    with open_sokuho(Settings(data=tmp_path)) as sokuho:
        yield World(sokuho), json.loads((FIXTURES / f"{name}.json").read_text("utf-8"))


def test_it_opens_whole_and_reproduces_its_reports(released):
    world, then = released
    rebuild(world.db)
    with world.db.read() as tx:
        assert verify_history(tx).problems == []
    now = what_it_shows(world.db)
    assert as_far_as(then["incidents"], now["incidents"]) == then["incidents"]
    assert now["pdf_text"] == then["pdf_text"]
    if now["compressor"] == then["compressor"]:
        assert now["pdf_bytes"] == then["pdf_bytes"]


def test_its_incidents_take_further_reports(released):
    world, then = released
    fire = next(
        one
        for one in then["incidents"].values()
        if (one["mode"], one["status"], one["form"]) == (Mode.LIVE, IncidentStatus.OPEN, "1")
    )
    world.state(fire["id"], user=fire["assignee"], dead=9)
    filing = world.file(fire["id"], user=fire["assignee"]).filing
    assert (filing.number, filing.changed) == (len(fire["reports"]) + 1, ("dead",))
