"""The terminal chat, wired to standard input and to delivery."""

import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass

import sqlalchemy as sa

from bot.conversation import Conversation
from bot.conversation.nudging import nudge_the_undecided
from bot.reader import MAX_MESSAGE_LENGTH
from bot.terminal import Terminal
from incidents.errors import InvalidInput, StorageError
from incidents.terms import Mode
from projections.due_timers import fire_due_timers
from projections.models.outbox import outbox
from sokuho.output import printable
from sokuho.wiring import Sokuho

# What has not gone by then stays queued, and the officer is told whom to telephone.
_DELIVERY_SECONDS = 10
_REST_SECONDS = 60
_IDLE_SECONDS = 2
_PROMPT = "> "
# UTF-8 takes up to four bytes a character.
_LONGEST_LINE = 4 * MAX_MESSAGE_LENGTH + 8


def chat_in_terminal(sokuho: Sokuho, user_id: str, mode: Mode | None) -> None:
    settings, interactive = sokuho.settings, sys.stdin.isatty()
    name = sokuho.actor(user_id).name
    conversation = Conversation(mail_configured=settings.smtp_url is not None)
    terminal = Terminal(sokuho.db, conversation, user_id, settings.data / "pdf", _print, mode)
    if interactive:
        marked = f"【{mode.label}】" if mode else ""
        _print(
            f"{marked}{name}さん、状況を送ってください。「ヘルプ」で使い方、Ctrl-Dで終了します。\n"
        )
    fire_due_timers(sokuho.db)
    terminal.show_notices()
    lines, errands = _lines(), _Errands(sokuho, terminal)
    with suppress(KeyboardInterrupt):
        while True:
            with _prompting(errands) if interactive else nullcontext():
                line = next(lines, None)
            if line is None:
                break
            replies = terminal.say(line)
            errands.run(after_filing=any(reply.file and reply.file.report for reply in replies))
    terminal.warn_of_undelivered()


def _lines() -> Iterator[str]:
    """Scripts saved on Windows are often cp932."""
    while raw := sys.stdin.buffer.readline(_LONGEST_LINE):
        rest = raw
        while len(rest) == _LONGEST_LINE and not rest.endswith(b"\n"):
            rest = sys.stdin.buffer.readline(_LONGEST_LINE)
        for encoding in ("utf-8-sig", "cp932"):
            with suppress(UnicodeDecodeError):
                yield raw.decode(encoding).strip()
                break
        else:
            yield raw.decode(errors="replace").strip()


@dataclass
class _Errands:
    """No server may be running, so due mail and timers are seen to from here."""

    sokuho: Sokuho
    terminal: Terminal
    _rest_until: float = 0

    def run(self, *, after_filing: bool = False) -> bool:
        """True if any notice was shown."""
        nudge_the_undecided(self.sokuho.db, self.terminal.conversation)
        if not self._has_mail(after_filing):
            fire_due_timers(self.sokuho.db)
        if self._has_mail(after_filing):
            self._deliver()
        return bool(self.terminal.show_notices())

    def _has_mail(self, after_filing: bool) -> bool:
        rested = after_filing or time.monotonic() >= self._rest_until
        return rested and _mail_is_due(self.sokuho)

    def _deliver(self) -> None:
        from sokuho.mailing import work_until_idle

        started = time.monotonic()
        try:
            work_until_idle(self.sokuho, seconds=_DELIVERY_SECONDS)
        except InvalidInput as error:
            _print(f"⚠メールを送信できません。電話やFAXで報告してください。{error}\n")
            self._rest_until = math.inf
        else:
            # A hanging server must not cost every later message the same wait.
            hung = time.monotonic() - started >= _DELIVERY_SECONDS
            self._rest_until = time.monotonic() + _REST_SECONDS if hung else 0


def _mail_is_due(sokuho: Sokuho) -> bool:
    with sokuho.db.read() as tx:
        due = sa.select(outbox.c.source).where(outbox.c.due_at <= tx.now).limit(1)
        return tx.execute(due).first() is not None


@contextmanager
def _prompting(errands: _Errands) -> Iterator[None]:
    """While a person is typing, reminders and retries still happen."""
    typed = threading.Event()

    def watch() -> None:
        while not typed.wait(_IDLE_SECONDS):
            with suppress(StorageError):
                if errands.run():
                    print(_PROMPT, end="", flush=True)

    watcher = threading.Thread(target=watch, daemon=True)
    print(_PROMPT, end="", flush=True)
    watcher.start()
    try:
        yield
    finally:
        typed.set()
        watcher.join()


def _print(text: str) -> None:
    print(printable(text), flush=True)
