"""An installation in a scratch folder, and real `sokuho` processes on it."""

import http.client
import itertools
import os
import socket
import subprocess
import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import Self

from pydantic import SecretStr

from benchmarks.rig.usage import Usage, usage_of
from benchmarks.rig.waiting import TrialFailed, wait_until
from incidents.times import Clock, system_clock
from sokuho.settings import Settings
from sokuho.wiring import Sokuho, open_sokuho

SOKUHO = str(Path(sys.executable).with_name("sokuho"))
LOOPBACK = "127.0.0.1"


def plain_environment() -> dict[str, str]:
    """The caller's own settings and proxies must never point a trial at a real server."""
    return {
        name: value
        for name, value in os.environ.items()
        if not name.upper().startswith("SOKUHO_") and not name.upper().endswith("_PROXY")
    }


class Installation:
    """A data folder and a database: SQLite in that folder, unless a URL is given."""

    def __init__(self, folder: Path, database_url: str = "") -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.database_url = database_url or f"sqlite:///{folder / 'sokuho.db'}"
        self._numbers = itertools.count(1)

    def open(self, clock: Clock = system_clock) -> AbstractContextManager[Sokuho]:
        """In this process, for setting up and for checking afterwards."""
        # Unlike the constructor, this reads nothing from the environment.
        settings = Settings.model_construct(
            data=self.folder, database_url=SecretStr(self.database_url)
        )
        return open_sokuho(settings, clock)

    def environment(self, **settings: str) -> dict[str, str]:
        """`smtp_url="…"` becomes SOKUHO_SMTP_URL."""
        chosen = {"data": str(self.folder), "database_url": self.database_url, **settings}
        return plain_environment() | {f"SOKUHO_{name.upper()}": v for name, v in chosen.items()}

    def server(self, **settings: str) -> "Server":
        return Server(self.environment(**settings), self._new_log("serve"))

    def worker(self, **settings: str) -> "Process":
        return Process(["work"], self.environment(**settings), self._new_log("work"))

    def run(self, *arguments: str, **settings: str) -> str:
        """Run a `sokuho` command to its end, and return what it printed."""
        return output_of([SOKUHO, *arguments], self.environment(**settings))

    def _new_log(self, name: str) -> Path:
        return self.folder / f"{name}-{next(self._numbers)}.log"


def output_of(command: list[str], environment: Mapping[str, str]) -> str:
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise TrialFailed(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


class Process:
    """A long-running `sokuho` command. After `kill` or `stop`, `start` runs it again."""

    def __init__(self, arguments: list[str], environment: Mapping[str, str], log: Path) -> None:
        self.log = log
        self._command, self._environment = [SOKUHO, *arguments], environment

    def __enter__(self) -> Self:
        self.start()
        try:
            wait_until(self.is_ready, f"{' '.join(self._command)} is ready")
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    @property
    def pid(self) -> int:
        return self._process.pid

    def start(self) -> None:
        """It returns at once; entering it as a context manager also waits until it is ready."""
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(
                self._command, env=self._environment, stdout=log, stderr=log
            )

    def is_ready(self) -> bool:
        if self._process.poll() is not None:
            raise TrialFailed(f"{' '.join(self._command)} ended:\n{self.log.read_text()}")
        return True

    def usage(self) -> Usage:
        return usage_of(self.pid)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def stop(self) -> int:
        """Ask it to shut down cleanly, and return its exit status."""
        self._process.terminate()
        return self._process.wait()


class Server(Process):
    """`sokuho serve` on a free loopback port, which it keeps when it is started again."""

    def __init__(self, environment: Mapping[str, str], log: Path) -> None:
        with socket.create_server((LOOPBACK, 0)) as probe:
            self.port: int = probe.getsockname()[1]
        super().__init__(["serve", "--port", str(self.port)], environment, log)

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(LOOPBACK, self.port, timeout=60)

    def is_ready(self) -> bool:
        super().is_ready()
        try:
            with closing(self.connect()) as connection:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == http.HTTPStatus.OK
        except OSError:
            return False
