"""The audit's files."""

import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO

from fastapi import APIRouter, Response
from fastapi.responses import StreamingResponse

from incidents.actors import Actor
from incidents.store.database import Database
from projections.audit.exports import export_csv, export_xlsx
from projections.audit.scope import Scope
from projections.evidence.bundling import write_bundle
from web.access.throttle import Throttled
from web.audit.pages import Auditor, Chosen
from web.pages import CSV, XLSX, ZIP, download
from web.site import Db

router = APIRouter()

# An export can take minutes of CPU, and reports must still get through meanwhile.
_turns = threading.BoundedSemaphore(2)
_WAIT_SECONDS = 5


@router.get("/audit/export.xlsx")
def workbook(db: Db, actor: Auditor, scope: Chosen) -> Response:
    with _turn():
        export = export_xlsx(db, actor, scope)
    return download(export.data, export.name, XLSX)


@router.get("/audit/export.csv")
def one_table(db: Db, actor: Auditor, scope: Chosen, table: str = "incidents") -> Response:
    with _turn():
        export = export_csv(db, actor, scope, table)
    return download(export.data, export.name, CSV)


@router.get("/audit/evidence.zip")
def evidence_of_period(db: Db, actor: Auditor, scope: Chosen) -> Response:
    return _bundle(db, actor, scope)


@router.get("/incidents/{incident_id}/evidence.zip")
def evidence_of_incident(db: Db, actor: Auditor, incident_id: str) -> Response:
    return _bundle(db, actor, incident_id)


def _bundle(db: Database, actor: Actor, of: Scope | str) -> Response:
    """Made whole on disk first, so that a failure is an error and never a short file."""
    with _turn(), ExitStack() as unless_made:
        file = unless_made.enter_context(tempfile.TemporaryFile())
        bundled = write_bundle(db, actor, of, file)
        unless_made.pop_all()
    headers = {**download(b"", bundled.name, ZIP).headers, "content-length": str(file.tell())}
    return StreamingResponse(_pieces(file), headers=headers)


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        yield from iter(lambda: file.read(1 << 20), b"")


@contextmanager
def _turn() -> Iterator[None]:
    if not _turns.acquire(timeout=_WAIT_SECONDS):
        raise Throttled("ほかの書き出しを作成中です。少し待ってお試しください。")
    try:
        yield
    finally:
        _turns.release()
