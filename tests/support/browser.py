"""Real Chromium, from PATH, on the `console` fixture's server."""

import shutil

import pytest

from web.cookies import SESSION

PHONE = {"width": 390, "height": 844}
DESKTOP = {"width": 1440, "height": 900}

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_ARGUMENTS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Pages ask for news every 2 or 3 seconds. They do so by themselves here too, only sooner.
_POLL_SOONER = """{
  const later = window.setTimeout;
  window.setTimeout = (act, ms, ...rest) =>
    later(act, ms >= 2000 && ms <= 3000 ? 500 : ms, ...rest);
}"""


@pytest.fixture(scope="module")
def chromium():
    """For one module only: while Playwright runs, `asyncio.run` cannot be used in this thread."""
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_ARGUMENTS)
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium, console):
    """Call it for a page signed in as a user. A script error or CSP violation fails the test."""
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    contexts, faults = [], []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(user_id, path="/", size=DESKTOP, **options):
        context = chromium.new_context(base_url=console.url, viewport=size, locale="ja", **options)
        context.set_default_timeout(60_000)
        context.add_init_script(_POLL_SOONER)
        contexts.append(context)
        if user_id:
            cookie = {"name": SESSION, "value": console.secret(user_id), "url": console.url}
            context.add_cookies([cookie])
        page = context.new_page()
        page.on("console", note_violation)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
