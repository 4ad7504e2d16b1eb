"""Sokuho's processes, started again whenever they end, as a service manager would."""

import os
import socket
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from multiprocessing.connection import Connection
from typing import Self

from benchmarks.faults.forking import FORKS
from benchmarks.rig.processes import LOOPBACK
from sokuho.cli import main

_AT_WORK = "workers started"
_SHUTDOWN_SECONDS = 60
_RESTART_GAP_SECONDS = 1


class Life:
    """One run of a `sokuho` command. Its output comes through a pipe, which no disk can stop."""

    def __init__(self, command: str, environment: Mapping[str, str], log: list[str]) -> None:
        self.command, self.at_work, self.began = command, False, time.monotonic()
        ours, theirs = FORKS.Pipe(duplex=False)
        self.process = FORKS.Process(target=_run, args=(command, environment, theirs), daemon=True)
        with theirs:
            self.process.start()
        self._reading = threading.Thread(target=self._read, args=(ours, log), daemon=True)
        self._reading.start()

    def kill(self) -> None:
        if self.process.is_alive():
            self.process.kill()
        self.process.join()
        self._reading.join()

    def _read(self, pipe: Connection, log: list[str]) -> None:
        with pipe, open(pipe.fileno(), encoding="utf-8", errors="replace", closefd=False) as lines:
            for line in lines:
                log.append(line.rstrip())
                self.at_work |= _AT_WORK in line


class Fleet:
    def __init__(self, commands: Sequence[str], environment: Mapping[str, str]) -> None:
        self.log: list[str] = []
        self.lives: list[Life] = []
        self.bad_endings: list[str] = []
        self.newest = 0
        self._commands, self._environment = commands, environment

    def __enter__(self) -> Self:
        self.lives += map(self._start, self._commands)
        return self

    def __exit__(self, *_: object) -> None:
        for life in self.lives:
            life.kill()

    @property
    def pids(self) -> list[int]:
        return [life.process.pid or 0 for life in self.lives if life.process.is_alive()]

    @property
    def at_work(self) -> bool:
        return all(life.at_work for life in self.lives)

    def kill(self, which: int) -> bool:
        """SIGKILL, then start it again. Returns whether its workers were running."""
        life = self.lives[which]
        life.kill()
        life.process.close()
        self.lives[which], self.newest = self._start(life.command), which
        return life.at_work

    def restart_the_ended(self) -> None:
        """Refusing to start without a database is right; ending once at work is not."""
        for which, life in enumerate(self.lives):
            if time.monotonic() - life.began < _RESTART_GAP_SECONDS:
                continue
            if (status := life.process.exitcode) is not None and self.kill(which):
                self.bad_endings.append(f"{life.command} ended by itself with status {status}")

    def shut_down(self) -> None:
        for life in self.lives:
            life.process.terminate()
        for life in self.lives:
            life.process.join(_SHUTDOWN_SECONDS)
            if (status := life.process.exitcode) != 0:
                self.bad_endings.append(f"{life.command} answered SIGTERM with status {status}")
            life.kill()

    def _start(self, command: str) -> Life:
        return Life(command, self._environment, self.log)


def _run(command: str, environment: Mapping[str, str], output: Connection) -> None:
    for stream in (sys.stdout, sys.stderr):
        os.dup2(output.fileno(), stream.fileno())
    sys.stdout = sys.stderr = os.fdopen(output.fileno(), "w", buffering=1, closefd=False)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["sokuho", command]
    if command == "serve":
        with socket.create_server((LOOPBACK, 0)) as probe:
            sys.argv += ["--port", str(probe.getsockname()[1])]
    main()
