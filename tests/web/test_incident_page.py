import inspect
import io
import re

import pdfplumber
import pytest
import sqlalchemy as sa

from incidents.commands import delivering, desk, drafting, opening, relating
from incidents.disasters import open_disaster
from incidents.discovery import import_modules
from incidents.facts import Facts
from incidents.incident.delivery import Outcome
from incidents.incident.report import Attachment
from incidents.incident.state import Incident
from incidents.store import contents, schema
from incidents.streams import EVENTS
from incidents.terms import DeliveryStatus, Form, IncidentStatus, Mode, ReportKind
from incidents.times import iso
from projections.models.accesses import access_log, auditable_by
from tests.support.console import text_of
from tests.support.world import HOTEL_FIRE, IWATE, MORIOKA, START
from web.incident import wording

QUAKE = {"disaster_type": "earthquake", "intensity": "5弱"}


def pdf_text(response):
    with pdfplumber.open(io.BytesIO(response.content)) as pdf:
        return "".join("".join(page.extract_text() for page in pdf.pages).split())


def say(world, incident, text, photo=b"", **facts):
    actor = world.actor("sato")
    with world.db.write() as tx:
        kept = contents.keep(tx, photo)
        photos = [Attachment(digest=kept, media_type="image/png", size=len(photo))] if photo else []
        message = contents.keep_text(tx, text)
        changes = Facts.of(**facts)
        drafting.state_facts(tx, actor, incident, changes, attachments=photos, message=message)
    return f"/incidents/{incident}/photos/{kept}"


@pytest.fixture
def held(world):
    world.set_policy(IWATE, hold_minutes=20)
    incident = world.report()
    world.attempt(incident, 1, Outcome.DEFERRED)
    world.accept_all(incident)
    return incident


def test_the_page_tells_what_was_said_what_changed_and_why(console, world, held):
    photo = say(world, held, "亡くなった方は4名", b"image", dead=4)
    world.file(held)
    client = console.client("iwate-auditor")
    page = text_of(client.get(f"/incidents/{held}"))
    for words in (
        "久慈広域連合消防本部 sato・API 亡くなった方は4名",
        "死者 3人 → 4人",
        "2-1(1)ア 即報 死者3人以上 根拠: 死者 4人",
        "desk@example.org 一時エラー 3/10 23:50:00 desk@example.org 受理",
    ):
        assert words in page
    assert "受信確認する" not in page
    assert client.get(photo).content == b"image"
    assert "第2報" in pdf_text(client.get(f"/incidents/{held}/reports/2.pdf"))


def test_erased_text_and_photos_are_shown_as_erased(console, world, held):
    photo = say(world, held, "消える原文", b"image", dead=4)
    with world.db.write() as tx:
        tx.execute(schema.contents.update().values(data=None, salt=None))
    client = console.client("iwate-desk")
    page = client.get(f"/incidents/{held}").text
    assert ("原文は消去済み" in page, "写真は消去済み" in page) == (True, True)
    assert client.get(photo).status_code == 404


def test_an_earlier_moment_shows_only_what_was_known_then(console, world, held, clock):
    clock.advance(minutes=5)
    world.state(held, dead=9)
    client, path = console.client("iwate-desk"), f"/incidents/{held}"
    for moment in ("at=2026-03-10T23:54", f"at={iso(START)}", "at=2026-03-10 23:54:59"):
        page = client.get(f"{path}?{moment}").text
        assert ("死者3人" in page, "9人" in page, "受信確認する" in page) == (True, False, False)
    assert "死者9人" in client.get(f"{path}?at=2026-03-10T23:55").text
    assert "まだありません" in client.get(f"{path}?at=2026-03-10T23:49").text
    assert client.get(f"{path}?at=yesterday").status_code == 400


def test_fdma_sees_only_the_reports_routed_to_it(console, world, held, clock):
    fdma, path = console.client("fdma-desk"), f"/incidents/{held}"
    assert fdma.get(path).status_code == 404
    clock.advance(minutes=1)
    world.do("iwate-desk", desk.forward, held)
    world.do("iwate-desk", desk.ask, held, "内々の質問")
    photo = say(world, held, "内々の原文", b"image", place="内々の町")
    world.file(held, ReportKind.FINAL)
    say(world, held, "内々の下書き", dead=8)
    page = fdma.get(path).text
    assert not re.search("内々|第2報|最終報|8人", page)
    assert "第1報を消防庁へ転送しました" in page
    for hidden in (photo, f"{path}/reports/2.pdf", f"{path}/deliveries/3.pdf"):
        assert fdma.get(hidden).status_code == 404
    assert fdma.get(f"{path}/draft.pdf").status_code == 403
    assert fdma.get(f"{path}?at=2026-03-10T23:50").status_code == 404
    assert fdma.post(f"{path}/deliveries/3/call", data={"received_by": "x"}).status_code == 404
    world.do("iwate-desk", desk.forward, held)
    assert set(re.findall("内々の\\w+|8人", fdma.get(path).text)) == {"内々の町"}
    assert fdma.get(photo).status_code == 200


def test_a_prefecture_acknowledges_asks_and_forwards_with_an_addition(console, world, held):
    client, path = console.client("iwate-desk"), f"/incidents/{held}"
    client.post(f"{path}/acknowledge", data={"report": 1, "name": "当直 一郎"})
    client.post(f"{path}/ask", data={"question": "延焼は?"})
    console.client("sato").post(f"{path}/questions/1/answer", data={"answer": "ありません"})
    client.post(f"{path}/forward", data={"report": 1, "addition": "ヘリ待機中"})
    incident = world.incident(held)
    assert incident.delivery(1).receipt.name == "当直 一郎"
    assert [(q.text, q.answer) for q in incident.questions] == [("延焼は?", "ありません")]
    assert "ヘリ待機中" in pdf_text(console.client("fdma-desk").get(f"{path}/deliveries/2.pdf"))


def test_acknowledging_covers_only_the_report_that_was_on_screen(console, world, held):
    world.state(held, dead=4)
    world.file(held)
    console.client("iwate-desk").post(f"/incidents/{held}/acknowledge", data={"report": 1})
    assert [bool(mail.receipt) for mail in world.incident(held).mails()] == [True, False]


def test_a_refused_action_keeps_what_was_typed(console, held):
    question = "長" * 2001
    response = console.client("iwate-desk").post(
        f"/incidents/{held}/ask", data={"question": question}
    )
    assert response.status_code == 413
    assert "質問が長すぎます" in response.text
    assert f">{question}</textarea>" in response.text


def test_fdma_makes_its_requests(console, world):
    incident, client = world.report(QUAKE), console.client("fdma-desk")
    world.accept_all(incident)
    path = f"/incidents/{incident}"
    assert [client.post(f"{path}/request-direct").status_code for _ in range(2)] == [303, 409]
    client.post(f"{path}/request-form", data={"form": "4-2", "note": "被害の内訳を"})
    assert world.incident(incident).form_requested is Form.DAMAGE


def test_a_failed_delivery_is_retried_or_made_by_telephone(console, world):
    incident, client = world.report(), console.client("sato")
    world.attempt(incident, 1, Outcome.REFUSED)
    path = f"/incidents/{incident}"
    assert "岩手県に届いていません。電話で伝えてください。 000-000-0000" in text_of(
        client.get(path)
    )
    client.post(f"{path}/deliveries/1/retry")
    assert world.incident(incident).delivery(1).status is DeliveryStatus.PENDING
    client.post(f"{path}/deliveries/1/call", data={"received_by": "県の当直"})
    assert world.incident(incident).delivery(1).receipt.by_phone


def test_attaching_merging_handing_over_and_counting_under_a_disaster(console, world):
    quake, fire, twin = world.draft(QUAKE), world.report(), world.draft()
    details = {"name": "見本沖地震", "disaster_type": "earthquake", "began_at": START}
    disaster = world.do("iwate-desk", open_disaster, mode=Mode.LIVE, **details).id
    client, path = console.client("iwate-desk"), f"/incidents/{fire}"
    offered = client.get(f"{path}/organise").text
    assert [offered.count(f'value="{one}"') for one in (quake, twin, disaster)] == [2, 1, 1]
    assert client.post(f"{path}/attach", data={"parent": twin}).status_code == 409
    client.post(f"{path}/attach", data={"parent": quake})
    assert world.incident(fire).parent_id == quake
    client.post(f"{path}/detach")
    client.post(f"/incidents/{twin}/merge", data={"typed_id": f" {fire.lower()} "})
    client.post(f"{path}/hand-over", data={"org": MORIOKA, "reason": "応援のため"})
    client.post(f"{path}/disaster", data={"disaster": disaster})
    after = world.incident(fire)
    assert (after.parent_id, after.origin.org) == (None, MORIOKA)
    assert world.incident(twin).status is IncidentStatus.MERGED
    assert f'href="/disasters/{disaster}"' in client.get(path).text


def test_every_kind_of_incident_event_has_its_own_words():
    import_modules("incidents")
    source = inspect.getsource(wording)

    def is_worded(topic, kind):
        named = (f"{base.__name__}(" in source for base in kind.__mro__)
        return f'"{topic}"' in source or any(named)

    of_incidents = {t: kind for t, kind in EVENTS.items() if t.startswith("incident.")}
    assert [topic for topic, kind in of_incidents.items() if not is_worded(topic, kind)] == []


def test_a_long_history_reads_as_sentences(world):
    world.set_policy(IWATE, escalate_to=("iwate-chief",))
    incident, quake = world.draft(HOTEL_FIRE), world.draft(QUAKE)
    world.do("sato", opening.dismiss, incident, "誤報")
    world.do("sato", opening.reopen, incident)
    world.wait(minutes=15)
    world.do("suzuki", opening.take_over, incident)
    world.state(incident, dead=1)
    world.do("sato", drafting.undo, incident)
    world.file(incident)
    world.attempt(incident, 1)
    world.attempt(incident, 2, Outcome.REFUSED)
    world.wait(minutes=10)
    world.do("sato", delivering.record_call, incident, 2, "宿直")
    world.do("sato", relating.attach, incident, quake)
    with world.db.read() as tx:
        state, entries = tx.get(Incident, incident), tx.history(Incident, incident)
        lines = [wording.describe_entry(entry, state, tx.directory).headline for entry in entries]
    assert lines == [
        "事案を開始しました",
        "状況を伝えました",
        "報告せずに終了しました",
        "事案を再開しました",
        "覚知から15分。第1報を促しました",
        "担当を引き継ぎました",
        "状況を伝えました",
        "入力を取り消しました",
        "第1報を報告しました",
        "岩手県あての第1報を送信しました",
        "消防庁あての第1報は受け付けられませんでした",
        "消防庁あての第1報の不達を知らせました",
        "受信確認がないため、iwate-chiefに知らせました",
        "消防庁へ第1報を電話で伝えました",
        f"事案 {quake} に含めて報告することにしました",
    ]


def test_views_are_logged_once_in_ten_minutes_for_the_areas_auditors(console, world, held, clock):
    client, version = console.client("iwate-desk"), world.incident(held).version
    for minutes in (0, 9, 1):
        clock.advance(minutes=minutes)
        client.get(f"/incidents/{held}")
    client.get(f"/incidents/{held}/reports/1.pdf")

    def log_for(user):
        actor = world.actor(user)
        with world.db.read() as tx:
            log = sa.select(access_log).where(auditable_by(tx.directory, actor))
            return sorted((row.what, row.viewer, row.incident) for row in tx.execute(log))

    kinds = ("form", "incident", "incident")
    assert log_for("iwate-auditor") == [(kind, "iwate-desk", held) for kind in kinds]
    assert log_for("miyagi-desk") == log_for("fdma-desk") == log_for("sato") == []
    assert world.incident(held).version == version
