import json
import re
import signal
import subprocess

import pytest

from tests.support.fixtures import SOKUHO
from tests.support.smtp import HANG, MailServer


def test_a_chat_message_becomes_a_form_at_both_desks(world, process, cli):
    typed = "久慈市のホテルで火災 死者2名 負傷者17名 焼損床面積3,214㎡\n送信\n死者4名\n送信\n"
    with MailServer() as server:
        chat = process("chat", "--user", "sato", input=typed, SOKUHO_SMTP_URL=server.url)
        work = process("work", "--once", SOKUHO_SMTP_URL=server.url)
    assert (chat.returncode, chat.stderr, work.returncode, work.stderr) == (0, "", 0, "")
    (listed,) = json.loads(cli("incidents", "--json").stdout)
    reports = world.incident(listed["id"]).reports
    for address in ("iwate@example.org", "fdma@example.org"):
        for mail, report, dead in zip(server.to(address), reports, (2, 4), strict=True):
            form = "".join(mail.pdf_text.split())
            for figure in ("第1号様式", "3,214", "負傷者17人", report.digest):
                assert figure in form
            assert re.search(r"死者\(性別・年齢\)\D*(\d+)人", form)[1] == str(dead), form
            assert f"死者{dead}人 負傷者17人" in mail.subject


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_the_worker_finishes_its_send_when_told_to_stop(world, environment, stop):
    fire = world.report()
    with MailServer() as server:
        server.at_data["iwate@example.org"] = HANG
        settings = {**environment, "SOKUHO_SMTP_URL": server.url}
        with subprocess.Popen([SOKUHO, "work"], env=settings) as worker:
            try:
                server.wait_until(lambda: server.hanging)
                worker.send_signal(stop)
                server.release()
                assert worker.wait(60) == 0
            finally:
                worker.kill()
    assert world.incident(fire).delivery(1).complete


@pytest.mark.parametrize("options", [(), ("--once",)])
def test_a_bad_server_url_is_one_clear_error(cli, monkeypatch, options):
    monkeypatch.setenv("SOKUHO_SMTP_URL", "127.0.0.1:25")
    done = cli("work", *options)
    assert done.returncode == 1
    assert done.stderr.startswith("エラー: SOKUHO_SMTP_URL")
