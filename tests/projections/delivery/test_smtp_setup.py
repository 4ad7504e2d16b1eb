import asyncio
import logging

import pytest
import trustme

from incidents.errors import InvalidInput, Refused
from sokuho.mailing import check_smtp, mail_config, send_test_mail, work_until_idle
from sokuho.settings import Settings
from tests.projections.delivery.desks import attempts, detail, readdress
from tests.support.smtp import MailServer, saved_mails
from tests.support.world import IWATE

AUTHORITY = trustme.CA()
GOOD = AUTHORITY.issue_cert("127.0.0.1")
LOGIN = ("即報@example.org", "p@ss/w:rd#%")


@pytest.fixture
def ca_file(tmp_path):
    AUTHORITY.cert_pem.write_to_path(tmp_path / "ca.pem")
    return tmp_path / "ca.pem"


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
def test_mail_goes_over_tls_after_signing_in(world, ca_file, tls):
    world.report()
    with MailServer(tls=tls, certificate=GOOD, login=LOGIN) as server:
        sokuho = server.serving(world.sokuho, smtp_ca_file=ca_file)
        assert asyncio.run(check_smtp(sokuho.settings))[0]
        assert server.asked_for == []
        work_until_idle(sokuho)
    assert [mail.secure for mail in server.mails] == [True, True]


@pytest.mark.parametrize("tls", ["starttls", "implicit"])
@pytest.mark.parametrize("fault", ["unknown authority", "other host"])
def test_nothing_is_sent_to_a_bad_certificate(world, ca_file, tls, fault):
    stranger = trustme.CA().issue_cert("127.0.0.1")
    certificate = AUTHORITY.issue_cert("mail.example.org") if fault == "other host" else stranger
    fire = world.report()
    with MailServer(tls=tls, certificate=certificate) as server:
        work_until_idle(server.serving(world.sokuho, smtp_ca_file=ca_file))
    assert (server.asked_for, attempts(world, fire)) == ([], [["deferred"]])
    assert "証明書を確認できません" in detail(world, fire)


@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
def test_tls_never_falls_back_to_plain(world, server, deliver, scheme):
    fire = world.report()
    deliver(url=f"{scheme}://127.0.0.1:{server.port}")
    assert (server.asked_for, attempts(world, fire)) == ([], [["deferred"]])
    assert "TLS" in detail(world, fire)


def test_a_wrong_password_is_retried_and_never_shown(world, caplog):
    caplog.set_level(logging.DEBUG, "projections")
    fire = world.report()
    with MailServer(login=LOGIN) as server:
        sokuho = server.serving(world.sokuho, url=f"smtp://who:s3cret@127.0.0.1:{server.port}")
        work_until_idle(sokuho)
        checked = asyncio.run(check_smtp(sokuho.settings))
    assert attempts(world, fire) == [["deferred"]]
    assert (
        checked
        == (False, detail(world, fire))
        == (False, "メールサーバーの認証に失敗しました: 535")
    )
    assert "s3cret" not in caplog.text + repr(mail_config(sokuho.settings))


@pytest.mark.parametrize(
    "url",
    [
        "127.0.0.1:25",
        "http://who:s3cret@127.0.0.1:25",
        "smtp://",
        "smtp://who:s3cret@127.0.0.1:port",
        "smtp://who:s3cret@127.0.0.1:0",
        "smtp://who:12/s3cret@127.0.0.1",
        "smtp://who:s3cret@[::1",
        "smtp://who:s3cret@mail example.org",
    ],
)
def test_a_bad_url_is_named_without_its_password(url):
    with pytest.raises(InvalidInput, match="SOKUHO_SMTP_URL") as raised:
        mail_config(Settings(smtp_url=url))
    assert "s3cret" not in str(raised.value)


def test_other_bad_settings_are_named(tmp_path):
    with pytest.raises(InvalidInput, match="SOKUHO_SMTP_CA_FILE"):
        mail_config(Settings(smtp_url="smtps://127.0.0.1", smtp_ca_file=tmp_path / "none.pem"))
    with pytest.raises(InvalidInput, match="SOKUHO_MAIL_FROM"):
        mail_config(Settings(mail_from="nobody"))
    assert asyncio.run(check_smtp(Settings()))[0] is False


@pytest.mark.parametrize(
    ("settings", "address"),
    [
        ({}, "sokuho@localhost"),
        ({"public_url": "http://127.0.0.1:8000"}, "sokuho@localhost"),
        ({"public_url": "https://bosai.example.org/sokuho"}, "sokuho@bosai.example.org"),
        ({"smtp_url": "smtp://duty%40example.org:x@127.0.0.1"}, "duty@example.org"),
        ({"mail_from": "岩手県 即報 <from@example.org>"}, "from@example.org"),
    ],
)
def test_the_sender_has_a_sensible_default(settings, address):
    assert mail_config(Settings(**settings)).sender.address == address


def test_a_test_mail_goes_only_to_drill_addresses(world, server, settings):
    readdress(world, drill_email=("a@example.org", "b@example.org", "iwate@example.org"))
    server.at_rcpt["b@example.org"] = "550 unknown"
    results = asyncio.run(send_test_mail(server.serving(world.sokuho), IWATE))
    assert [(r.address, r.outcome.value) for r in results] == [
        ("a@example.org", "accepted"),
        ("b@example.org", "refused"),
    ]
    assert server.mails[0].subject.startswith("【テスト】")
    assert asyncio.run(send_test_mail(world.sokuho, IWATE))[0].outcome.value == "saved"
    assert len(saved_mails(settings.data)) == 1
    with pytest.raises(Refused, match="訓練用"):
        asyncio.run(send_test_mail(server.serving(world.sokuho), "kuji"))
