"""`/healthz`, `/readyz` and `/metrics`."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import JSONResponse

from incidents.errors import StorageError
from incidents.store.database import Database
from sokuho.operations import metrics
from sokuho.operations.readiness import NO_DATABASE, Readiness
from sokuho.operations.vitals import Vitals, vitals_of
from sokuho.supervisor import Worker

T = TypeVar("T")

_PATIENCE_SECONDS = 4
_PROXY_HEADERS = ("forwarded", "x-forwarded-for")


def health_router(db: Database, workers: Sequence[Worker]) -> APIRouter:
    def read_vitals() -> Vitals | None:
        try:
            with db.read() as tx:
                return vitals_of(tx)
        except StorageError:
            return None

    router, readiness = APIRouter(), Readiness(db, workers)
    database_problems = _Probe(readiness.database_problems, [NO_DATABASE])
    vitals = _Probe(read_vitals, None)

    @router.get("/healthz")
    async def healthz() -> dict[str, str]:
        return {"status": "ok"}

    @router.get("/readyz")
    async def readyz() -> Response:
        problems = await database_problems.ask() + readiness.worker_problems()
        status, code = ("unready", 503) if problems else ("ready", 200)
        return JSONResponse({"status": status, "problems": problems}, code)

    @router.get("/metrics")
    async def prometheus(request: Request) -> Response:
        # They are for a scraper beside the server, not for whoever can reach the console.
        if any(header in request.headers for header in _PROXY_HEADERS):
            raise HTTPException(404)
        text = metrics.exposition(await vitals.ask(), workers)
        return Response(text, media_type=metrics.MEDIA_TYPE)

    return router


class _Probe(Generic[T]):
    """One query at a time, shared by all who ask, so a hung database uses up no threads."""

    def __init__(self, query: Callable[[], T], when_silent: T) -> None:
        self._query, self._when_silent = query, when_silent
        self._running: asyncio.Task[T] | None = None

    async def ask(self) -> T:
        if self._running is None or self._running.done():
            self._running = asyncio.create_task(asyncio.to_thread(self._query))
        done, _ = await asyncio.wait([self._running], timeout=_PATIENCE_SECONDS)
        return done.pop().result() if done else self._when_silent
