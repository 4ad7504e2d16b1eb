import pytest

from incidents.incident.state import Incident
from projections.drills import control
from tests.projections.forms.sheets import page_texts
from tests.support.browser import PHONE
from tests.support.console import text_of
from tests.support.drills import CONTROLLER, Run, heard, table
from tests.support.world import HOUSE_FIRE, IWATE, MORIOKA

SECRETS = ("先の話", "777", "888")
ROWS = ("9:00,盛岡市、岩手県,<b>今の話</b>,,1,,死者777", "9:30,盛岡市,先の話")
TRUTH = "市町村,死傷者,9:00\n盛岡市,死者,888".encode()


def pages(run):
    scenario, drill = f"/drills/scenarios/{run.scenario_id}", f"/drills/{run.id}"
    return [
        *(scenario + tail for tail in ("", "/cards.pdf", "/scenario.xlsx")),
        *(drill + tail for tail in ("/review", "/review.pdf", "/evaluation")),
        f"/drills/compare?first={run.id}&second={run.id}",
    ]


def test_a_player_sees_what_was_given_and_nothing_else(world, console):
    run = Run(world, *ROWS, truth=TRUTH)
    for path in pages(run):
        assert console.client(CONTROLLER).get(path).status_code == 200
        for user in ("morioka", "iwate-desk", "miyagi-desk"):
            assert console.client(user).get(path).status_code in (403, 404)
    for user in ("morioka", "iwate-desk"):
        paths = ("/", "/drills", f"/drills/{run.id}", f"/replay/{run.id}")
        text = " ".join(text_of(console.client(user).get(path)) for path in paths)
        text = text.replace(run.id, "")
        assert "<b>今の話</b>" in text and not [secret for secret in SECRETS if secret in text]
    run.control(control.end)
    review = text_of(console.client("morioka").get(f"/drills/{run.id}/review"))
    assert "死者777人" in review and "先の話" not in review


def test_an_upload_says_what_is_wrong_or_doubtful(console):
    client = console.client(CONTROLLER)

    def upload(*rows):
        return client.post("/drills/scenarios", files={"injects": ("a.csv", table(*rows))})

    refused = upload("9:00,,a", "9:99,,b")
    assert refused.status_code == 400 and "3行目" in text_of(refused)
    assert "シナリオはまだありません" in text_of(client.get("/drills"))
    assert "3行目: 時刻も条件もない" in text_of(upload("9:00,,a", ",,b"))


def test_a_past_incident_becomes_a_scenario(world, console):
    form = {"incident": world.report()}
    client = console.client(CONTROLLER)
    page = client.post("/drills/scenarios/from-incident", data=form, follow_redirects=True)
    assert "第1号様式 都道府県経由 死者3人" in text_of(page)


def test_replay_serves_only_forms_that_the_viewer_may_see_and_changes_nothing(world, console):
    fire = world.report()
    before = world.incident(fire).version
    path = f"/replay/{fire}/form.pdf?step=2"
    assert "第1号様式" in page_texts(console.client("iwate-desk").get(path).content)[0]
    for user in ("miyagi-desk", "fdma-desk"):
        assert console.client(user).get(path).status_code == 404
    assert console.client("sato").get(f"/replay/{fire}/form.pdf?step=1").status_code == 404
    with world.db.read() as tx:
        assert tx.get(Incident, fire).version == before


@pytest.mark.browser
def test_a_controller_runs_a_drill_from_upload_to_improvement_plan(world, browse):
    from playwright.sync_api import expect

    page = browse(CONTROLLER, "/drills", PHONE)
    page.on("dialog", lambda dialog: dialog.accept())

    def press(name):
        with page.expect_navigation():
            page.get_by_role("button", name=name, exact=True).first.click()

    data = table("9:00,A市,甲,,1,,死者3", ",久慈市,乙,要請があった場合")
    page.set_input_files(
        "[name=injects]", {"name": "秋.csv", "mimeType": "text/csv", "buffer": data}
    )
    press("取り込む")
    page.locator("[name=org]").first.select_option(MORIOKA)
    press("参加者の確認へ")
    page.get_by_label("suzuki").uncheck()
    press("訓練を開始する")
    press("一時停止")
    page.fill("[name=speed]", "2")
    press("倍速にする")
    press("再開")
    press("今すぐ付与")
    page.fill("[name=text]", "丙")
    press("付与する")
    assert "乙" in heard(world, "sato") and "丙" in heard(world, "morioka")
    assert not heard(world, "suzuki")
    world.wait(minutes=16)
    press("訓練を終了")
    expect(page.locator(".outcomes")).to_contain_text("未報告")
    page.get_by_role("link", name="記入する").click()
    page.locator("[name=grade]").nth(2).select_option(label="未実施")
    page.locator("[name=finding]").nth(2).fill("報告なし")
    press("保存する")
    page.get_by_role("link", name="振り返り").click()
    for name, value in (("text", "手順を貼る"), ("owner", "総務課"), ("due", "2026-06-30")):
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="登録する").click()

    expect(page.locator("#improvements")).to_contain_text("2026年6月30日")
    expect(page.locator(".marks tbody tr").nth(2)).to_contain_text("未実施報告なし")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.browser
def test_replay_steps_scrubs_and_plays(world, browse):
    from playwright.sync_api import expect

    fire = world.report(HOUSE_FIRE)
    world.db.clock.advance(minutes=10)
    world.accept_all(fire)
    page = browse("iwate-desk", f"/replay/{fire}")
    prefecture, fdma = (page.locator(f'[data-lane="{org}"] article') for org in (IWATE, "fdma"))

    page.keyboard.press("ArrowRight")
    expect(page.locator("#now")).to_contain_text("第1報を送信")
    expect(prefecture).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(prefecture).to_be_visible()
    expect(fdma).to_be_hidden()
    page.locator(".lane").last.click()
    expect(page.locator("#time")).to_have_text("23:50")
    page.select_option("#pace", label="速く")
    page.get_by_role("button", name="再生", exact=True).click()
    expect(fdma).to_be_visible()
    page.locator("#scrub").fill("0")
    expect(page.locator("#count")).to_have_text("1/5")
