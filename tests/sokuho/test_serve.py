import json
import re
import signal
import socket
import subprocess

import httpx
import pytest

from projections.delivery.claims import claims
from projections.leases import leases
from tests.support.fixtures import SOKUHO
from tests.support.jma_site import JmaSite
from tests.support.serving import eventually
from tests.support.smtp import HANG, MailServer


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_it_says_where_it_listens_and_finishes_its_send_before_it_stops(world, environment, stop):
    def rows(table):
        with world.db.read() as tx:
            return tx.execute(table.select()).all()

    fire = world.report()
    with MailServer() as mail, JmaSite() as jma:
        mail.at_data["iwate@example.org"] = HANG
        with subprocess.Popen(
            [SOKUHO, "serve", "--port", "0"],
            env={**environment, "SOKUHO_SMTP_URL": mail.url, "SOKUHO_JMA_URL": jma.url},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        ) as server:
            try:
                url = re.match(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
                assert httpx.get(f"{url}healthz?q=private", trust_env=False, timeout=60).is_success
                eventually(lambda: mail.hanging and rows(leases))
                server.send_signal(stop)
                # The lease goes once the workers are told to stop; the send is still under way.
                eventually(lambda: not rows(leases))
                mail.release()
                _, log = server.communicate(timeout=60)
            finally:
                server.kill()
    assert (server.returncode, rows(claims)) == (0, [])
    assert world.incident(fire).delivery(1).complete
    assert [json.loads(line)["message"] for line in log.splitlines()][-1] == "workers stopped"
    assert "private" not in log


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SOKUHO_SMTP_URL", "mail.example.org:25"),
        ("SOKUHO_TELEGRAM_TOKEN", "mistyped"),
        ("SOKUHO_LINEWORKS_BOT_ID", "1"),
        ("SOKUHO_PUBLIC_URL", "sokuho.example.org"),
        ("SOKUHO_JMA_URL", "eqvol.xml"),
        ("SOKUHO_LOG_LEVEL", "loud"),
    ],
)
def test_a_wrong_setting_is_one_error_before_anything_runs(cli, monkeypatch, tmp_path, name, value):
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    monkeypatch.setenv(name, value)
    done = cli("serve", "--port", 0)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, name.removesuffix("_ID") in line) == (1, True)
    assert list(tmp_path.iterdir()) == []


def test_a_taken_port_is_one_error_before_anything_runs(cli, monkeypatch, tmp_path):
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = cli("serve", "--port", taken.getsockname()[1])
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "使用中" in line, list(tmp_path.iterdir())) == (1, True, [])
