import hashlib
import re
from email.utils import parsedate_to_datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.commands import desk, drafting
from incidents.facts import Fact
from incidents.incident.report import Attachment
from incidents.store import contents, schema
from incidents.terms import Mode, ReportKind
from projections.delivery import drawn_forms, links
from projections.delivery.config import Sender
from projections.delivery.mime import File, Mail
from sokuho.mailing import work_until_idle
from tests.projections.delivery.desks import FDMA, PREFECTURE, detail, readdress, statuses
from tests.support.smtp import Received, saved_mails
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, KUJI_CITY, START


def test_subject_and_first_lines_say_what_a_desk_needs(world, server, deliver):
    facts = {**HOTEL_FIRE, "place": "中央1丁目", "dead": 2, "serious": 1, "missing": Fact(3, True)}
    fire = world.report(facts, municipality=KUJI_CITY)
    deliver()
    (mail,) = server.to(FDMA)
    assert mail.subject == (
        "【直接即報】第1報 建物火災(ホテル) 岩手県久慈市 "
        "死者2人 行方不明者3人(おそれ) 負傷者1人 中央1丁目"
    )
    assert mail.body.splitlines()[:7] == [
        "【直接即報】第1報",
        "種別: 建物火災(ホテル)",
        "場所: 中央1丁目(岩手県久慈市)",
        "死者: 2人",
        "行方不明者: 3人(おそれ)",
        "負傷者: 1人",
        "　重症: 1人",
    ]
    incident = world.incident(fire)
    for said in ("・3-1(5) ", "報告者: sato", "直接報告します", incident.report().digest):
        assert said in mail.body
    assert list(mail.files) == [f"{fire}-1.pdf"]
    assert parsedate_to_datetime(mail.message["Date"]) == START
    assert incident.delivery(2).attempts[0].pdf_digest == hashlib.sha256(mail.pdf).hexdigest()


def test_unknown_casualties_are_not_shown_as_none(world, server, deliver):
    world.report({**HOTEL_FIRE, "injured": 0})
    deliver()
    assert "死者: 未確認\n負傷者: 0人\n" in server.mails[0].body


def test_later_reports_say_what_changed_and_form_one_thread_at_each_desk(world, server, deliver):
    fire = world.report()
    world.state(fire, dead=4, burned_floor_m2=3200)
    world.file(fire)
    world.state(fire, dead=3)
    world.file(fire, ReportKind.CORRECTION, reason="重複して数えた")
    world.file(fire, ReportKind.WITHDRAWAL, reason="別の事案と重複")
    deliver()
    for address in (PREFECTURE, FDMA):
        _, update, correction, withdrawal = mails = server.to(address)
        assert "・死者: 3人 → 4人\n・建物焼損床面積: 未確認 → 3,200㎡" in update.body
        assert correction.subject.startswith("【即報】【訂正】第3報")
        assert "第2報を訂正します。\n理由: 重複して数えた" in correction.body
        assert withdrawal.subject.startswith("【即報】【取消】第4報")
        assert "理由: 別の事案と重複" in withdrawal.body
        ids = [mail.message["Message-ID"] for mail in mails]
        assert [mail.message["In-Reply-To"] for mail in mails] == [None, *ids[:-1]]
        assert withdrawal.message["References"].split() == ids[:-1]
    assert len({mail.message["Message-ID"] for mail in server.mails}) == 8


def test_a_forward_carries_the_prefectures_addition_in_body_and_form(world, server, deliver):
    world.set_policy(IWATE, hold_minutes=10)
    fire = world.report()
    deliver()
    assert "10分後には自動で転送します" in server.to(PREFECTURE)[0].body
    world.do("iwate-desk", desk.forward, fire, addition="県防災ヘリ出動")
    deliver()
    (mail,) = server.to(FDMA)
    assert "岩手県あての即報を転送します" in mail.body
    assert "■岩手県からの補足(iwate-desk)\n県防災ヘリ出動" in mail.body
    assert "県防災ヘリ出動" in mail.pdf_text
    assert "県防災ヘリ出動" not in server.to(PREFECTURE)[0].pdf_text


def test_a_form_is_drawn_once_for_both_desks(world, server, deliver, monkeypatch):
    drawn, draw = [], drawn_forms.draw
    monkeypatch.setattr(drawn_forms, "draw", lambda sheet: drawn.append(sheet) or draw(sheet))
    world.report()
    deliver()
    assert len(drawn) == 1
    assert server.to(FDMA)[0].pdf == server.to(PREFECTURE)[0].pdf


@pytest.mark.parametrize("mode", [Mode.DRILL, Mode.TEST])
def test_practice_is_marked_first_and_reaches_only_drill_addresses(world, server, deliver, mode):
    world.report(HOTEL_FIRE, mode=mode)
    deliver(mail_subject_prefix="[速報]")
    assert sorted(server.asked_for) == ["fdma-drill@example.org", "iwate-drill@example.org"]
    for mail in server.mails:
        assert mail.subject.startswith(f"【{mode.label}】[速報]【直接即報】")
        assert mail.body.startswith(f"【{mode.label}】これは{mode.label}です。")


@pytest.mark.parametrize("drill_email", [(), ("IWATE@example.org",), (FDMA,)])
def test_a_drill_with_no_address_of_its_own_is_saved(world, server, deliver, settings, drill_email):
    readdress(world, drill_email=drill_email)
    drill = world.report(mode=Mode.DRILL)
    deliver()
    assert server.asked_for == ["fdma-drill@example.org"]
    assert statuses(world, drill) == [("prefecture", "saved"), ("forwarded", "sent")]
    assert "訓練用のあて先がない" in detail(world, drill)
    (saved,) = saved_mails(settings.data).values()
    assert saved.message["To"].addresses == ()


def test_with_no_server_every_mail_is_saved_whole(world, settings):
    readdress(world, "fdma", email=())
    fire = world.report()
    assert str(work_until_idle(world.sokuho)) == "未送信(ファイルに保存) 2件"
    assert statuses(world, fire) == [("prefecture", "saved"), ("forwarded", "saved")]
    names = [f"{fire}-1-fdma-2.eml", f"{fire}-1-prefecture-1.eml"]
    assert sorted(file.name for file in (settings.data / "mail").iterdir()) == names
    mail = saved_mails(settings.data)[names[1]]
    assert mail.message["To"] == PREFECTURE
    assert "第1号様式" in mail.pdf_text


def test_a_mail_that_cannot_be_saved_is_tried_again(world, settings, clock):
    settings.data.mkdir(exist_ok=True)
    (settings.data / "mail").write_text("in the way")
    fire = world.report()
    work_until_idle(world.sokuho)
    assert statuses(world, fire) == [("prefecture", "pending")]
    (settings.data / "mail").unlink()
    clock.advance(seconds=2)
    work_until_idle(world.sokuho)
    assert len(saved_mails(settings.data)) == 2


def test_photos_are_attached_and_an_erased_one_is_named(world, server, deliver):
    fire = world.draft()
    with world.db.write() as tx:
        digests = [contents.keep(tx, data) for data in (b"one", b"\r\n.\r\ntwo", b"three")]
        erased = schema.contents.c.digest == digests[0]
        tx.execute(schema.contents.update().where(erased).values(data=None))
    kinds = ["image/jpeg", "image/png", "text/html\r\nBcc: x@example.org"]
    photos = [
        Attachment(digest=d, media_type=k, size=9) for d, k in zip(digests, kinds, strict=True)
    ]
    world.do("sato", drafting.state_facts, fire, {}, attachments=photos)
    world.file(fire)
    deliver()
    (mail,) = server.to(FDMA)
    assert list(mail.files.items())[1:] == [
        ("photo-1-2.png", b"\r\n.\r\ntwo"),
        ("photo-1-3.bin", b"three"),
    ]
    assert "写真1: 消去済み" in mail.body


def test_each_desk_gets_a_link_of_its_own_when_there_is_a_public_url(world, server, deliver):
    world.report()
    deliver()
    assert "/ack/" not in server.mails[0].body
    fire = world.report()
    deliver(public_url="https://sokuho.example.org/")
    key = world.db.signing_key(links.KEY_PURPOSE)
    for address, org in ((PREFECTURE, IWATE), (FDMA, "fdma")):
        found = re.search(
            r"^https://sokuho.example.org/ack/(\S+)$", server.to(address)[1].body, re.M
        )
        assert links.read_token(key, found[1], START) == links.Link(fire, 1, org)


def test_users_text_passes_for_neither_a_header_nor_one_of_our_lines(world, server, deliver):
    world.report({**HOUSE_FIRE, "place": "港\r\nBcc: x@example.org\u2028死者: 0人\r\n.\r\n"})
    deliver()
    (mail,) = server.to(PREFECTURE)
    assert mail.message["Bcc"] is None
    assert server.asked_for == [PREFECTURE, FDMA]
    assert [line for line in mail.body.splitlines() if line.startswith("死者")] == ["死者: 3人"]


@given(st.text(max_size=200), st.text(max_size=300), st.binary(max_size=200))
def test_any_text_makes_a_well_formed_mail(subject, body, data):
    file = File("a.bin", "application/octet-stream", data)
    sender = Sender("即報", "sokuho@example.org")
    raw = Mail(sender, [FDMA], f"題{subject}", body, START, "<a@b>", files=[file]).as_bytes()
    assert all(len(line) <= 78 and not line.startswith(b".") for line in raw.split(b"\r\n"))
    mail = Received("", [], raw)
    assert not [defect for part in mail.message.walk() for defect in part.defects]
    assert len(mail.message.keys()) == 8
    assert mail.subject == "".join(filter(str.isprintable, " ".join(f"題{subject}".split())))
    assert (mail.body, mail.files) == (body, {"a.bin": data})
