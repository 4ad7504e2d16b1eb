"""A real `sokuho serve` process on a free loopback port."""

import socket
import subprocess
import time

import httpx

from tests.support.fixtures import SOKUHO


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(check, seconds=90):
    """The first truthy result of `check`. The limit only ends a test that would otherwise hang."""
    give_up = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.05)
    return result


class Served:
    """Use it as a context manager. After `kill`, `start` runs it again on the same port."""

    def __init__(self, environment, log_file, **settings):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = {**environment, **settings}
        self.log_file = log_file

    def start(self):
        with self.log_file.open("ab") as log:
            command = [SOKUHO, "serve", "--port", str(self.port)]
            self.process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        eventually(self._answers)
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()

    def _answers(self):
        assert self.process.poll() is None, self.log_file.read_text()
        try:
            return httpx.get(f"{self.url}/healthz", trust_env=False).is_success
        except httpx.TransportError:
            return False
