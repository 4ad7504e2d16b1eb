import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from sokuho import cli
from tests.support.fixtures import SOKUHO


def test_it_names_its_version():
    assert (
        subprocess.check_output([SOKUHO, "--version"], text=True) == f"sokuho {version('sokuho')}\n"
    )


def test_an_unexpected_error_is_one_line_unless_the_trace_is_asked_for(monkeypatch):
    def broken():
        raise KeyError("死者3名")

    monkeypatch.setattr(cli, "app", broken)
    monkeypatch.setattr(sys, "argv", ["sokuho"])
    with pytest.raises(SystemExit) as ended:
        cli.main()
    (line,) = ended.value.code.splitlines()
    assert all(part in line for part in ("KeyError", "test_cli.py", "SOKUHO_TRACEBACK=1"))
    monkeypatch.setenv("SOKUHO_TRACEBACK", "1")
    with pytest.raises(KeyError):
        cli.main()


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([SOKUHO, "check", "住宅火災"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, b"")


def test_output_that_cannot_be_written_is_one_line():
    with open(os.devnull) as read_only:  # noqa: PTH123
        done = subprocess.run([SOKUHO, "--version"], stdout=read_only, stderr=subprocess.PIPE)
    (line,) = done.stderr.decode().splitlines()
    assert (done.returncode, line.startswith("エラー: ")) == (1, True)
