import re

import pytest

from tests.support.browser import PHONE
from tests.support.console import text_of
from tests.support.disasters import DESK, Storm


@pytest.fixture
def storm(world):
    return Storm(world)


def test_a_check_page_that_has_gone_stale_files_nothing(storm, console):
    city = storm.report("city", dead=2, disaster_name="<b>台風</b>10号")
    desk, address = console.client(DESK), f"/disasters/{storm.id}"
    check = desk.get(f"{address}/file")
    assert "<b>台風" not in check.text + desk.get(address).text + desk.get("/disasters").text
    token = re.search(r'name="token" value="(\w+)"', check.text)[1]
    assert desk.get(f"{address}/preview.pdf?form=4-2&token={token}").content.startswith(b"%PDF")
    storm.update("city", city, dead=3)
    assert desk.get(f"{address}/preview.pdf?token={token}").status_code == 409
    again = desk.post(f"{address}/file", data={"token": token}, follow_redirects=True)
    assert "報告していません" in text_of(again)
    assert not storm.proposal().incident.reports


def test_the_desk_places_reconciles_and_writes(storm, console):
    storm.report("city", dead=2, disaster_name="台風10号")
    stray = storm.report("noda", dead=1, disaster_name="秋雨前線")
    desk, address = console.client(DESK), f"/disasters/{storm.id}"
    assert "未分類の報告 1件" in text_of(desk.get("/disasters"))
    for path, data in (
        (f"/disasters/reports/{stray}", {"to": storm.id}),
        (f"{address}/reconcile", {"key": "dead", "value": "２", "reason": "重複"}),
        (f"{address}/name", {"name": "秋の大雨"}),
        (f"{address}/texts", {"key": "measures", "text": "避難所を開設"}),
    ):
        assert desk.post(path, data=data).status_code == 303
    page = text_of(console.client("iwate-auditor").get(address))
    assert "死者を2人に調整 (市町村報告の合計は3人): 重複" in page
    assert "秋の大雨" in page
    assert storm.proposal().filing.facts.text("measures") == "避難所を開設"


def test_fdma_sees_only_what_was_routed_to_it(storm, world, console):
    storm.report("city", injured=77, disaster_name="未転送の名前", flood=True)
    fdma, address = console.client("fdma-desk"), f"/disasters/{storm.id}"
    assert fdma.get(address).status_code == 404
    direct = storm.report("noda", dead=1)
    world.state(direct, user="noda", dead=88)
    seen = text_of(fdma.get(address)) + text_of(fdma.get("/disasters"))
    assert "死者1人" in seen
    assert not any(words in seen for words in ("77", "88", "未転送", "久慈市"))
    assert fdma.get(f"{address}/preview.pdf").status_code == 403
    assert console.client("miyagi-desk").get(address).status_code == 404
    storm.file()
    assert "負傷者77人" in text_of(fdma.get(address))


@pytest.mark.browser
def test_the_totals_follow_the_reports_and_are_filed_from_a_phone(storm, browse):
    storm.report("city", dead=2)
    page = browse(DESK, f"/disasters/{storm.id}", PHONE)
    storm.report("noda", dead=5)
    page.locator(".stat", has_text="7人").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.get_by_role("link", name="確認して消防庁へ報告").click()
    page.get_by_role("button", name="第1報を消防庁へ報告").click()
    page.wait_for_url("**/incidents/*")
    assert storm.proposal().incident.report().filing.facts.number("dead") == 7
