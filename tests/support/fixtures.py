import logging
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.world import FakeClock, World

SOKUHO = str(Path(sys.executable).with_name("sokuho"))


class _Faults(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self.seen = []

    def emit(self, record):
        self.seen.append(self.format(record))


@pytest.fixture
def passed_over_faults():
    """Faults in projections, reactions and timers are only logged; here they fail the test."""
    handler = _Faults()
    loggers = [logging.getLogger(f"projections.{name}") for name in ("follower", "due_timers")]
    for logger in loggers:
        logger.addHandler(handler)
    yield handler.seen
    for logger in loggers:
        logger.removeHandler(handler)
    assert not handler.seen, "\n".join(handler.seen)


@pytest.fixture
def clock():
    return FakeClock()


@pytest.fixture
def settings(tmp_path, database_url):
    return Settings(data=tmp_path / "var", database_url=database_url)


@pytest.fixture
def sokuho(settings, clock, passed_over_faults):
    with open_sokuho(settings, clock) as opened:
        yield opened


@pytest.fixture
def world(sokuho):
    return World(sokuho).populate()


@pytest.fixture
def environment(tmp_path, database_url):
    """For a real `sokuho` process on the test's database. Such a process uses the real clock."""
    return {**os.environ, "SOKUHO_DATA": str(tmp_path / "var"), "SOKUHO_DATABASE_URL": database_url}


@pytest.fixture
def process(environment):
    """Runs the installed command to its end."""

    def run(*args, input=None, **settings):
        return subprocess.run(
            [SOKUHO, *map(str, args)],
            input=input or "",
            capture_output=True,
            encoding="utf-8",
            env={**environment, **settings},
            timeout=120,
        )

    return run


@pytest.fixture
def cli(environment, monkeypatch, capsys):
    """Runs the command line in this process, which is far quicker than `process`."""
    from sokuho.cli import main

    for name in ("SOKUHO_DATA", "SOKUHO_DATABASE_URL"):
        monkeypatch.setenv(name, environment[name])

    def run(*args):
        monkeypatch.setattr(sys, "argv", ["sokuho", *map(str, args)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        code = ended.value.code
        if isinstance(code, str):
            code, err = 1, err + code
        return subprocess.CompletedProcess(args, code or 0, out, err)

    return run
