"""Logs: one JSON object a line on standard error, with no secret and no report content.

An exception's message can quote what an officer wrote, or a URL with a token in it. So an error is
logged as its type and its place in the code, and a library's line as its opening words only.
"""

import json
import logging
import re
import sys
import traceback
from collections.abc import Iterable
from datetime import datetime
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from incidents.errors import HistoryAltered, StorageError
from incidents.times import JST

if TYPE_CHECKING:
    from sokuho.settings import Settings

_PACKAGES = ("sokuho", "web", "bot", "intake", "projections", "incidents")
_HIDDEN = "[hidden]"
_SHORTEST_SECRET = 6
_MOST_FRAMES, _MOST_CAUSES = 12, 4
_OPENING_WORDS = re.compile(r"(?:[A-Za-z%][a-z,.-]*(?: |$|(?=[:\n]))|[A-Z]{2,5} ){0,12}")
_URL_LOGIN = re.compile(r"(?<=://)[^/\s]*@")
# These come from the values in a statement, and the database quotes them.
_QUOTING_FAULTS = ("DataError", "IntegrityError", "ProgrammingError")


class JsonLines(logging.Formatter):
    def __init__(self, secrets: Iterable[str] = ()) -> None:
        super().__init__()
        self._secrets = sorted(secrets, key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, JST).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": self._hiding_secrets(_message(record)),
            "at": _place(record.pathname, record.lineno),
            "pid": record.process,
        }
        if record.exc_info and record.exc_info[1]:
            line["error"] = _outline(record.exc_info[1], _MOST_CAUSES)
        return json.dumps(line, ensure_ascii=False)

    def _hiding_secrets(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, _HIDDEN)
        return _URL_LOGIN.sub(f"{_HIDDEN}@", text)


def start_logging(settings: "Settings", level: str | None = None) -> None:
    """For a long-running process. Libraries stay at warnings: their chatter holds whole URLs."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines(_secrets_in(settings)))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.raiseExceptions = False
    for package in _PACKAGES:
        logging.getLogger(package).setLevel((level or settings.log_level).upper())
    sys.unraisablehook = lambda lost: logging.getLogger(__name__).error(
        "an error could not be raised", exc_info=lost.exc_value
    )


def log_without_tracebacks() -> None:
    """For a short command, where Python would otherwise print a logged error's traceback."""
    if logging.lastResort:
        logging.lastResort.setFormatter(JsonLines())


def raised_at(error: BaseException) -> str:
    return "".join(_frames(error)[-1:])


def _message(record: logging.LogRecord) -> str:
    if record.name.partition(".")[0] not in _PACKAGES:
        words = _OPENING_WORDS.match(record.msg) if isinstance(record.msg, str) else None
        return words[0].strip() if words else ""
    if isinstance(record.msg, BaseException):
        return str(_loggable(record.msg))
    if isinstance(record.args, tuple) and record.args:
        return str(record.msg) % tuple(map(_loggable, record.args))
    return record.getMessage()


def _loggable(value: object) -> object:
    if not isinstance(value, BaseException) or _quotes_nobody(value):
        return value
    return type(value).__name__


def _quotes_nobody(error: BaseException) -> bool:
    from bot.mailbox.messenger import MessengerError

    ours = isinstance(error, StorageError | HistoryAltered | MessengerError)
    return ours and type(error.__cause__).__name__ not in _QUOTING_FAULTS


def _outline(error: BaseException, depth: int) -> dict[str, Any]:
    outline: dict[str, Any] = {"type": type(error).__name__, "where": _frames(error)}
    within = error.exceptions[0] if isinstance(error, BaseExceptionGroup) else None
    if depth and (cause := within or error.__cause__ or error.__context__):
        outline["cause"] = _outline(cause, depth - 1)
    return outline


def _frames(error: BaseException) -> list[str]:
    frames = list(traceback.walk_tb(error.__traceback__))[-_MOST_FRAMES:]
    return [f"{_place(f.f_code.co_filename, line)} {f.f_code.co_name}" for f, line in frames]


def _place(path: str, line: int) -> str:
    return f"{'/'.join(PurePath(path).parts[-2:])}:{line}"


def _secrets_in(settings: "Settings") -> set[str]:
    from urllib.parse import unquote

    from pydantic import SecretStr

    found = {v.get_secret_value().strip() for _, v in settings if isinstance(v, SecretStr)}
    logins = [login[0][:-1] for value in found if (login := _URL_LOGIN.search(value))]
    passwords = {login.partition(":")[2] for login in logins}
    found |= passwords | set(map(unquote, passwords))
    return {secret for secret in found if len(secret) >= _SHORTEST_SECRET}
