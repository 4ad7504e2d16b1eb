"""The terminal chat, wired to standard input and to delivery."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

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
    lines = _lines()
    with suppress(KeyboardInterrupt):
        while True:
            with _prompting(sokuho, terminal) if interactive else nullcontext():
                line = next(lines, None)
            if line is None:
                break
            terminal.say(line)
            _deliver(sokuho, terminal)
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


def _deliver(sokuho: Sokuho, terminal: Terminal) -> bool:
    """No server may be running, so what is due goes out from here. True if anything was shown."""
    nudge_the_undecided(sokuho.db, terminal.conversation)
    if not _mail_is_due(sokuho):
        fire_due_timers(sokuho.db)
    if _mail_is_due(sokuho):
        from sokuho.mailing import work_until_idle

        try:
            work_until_idle(sokuho, seconds=_DELIVERY_SECONDS)
        except InvalidInput as error:
            _print(f"⚠メールを送信できません。電話やFAXで報告してください。{error}\n")
    return bool(terminal.show_notices())


def _mail_is_due(sokuho: Sokuho) -> bool:
    with sokuho.db.read() as tx:
        due = sa.select(outbox.c.source).where(outbox.c.due_at <= tx.now).limit(1)
        return tx.execute(due).first() is not None


@contextmanager
def _prompting(sokuho: Sokuho, terminal: Terminal) -> Iterator[None]:
    """While a person is typing, reminders and retries still happen."""
    typed = threading.Event()

    def watch() -> None:
        while not typed.wait(_IDLE_SECONDS):
            with suppress(StorageError):
                if _deliver(sokuho, terminal):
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
