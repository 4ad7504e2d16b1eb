import io
import re
from datetime import timedelta

import openpyxl
import pytest

from incidents.commands import opening
from incidents.terms import ReportKind
from projections.evidence.checking import check_bundle
from tests.support.browser import PHONE
from tests.support.console import text_of
from tests.support.world import HOUSE_FIRE, MIYAGI, START

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def late(world):
    incident = world.report(
        {**HOUSE_FIRE, "aware_at": START - timedelta(minutes=41), "place": MARKUP}
    )
    world.file(incident, ReportKind.CORRECTION, reason=MARKUP)
    world.do("sato", opening.dismiss, world.draft(), MARKUP)
    return incident


def test_the_page_names_the_late_and_the_unfiled_and_keeps_markup_as_text(console, late):
    page = console.client("iwate-auditor").get("/audit")
    text = text_of(page)
    for expected in (
        late,
        "41分",
        f"報告せず終了: {MARKUP}",
        "30〜45分 1件。",
        "2026-02-09〜2026-03-10",
    ):
        assert expected in text
    assert MARKUP not in page.text


def test_the_period_and_area_are_as_typed_or_refused_with_a_reason(console, late):
    client = console.client("iwate-auditor")
    assert (
        late in client.get("/audit", params={"since": "２０２６年３月１０日", "area": "30007"}).text
    )
    assert "本番の事案はありません" in client.get("/audit?until=2026-03-09").text
    for query, status in (("since=x", 400), ("since=2026-04-01", 400), (f"area={MIYAGI}", 403)):
        for path in ("/audit", "/audit/export.xlsx", "/audit/export.csv", "/audit/evidence.zip"):
            assert client.get(f"{path}?{query}").status_code == status


def test_every_download_on_the_page_opens_and_is_put_on_record(console, late, tmp_path):
    client = console.client("iwate-auditor")
    links = re.findall(r'href="(/audit/e[^"]+)"', client.get("/audit").text)
    workbook, table, evidence, *rest = (client.get(a.replace("&amp;", "&")) for a in links)
    assert openpyxl.load_workbook(io.BytesIO(workbook.content))["30分超過"]["A5"].value == late
    assert late in table.text
    assert [answer.status_code for answer in rest] == [200] * 4
    (tmp_path / "b.zip").write_bytes(evidence.content)
    checked = check_bundle(tmp_path / "b.zip")
    assert (checked.problems, len(checked.manifest.incidents)) == ([], 2)
    log = text_of(client.get("/audit/log"))
    assert (log.count("監査 CSV"), "監査の閲覧" in log, checked.digest in log) == (5, True, True)
    assert checked.digest not in console.client("miyagi-desk").get("/audit/log").text


def test_the_log_is_paged_and_filtered(console, late, monkeypatch):
    monkeypatch.setattr("web.audit.pages.PAGE_SIZE", 2)
    for user in ("sato", "suzuki", "iwate-desk"):
        console.api(user).get(f"/api/v1/incidents/{late}")
    client = console.client("iwate-auditor")
    first = client.get("/audit/log", params={"incident": late.lower()})
    second = client.get(
        re.search(r'rel="next" href="([^"]+)"', first.text)[1].replace("&amp;", "&")
    )
    both = text_of(first) + text_of(second)
    assert [both.count(user) for user in ("sato", "suzuki", "iwate-desk")] == [1, 1, 1]
    assert text_of(client.get("/audit/log?viewer=sato")).count("事案の閲覧") == 1


def test_a_pasted_digest_is_checked(console, world, late):
    client, digest = console.client("iwate-desk"), world.incident(late).report(2).digest
    for pasted, status, said in (
        (f"{digest[:30]}\r\n{digest[30:]}", 200, f"事案 {late} の第2報(訂正)"),
        (digest[::-1], 409, "一致しません。"),
        (digest[:-1], 400, "欠けや余分"),
    ):
        answer = client.post("/audit/digest", data={"digest": pasted})
        assert (answer.status_code, said in text_of(answer)) == (status, True)


@pytest.mark.browser
def test_the_page_fits_a_phone_and_its_chart_has_a_name(browse, late):
    page = browse("iwate-auditor", "/audit", PHONE)
    assert page.get_by_role("img", name="覚知から第1報までの分布").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
