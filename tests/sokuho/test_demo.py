import os
import subprocess
import sys
from email import message_from_bytes, policy
from io import BytesIO
from pathlib import Path

import pdfplumber
import pytest

from tests.support.fixtures import SOKUHO

CHECKOUT = Path(__file__).parents[2]


def run(command, folder, **settings):
    return subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, **settings},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The built wheel, unpacked away from the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    python = [sys.executable, "-m"]
    built = run([*python, "hatchling", "build", "-t", "wheel", "-d", folder], CHECKOUT)
    assert built.returncode == 0, built.stderr
    (wheel,) = folder.glob("*.whl")
    offline = ["--no-deps", "--no-index", "--no-compile"]
    done = run([*python, "pip", "install", *offline, "--target", folder / "site", wheel], folder)
    assert done.returncode == 0, done.stderr
    return folder / "site"


def test_the_wheel_holds_every_file_of_every_package(installed):
    def files(root, package):
        found = (path for path in (root / package).rglob("*") if path.is_file())
        return {path.relative_to(root) for path in found if path.suffix != ".pyc"}

    for package in ("sokuho", "web", "bot", "intake", "projections", "incidents", "migrations"):
        assert files(installed, package) == files(CHECKOUT, package)


def test_the_installed_demo_mails_all_five_forms_and_ignores_real_settings(installed, tmp_path):
    real = tmp_path / "real"
    done = run(
        [sys.executable, installed / "bin" / "sokuho", "demo"],
        tmp_path,
        PYTHONPATH=str(installed),
        SOKUHO_DATA=str(real),
        SOKUHO_DATABASE_URL=f"sqlite:///{real}.db",
        SOKUHO_SMTP_URL="not a url",
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert [path.name for path in tmp_path.iterdir()] == ["var"]

    printed = ""
    for path in (tmp_path / "var/demo/mail").glob("2*-prefecture-*.eml"):
        (pdf,) = message_from_bytes(path.read_bytes(), policy=policy.default).iter_attachments()
        with pdfplumber.open(BytesIO(pdf.get_content())) as document:
            printed += "".join(page.extract_text() for page in document.pages)
    for title in ("第1号様式", "第2号様式", "第3号様式", "(その1)", "別紙", "(その2)"):
        assert title in printed


def test_the_demo_never_empties_a_folder_that_is_not_its_own(tmp_path):
    (tmp_path / "sokuho.db").write_text("real")
    done = run([SOKUHO, "demo", "--folder", tmp_path], tmp_path)
    assert (done.returncode, "デモ以外" in done.stderr) == (1, True)
    assert (tmp_path / "sokuho.db").read_text() == "real"
