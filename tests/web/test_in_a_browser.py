"""The console as people use it, in real Chromium."""

import io
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from PIL import Image
from playwright.sync_api import expect

from bot.mailbox import transcript
from incidents.commands import desk, users
from incidents.terms import DeliveryStatus
from projections.delivery.links import KEY_PURPOSE, Link, make_token
from projections.models.incidents import incident_list
from sokuho.mailing import work_until_idle
from tests.support.browser import PHONE
from tests.support.smtp import MailServer
from tests.support.world import HOTEL_FIRE, IWATE
from web.access import tokens

pytestmark = pytest.mark.browser

MARKUP = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>{{7*7}}'


def type_and_send(page, text):
    page.get_by_label("メッセージ").fill(text)
    page.get_by_role("button", name="送る").click()


def said(world):
    with world.db.read() as tx:
        lines = transcript.lines_after(tx, "sato")
    return [line.reply.text for line in lines if line.kind == "said"]


def only_incident(world):
    with world.db.read() as tx:
        incident_id = tx.execute(sa.select(incident_list.c.id)).scalar_one()
    return world.incident(incident_id)


def deliver(sokuho):
    # Playwright already runs an event loop in this thread.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(work_until_idle, sokuho).result()


def test_a_report_goes_from_web_chat_to_the_board_to_fdma_and_into_the_audit(browse, world, clock):
    world.set_policy(IWATE, hold_minutes=20)
    prefecture, officer = browse("iwate-desk"), browse("sato", "/chat", PHONE)
    type_and_send(officer, "23時40分覚知 久慈市の住宅で火災 死者3名")
    expect(prefecture.locator(".task")).to_contain_text("残り20分")
    officer.get_by_role("button", name="送信", exact=True).click()
    expect(officer.get_by_role("link", name="第1報の様式(PDF)")).to_be_visible()
    with MailServer() as mail:
        mailing = mail.serving(world.sokuho)
        deliver(mailing)
        expect(prefecture.locator(".task")).to_contain_text("転送待ち")
        prefecture.locator(".task a").click()
        prefecture.get_by_role("button", name="第1報を受信確認する").click()
        expect(prefecture.get_by_text("第1報を受信確認しました。")).to_be_visible()
        prefecture.get_by_label("都道府県からの補足").fill("県のヘリは待機中")
        prefecture.get_by_role("button", name="第1報を転送する").click()
        expect(prefecture.locator("#reports")).to_contain_text("補足: 県のヘリは待機中")
        deliver(mailing)
        assert "県のヘリは待機中" in mail.to("fdma@example.org")[0].body

    link = Link(only_incident(world).id, 1, "fdma")
    fdma = browse(None, f"/ack/{make_token(world.db.signing_key(KEY_PURPOSE), link, clock())}")
    fdma.get_by_label("受信者の氏名").fill("宿直 次郎")
    fdma.keyboard.press("Enter")
    for page in (prefecture, officer):
        expect(page.get_by_role("main")).to_contain_text("宿直 次郎")
    assert [m.status for m in only_incident(world).mails()] == [DeliveryStatus.ACKNOWLEDGED] * 2

    auditor = browse("iwate-auditor")
    auditor.get_by_role("link", name="監査", exact=True).click()
    with auditor.expect_download() as export:
        auditor.get_by_role("link", name="CSV", exact=True).click()
    assert link.incident in export.value.path().read_text(encoding="utf-8-sig")


def test_messages_typed_offline_survive_a_reload_and_arrive_once_in_order(browse, world):
    page = browse("sato", "/chat", PHONE)
    expect(page.locator("#welcome")).to_be_visible()
    while not page.evaluate("caches.match('/chat').then(Boolean)"):
        page.wait_for_timeout(50)
    page.context.set_offline(True)
    messages = ["久慈市の住宅で火災 死者3名", "負傷者2名", "送信"]
    for text in messages[:2]:
        type_and_send(page, text)
    expect(page.locator(".unsent")).to_have_count(2)
    page.reload()
    type_and_send(page, messages[2])
    expect(page.locator(".unsent .bubble")).to_have_text(messages)
    expect(page.locator("#connection")).to_contain_text("接続が切れています")
    assert said(world) == []

    page.context.set_offline(False)
    expect(page.locator(".unsent")).to_have_count(0)
    expect(page.locator("#connection")).to_be_hidden()
    assert said(world) == messages
    assert [report.filing.facts.number("injured") for report in only_incident(world).reports] == [2]


def test_a_message_whose_answer_was_lost_is_not_handled_twice(browse, world):
    page = browse("sato", "/chat", service_workers="block")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/chat/messages", lose_the_answer, times=1)
    type_and_send(page, "住宅火災 死者3名")
    expect(page.locator("#lines .said")).to_have_count(1)
    expect(page.locator(".unsent")).to_have_count(0)
    assert said(world) == ["住宅火災 死者3名"]


def test_photos_and_location_go_too_and_a_bad_photo_holds_back_what_follows(browse, world):
    place = {
        "geolocation": {"latitude": 40.19, "longitude": 141.77},
        "permissions": ["geolocation"],
    }
    page = browse("sato", "/chat", PHONE, **place)
    type_and_send(page, "久慈市の住宅で火災 死者3名")
    Image.new("1", (3000, 200)).save(photo := io.BytesIO(), "BMP")
    file = {"name": "a.bmp", "mimeType": "image/bmp", "buffer": photo.getvalue()}
    page.set_input_files("#photo", file)
    expect(page.locator("#lines .said")).to_have_count(2)
    page.get_by_role("button", name="現在地").click()
    expect(page.locator("#lines .said")).to_have_count(3)

    page.context.set_offline(True)
    page.set_input_files("#photo", {**file, "buffer": b"not a photo"})
    expect(page.locator(".unsent")).to_have_count(1)
    type_and_send(page, "送信")
    expect(page.locator(".unsent")).to_have_count(2)
    page.context.set_offline(False)
    expect(page.locator("#waiting")).to_contain_text("写真として読めません")
    assert only_incident(world).reports == []
    page.get_by_role("button", name="これを削除して続きを送る").click()
    expect(page.locator(".unsent")).to_have_count(0)
    filing = only_incident(world).report().filing
    assert [photo.media_type for photo in filing.attachments] == ["image/jpeg"]
    assert "40.19" in str(filing.facts)


def test_the_latest_message_stays_in_view_when_the_window_gets_shorter(browse):
    page = browse("sato", "/chat", PHONE)
    type_and_send(page, "ヘルプ")
    expect(page.locator("#lines .line")).to_have_count(2)
    page.set_viewport_size({**PHONE, "height": 400})
    expect(page.locator("#lines .line > :last-child").last).to_be_in_viewport()


def test_the_board_updates_in_place_and_says_when_it_cannot(browse, world):
    first = world.draft()
    page = browse("iwate-desk")
    page.get_by_label("検索語").fill("入力中")
    page.locator(f"#task-{first} a").focus()
    world.draft({**HOTEL_FIRE, "aware_at": "2026-03-10T23:00"})
    expect(page.locator(".task")).to_have_count(2)
    expect(page.locator(f".task:nth-child(2)#task-{first} a")).to_be_focused()
    expect(page.get_by_label("検索語")).to_have_value("入力中")

    page.context.set_offline(True)
    expect(page.locator("#connection")).to_contain_text("接続が切れています")
    page.context.set_offline(False)
    expect(page.locator("#connection")).to_be_hidden()
    world.do("iwate-admin", users.revoke_user, "iwate-desk")
    expect(page.locator("#connection")).to_contain_text("ログインの期限が切れた")


def test_a_new_report_does_not_disturb_a_desk_that_is_typing(browse, world):
    incident = world.report()
    world.accept_all(incident)
    page = browse("iwate-desk", f"/incidents/{incident}")
    page.get_by_text("担当者に質問する").click()
    question = page.locator("[name=question]")
    question.fill("延焼のおそれは")
    world.state(incident, dead=4)
    world.file(incident)
    expect(page.get_by_role("button", name="第2報を転送する")).to_be_visible()
    expect(question).to_be_focused()
    expect(question).to_have_value("延焼のおそれは")


def test_markup_stays_text_and_no_page_is_wider_than_a_phone(browse, world):
    world.do("iwate-admin", users.change_user, "sato", name="<img src=x>")
    officer = browse("sato", "/chat", PHONE)
    type_and_send(officer, f"久慈市の住宅で火災 死者3名 {MARKUP} {'W' * 200}")
    expect(officer.locator("#lines .said")).to_contain_text(MARKUP)
    incident = only_incident(world).id
    world.state(incident, place="<img src=x>")
    world.file(incident)
    world.do("iwate-desk", desk.ask, incident, MARKUP)
    world.do("iwate-desk", desk.forward, incident, addition=MARKUP)
    expect(officer.locator("#lines .told").first).to_contain_text(MARKUP)

    def check(page):
        assert page.locator("img[src=x]").count() == 0, page.url
        assert page.evaluate("[window.ran, document.documentElement.scrollWidth]") == [None, 390]

    check(officer)
    page = browse("iwate-admin", "/account", PHONE)
    here = f"/incidents/{incident}"
    for path in ("/", here, f"{here}/organise", "/admin", "/admin/user?user=sato"):
        page.goto(path)
        expect(page.get_by_role("main")).to_contain_text("<img src=x>")
        check(page)
    for path in page.locator(".masthead a").evaluate_all("links => links.map(a => a.pathname)"):
        page.goto(path)
        check(page)


def test_a_new_user_sets_a_password_and_signs_in_by_keyboard_alone(browse, world):
    page = browse(None, world.do("iwate-admin", tokens.issue_setup_link, "sato"))
    password = "a long enough password"
    for focused, first, heading in (
        ("password", password, "ログイン"),
        ("username", "sato", "事案ボード"),
    ):
        expect(page.locator(f"[name={focused}]")).to_be_focused()
        page.keyboard.type(first)
        page.keyboard.press("Tab")
        page.keyboard.type(password)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text(heading)
