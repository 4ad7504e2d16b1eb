"""What holds for every request: limits, headers, failures and downloads."""

import re

from tests.support.console import text_of
from web.features import WEB_FOLDER
from web.pages import CSV, download

FORM = {"content-type": "application/x-www-form-urlencoded"}


def test_a_large_body_is_refused_whether_or_not_its_size_is_declared(console):
    declared, streamed = b"a=" + b"x" * 1_100_000, iter([b"a=x&" * 10, *[b"x" * 600_000] * 2])
    for body in (declared, streamed):
        response = console.anonymous().post("/login", content=body, headers=FORM)
        assert (response.status_code, "上限1MB" in response.text) == (413, True)


def test_bad_addresses_get_a_plain_answer(console):
    client = console.client("sato")
    expected = {
        "/nowhere": 404,
        "/static/../site.py": 404,
        "/incidents/%00": 400,
        "/?q=%00": 400,
        "/?mode=real": 400,
        "/?after=99999999999999999999999_x": 400,
        "/?since=2026-02-30": 400,
        "/?since=2026-03-02&until=2026-03-01": 400,
        "/?q=" + "x" * 201: 413,
        "/?q=" + "x" * 9000: 414,
    }
    assert {path: client.get(path).status_code for path in expected} == expected
    assert client.get("/api/nowhere").json() == {"detail": "このアドレスのページはありません。"}


def test_a_broken_database_is_a_503_that_gives_no_details(console, world):
    client = console.client("sato")
    with world.db.write() as tx:
        tx.connection.exec_driver_sql("DROP TABLE board_tasks")
    response = client.get("/")
    assert response.status_code == 503
    assert "board_tasks" not in text_of(response)


def test_pages_are_never_cached_framed_or_allowed_inline_code(console):
    headers = console.client("sato").get("/").headers
    assert headers["cache-control"] == "no-store"
    policy = headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


def test_no_template_holds_inline_code_or_unescaped_text_or_needs_another_host():
    forbidden = (
        r"<style|\sstyle=|\son[a-z]+=\"|<script(?![^>]* src=)|\|\s*safe\b|(?:src|href)=\"http"
    )
    templates = list(WEB_FOLDER.rglob("*.html"))
    assert len(templates) > 20
    assert [t.name for t in templates if re.search(forbidden, t.read_text(encoding="utf-8"))] == []


def test_a_message_is_shown_once_and_only_if_we_left_it(console):
    client = console.client("sato")
    client.post("/logout")
    assert ["ログアウトしました" in client.get("/login").text for _ in range(2)] == [True, False]
    client.cookies.set("sokuho_flash", "b2s6aGVsbG8.00")
    assert "hello" not in client.get("/login").text


def test_a_download_keeps_a_japanese_name_and_nothing_that_breaks_a_header():
    header = download(b"", '監査"\r\n.csv', CSV).headers["content-disposition"]
    assert (
        header == "attachment; filename=\"_____.csv\"; filename*=UTF-8''%E7%9B%A3%E6%9F%BB___.csv"
    )
