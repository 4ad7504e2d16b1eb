"""A queue and a task for each chat: in order within a chat, and no chat holds up another."""

import asyncio
import contextlib
from collections import deque
from collections.abc import Awaitable, Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Lane(Generic[T]):
    def __init__(self) -> None:
        self.items: deque[T] = deque()
        self.stirred = asyncio.Event()

    async def nap(self, seconds: float) -> None:
        """Wait this long, or until an item is added or the lanes close."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self.stirred.wait()
        self.stirred.clear()


class Lanes(Generic[T]):
    def __init__(
        self, tasks: asyncio.TaskGroup, step: Callable[[Lane[T]], Awaitable[bool]]
    ) -> None:
        """`step` works on the first of a chat's items, and says whether that one is finished."""
        self._tasks, self._step = tasks, step
        self._lanes: dict[str, tuple[Lane[T], asyncio.Task[None]]] = {}
        self._open = True

    def add(self, chat: str, item: T) -> None:
        if chat not in self._lanes:
            self._lanes[chat] = Lane(), self._tasks.create_task(self._work_through(chat))
        lane, _ = self._lanes[chat]
        lane.items.append(item)
        lane.stirred.set()

    async def close(self, seconds: float) -> None:
        """Let the steps under way end, for at most this long. What is left is still stored."""
        self._open = False
        for lane, _ in self._lanes.values():
            lane.stirred.set()
        if running := [task for _, task in self._lanes.values()]:
            await asyncio.wait(running, timeout=seconds)
        for task in running:
            task.cancel()

    async def _work_through(self, chat: str) -> None:
        lane, _ = self._lanes[chat]
        while lane.items and self._open:
            if await self._step(lane):
                lane.items.popleft()
        del self._lanes[chat]
