import pytest

from tests.support.browser import PHONE
from tests.support.console import text_of
from tests.support.disasters import DESK, answer, only_roll_call, send_roll_call, tally


def test_a_mistake_in_the_form_keeps_what_was_typed(console):
    typed = {"template": "", "title": "確認", "questions": "本部は [設置]", "minutes": "30"}
    refused = console.client(DESK).post("/rollcalls/new", data=typed)
    assert refused.status_code == 400
    assert "本部は [設置]" in text_of(refused)


def test_one_who_is_asked_sees_and_gives_only_their_own_answer(world, console):
    call = send_roll_call(world)
    answer(world, "sato", call, "kuji", 1, detail="<script>窓が破損</script>")
    morioka, address = console.client("morioka"), f"/rollcalls/{call}"
    assert "窓が破損" not in morioka.get(address, follow_redirects=True).text
    for path in ("/answer?org=kuji", "/tally.pdf", "/tally.xlsx"):
        assert morioka.get(address + path).status_code == 403
    assert morioka.post(f"{address}/answer", data={"org": "kuji", "calm": "1"}).status_code == 403
    assert morioka.post(f"{address}/answer", data={"calm": "1"}).status_code == 303
    assert console.client("suzuki").post(f"{address}/answer", data={"calm": "1"}).status_code == 409
    assert [line.cells[0] for line in tally(world, call).lines] == ["あり", "報告なし"]
    desk = console.client(DESK)
    assert "&lt;script&gt;窓が破損" in desk.get(address).text
    assert desk.get(f"{address}/tally.xlsx").content.startswith(b"PK")
    assert desk.get(f"{address}/tally.pdf").content.startswith(b"%PDF")
    for outsider in ("fdma-desk", "miyagi-desk"):
        assert console.client(outsider).get(address).status_code == 404


@pytest.mark.browser
def test_the_desk_asks_watches_and_takes_an_answer_by_telephone(world, browse):
    page = browse(DESK, "/rollcalls/new", PHONE)
    page.get_by_role("button", name="内容を確認").click()
    page.get_by_role("button", name="2団体に配信する").click()
    page.get_by_role("heading", name="団体別の回答").wait_for()
    answer(world, "sato", only_roll_call(world).call.id, "kuji", 0, 1, 0, detail="金属片")
    page.get_by_text("落下物: 金属片").wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.get_by_role("link", name="盛岡市の電話回答を記録").click()
    for calm in page.get_by_label("報告なし").all():
        calm.check()
    page.get_by_label("電話の相手").fill("防災課")
    page.get_by_role("button", name="回答を記録").click()
    page.get_by_text("防災課 電話").wait_for()
    assert only_roll_call(world).silent == []
