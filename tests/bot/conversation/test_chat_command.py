"""The real `sokuho chat`, with lines piped in."""

import io
import socket
import subprocess
import sys

from incidents.terms import Mode
from sokuho import chatting
from tests.bot.conversation_suite import filed, only_incident
from tests.support.fixtures import SOKUHO
from tests.support.smtp import ANYONE, HANG, MailServer, saved_mails

FIRE = "久慈市川崎町で住宅火災 死者3名"


def test_a_process_for_each_line_files_and_mails_the_form(world, process):
    with MailServer() as server:
        mail = {"SOKUHO_SMTP_URL": server.url, "SOKUHO_MAIL_FROM": "sokuho@example.org"}
        runs = [process("chat", "--user", "sato", input=line, **mail) for line in (FIRE, "送信\n")]
        (received,) = server.to("iwate@example.org")
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 2
    assert "[送信]" in runs[0].stdout
    assert "> " not in runs[0].stdout
    assert "第1報を岩手県へ送信しました" in runs[1].stdout
    assert "久慈市川崎町" in received.pdf_text


def test_a_cp932_script_with_no_mail_server_is_saved_and_says_so(world, environment, settings):
    script = f"{FIRE}\r\n\r\n送信\r\n".encode("cp932")
    command = [SOKUHO, "chat", "--user", "sato", "--drill"]
    run = subprocess.run(command, input=script, capture_output=True, env=environment, timeout=120)
    incident, printed = only_incident(world), run.stdout.decode()
    assert (incident.mode, filed(incident, "dead")) == (Mode.DRILL, [3])
    assert "送信されていません" in printed
    assert len(saved_mails(settings.data)) == 2
    (pdf,) = (settings.data / "pdf").iterdir()
    assert f"PDF: {pdf}" in printed


def test_with_the_mail_server_down_the_chat_ends_by_saying_whom_to_call(world, process):
    with socket.socket() as unanswering:
        unanswering.bind(("127.0.0.1", 0))
        url = f"smtp://127.0.0.1:{unanswering.getsockname()[1]}"
        mail = {"SOKUHO_SMTP_URL": url, "SOKUHO_MAIL_FROM": "sokuho@example.org"}
        run = process("chat", "--user", "sato", input=f"{FIRE}\n送信\n", **mail)
    assert run.returncode == 0
    assert "岩手県(000-000-0000)に電話" in run.stdout
    assert only_incident(world).delivery(1).due_at is not None


def test_a_hanging_mail_server_neither_holds_up_the_chat_nor_loses_a_report(
    world, clock, monkeypatch, capsys
):
    script = f"{FIRE}\n送信\n負傷者1名\n送信\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(script.encode())))
    monkeypatch.setattr(chatting, "_DELIVERY_SECONDS", 0.5)
    with MailServer() as server:
        server.at_rcpt[ANYONE] = HANG
        chatting.chat_in_terminal(server.serving(world.sokuho), "sato", None)
        assert not server.mails
    incident, printed = only_incident(world), capsys.readouterr().out
    assert filed(incident, "injured") == [None, 1]
    assert "岩手県(000-000-0000)に電話" in printed
    assert "送信しました" not in printed
    assert all(delivery.due_at for delivery in incident.deliveries)


def test_an_unknown_user_gets_one_clear_error(world, cli):
    run = cli("chat", "--user", "nobody")
    assert (run.returncode, run.stdout) == (1, "")
    assert "nobody" in run.stderr
