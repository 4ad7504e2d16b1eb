"""Each database, and the ways in which it fails. The machine's own disk is never filled."""

import contextlib
import errno
import os
import resource
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import psutil
import sqlalchemy as sa

from benchmarks.rig.postgres import Postgres
from benchmarks.rig.waiting import wait_until

_DISK_MEGABYTES = 256


@contextmanager
def small_disk(wanted: bool) -> Iterator[Path | None]:
    """A tmpfs of our own, or None where we may not mount one."""
    with tempfile.TemporaryDirectory(prefix="sokuho-disk-") as folder:
        mount = ["mount", "-t", "tmpfs", "-o", f"size={_DISK_MEGABYTES}m", "sokuho-faults", folder]
        if wanted:
            with contextlib.suppress(OSError):
                subprocess.run(mount, capture_output=True)
        if not Path(folder).is_mount():
            yield None
            return
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(disk: Path) -> Iterator[None]:
    filler = disk / "filler"
    try:
        with filler.open("wb", buffering=0) as file:
            for _ in range(_DISK_MEGABYTES + 1):
                file.write(bytes(2**20))
    except OSError as error:
        if error.errno != errno.ENOSPC:
            raise
    try:
        yield
    finally:
        filler.unlink()


@contextmanager
def files_cannot_grow(pids: Sequence[int]) -> Iterator[None]:
    """Every write that these processes make to a file fails."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    processes = [psutil.Process(pid) for pid in pids]
    for process in processes:
        process.rlimit(resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        yield
    finally:
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.rlimit(resource.RLIMIT_FSIZE, usual)


class FailingPostgres(Postgres):
    def create_on(self, disk: Path | None) -> str:
        """A new database with its tables on that disk. The write-ahead log stays where it is."""
        url = self.create()
        if disk:
            owner = self._data_folder().stat()
            os.chown(disk, owner.st_uid, owner.st_gid)
            self.run(f"CREATE TABLESPACE small LOCATION '{disk}'")
            self.run(f"ALTER DATABASE {sa.make_url(url).database} SET TABLESPACE small")
        return url

    @contextmanager
    def stopped(self) -> Iterator[None]:
        self.go_down()
        try:
            yield
        finally:
            self.come_up()

    @contextmanager
    def crashed(self) -> Iterator[None]:
        """An immediate shutdown, so that it must recover from its log."""
        pid_file = self._data_folder() / "postmaster.pid"
        os.kill(int(pid_file.read_text().split()[0]), signal.SIGQUIT)
        wait_until(lambda: not pid_file.exists(), "PostgreSQL has ended")
        try:
            yield
        finally:
            self.come_up()

    @contextmanager
    def read_only(self) -> Iterator[None]:
        self._set_read_only("on")
        try:
            yield
        finally:
            self._set_read_only("off")

    def _set_read_only(self, setting: str) -> None:
        self.run(f"ALTER SYSTEM SET default_transaction_read_only = {setting}")
        self.run("SELECT pg_reload_conf()")

    def _data_folder(self) -> Path:
        return Path(self.run("SHOW data_directory"))
