import json

import pytest

from incidents.commands import organisations
from incidents.incident.delivery import Outcome
from projections.delivery.claims import claims
from projections.forms import font
from tests.support.dumping import dump
from tests.support.jma_site import JmaSite
from tests.support.serving import free_port
from tests.support.smtp import MailServer
from tests.support.world import ORGANISATIONS


@pytest.fixture
def doctor(cli, monkeypatch):
    """Returns the exit status, and the details that are not "ok" by (check, status)."""

    def run(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"SOKUHO_{name.upper()}", value)
        done, found = cli("doctor", "--json"), {}
        report = json.loads(done.stdout)
        assert report["ok"] == (done.returncode == 0)
        for one in report["checks"]:
            if one["status"] != "ok" and one["check"] != "disk":
                key = one["check"], one["status"]
                found[key] = found.get(key, "") + one["detail"]
        return done.returncode, found

    return run


def test_warnings_alone_pass_and_nothing_is_changed_or_sent(world, doctor):
    world.report()
    before = dump(world.db)
    with MailServer() as server, JmaSite() as jma:
        status, found = doctor(
            smtp_url=server.url, jma_url=jma.url, public_url="https://sokuho.example.org"
        )
    assert status == 0
    assert {check for check, _ in found} == {"addresses", "deliveries", "timers", "jma"}
    assert (dump(world.db), server.to("iwate@example.org")) == (before, [])


def test_every_fault_is_reported_in_one_run_without_a_secret(world, doctor, monkeypatch):
    miyagi = ORGANISATIONS[2].model_copy(update={"email": ()})
    world.do("fdma-admin", organisations.import_organisations, [miyagi])
    refused, aside = world.report(), world.report()
    world.attempt(refused, 1, Outcome.REFUSED)
    with world.db.write() as tx:
        tx.execute(claims.insert().values(incident=aside, delivery=1, worker="", expires_at=tx.now))
    monkeypatch.setattr(font, "printable", lambda text: "〓")
    with JmaSite() as jma:
        status, found = doctor(
            smtp_url=f"smtp://me:hunter2-secret@127.0.0.1:{free_port()}",
            telegram_token="hunter2-secret",
            public_url="sokuho.example.org",
            jma_url=f"{jma.origin}/moved",
        )
    failed = {check for check, verdict in found if verdict == "failure"}
    assert status == 1
    assert failed == {"addresses", "deliveries", "smtp", "messengers", "public_url", "jma", "font"}
    assert "宮城県" in found["addresses", "failure"]
    assert aside in found["deliveries", "failure"]
    assert refused in found["deliveries", "warning"]
    assert "hunter2" not in str(found)


def test_a_missing_or_unreachable_database_is_a_failure_and_is_not_created(
    doctor, monkeypatch, tmp_path
):
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    assert "sokuho migrate" in doctor()[1]["database", "failure"]
    assert not (tmp_path / "var").exists()
    _, found = doctor(database_url=f"postgresql://me:hunter2@127.0.0.1:{free_port()}/sokuho")
    assert "hunter2" not in found["database", "failure"]
