"""Opening a database that must already be there, for commands that only examine it."""

from collections.abc import Iterator
from contextlib import contextmanager

from sokuho.operations.opening import existing_database
from sokuho.settings import load_settings
from sokuho.wiring import Sokuho, open_sokuho


@contextmanager
def open_existing() -> Iterator[Sokuho]:
    settings = load_settings()
    with existing_database(settings), open_sokuho(settings) as sokuho:
        yield sokuho
