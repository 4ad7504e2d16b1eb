"""LINE WORKS's callback. It is never sent again, so storing it is tried until it works."""

import asyncio
import logging
from collections import deque

from fastapi import APIRouter, Request, Response

from bot.lineworks.callbacks import is_signed, letter_from
from bot.lineworks.config import HOOK_PATH, LineWorksConfig
from bot.mailbox.clerk import whereabouts
from bot.mailbox.letter import Letter
from bot.mailbox.pruning import KEEP_ARRIVALS
from bot.mailbox.receiving import receive
from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.terms import Channel
from web.hooks.bodies import limited_body

log = logging.getLogger(__name__)

_MOST_HELD = 5_000
_ANSWER_WITHIN_SECONDS = 2
_RETRY_SECONDS = 0.5


class _Backlog:
    """Letters on their way into the database, kept in order while it fails."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._held: deque[tuple[Letter, asyncio.Event]] = deque()
        self._storing: asyncio.Task[None] | None = None

    async def store(self, letter: Letter) -> bool:
        """False if it is not stored yet. The trying goes on all the same."""
        if len(self._held) >= _MOST_HELD:
            log.error("a LINE WORKS message is lost: too many are waiting for the database")
            return False
        stored = asyncio.Event()
        self._held.append((letter, stored))
        if self._storing is None or self._storing.done():
            self._storing = asyncio.create_task(self._store_all())
        try:
            await asyncio.wait_for(stored.wait(), _ANSWER_WITHIN_SECONDS)
        except TimeoutError:
            return False
        return True

    async def _store_all(self) -> None:
        while self._held:
            letter, stored = self._held[0]
            try:
                await asyncio.to_thread(receive, self._db, Channel.LINE_WORKS, [letter])
                stored.set()
            except StorageError as error:
                log.warning("a LINE WORKS message is waiting for the database: %s", error)
                await asyncio.sleep(_RETRY_SECONDS)
                continue
            except Exception as error:
                log.error("a LINE WORKS message failed with %s", whereabouts(error))
            self._held.popleft()


def lineworks_router(db: Database, config: LineWorksConfig) -> APIRouter:
    router, backlog = APIRouter(include_in_schema=False), _Backlog(db)

    @router.post(HOOK_PATH)
    async def lineworks_callback(request: Request) -> Response:
        body = await limited_body(request)
        if not is_signed(body, request.headers.get("x-works-signature", ""), config.bot_secret):
            return Response(status_code=401)
        letter = letter_from(body, config.bot_secret)
        # One this old would no longer be known as a repeat, so it can only be a replay.
        if letter is None or (letter.said_at and db.clock() - letter.said_at >= KEEP_ARRIVALS):
            return Response()
        return Response(status_code=200 if await backlog.store(letter) else 503)

    return router
