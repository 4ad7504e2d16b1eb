import pytest

from bot.mailbox.tables import chat_inbox
from incidents.errors import StorageError
from tests.support.messengers import hooks, rows, until, working
from tests.support.telegram_rig import GROUP, SATO

WEBHOOK = {"telegram_webhook_secret": "hook-secret", "public_url": "https://example.org/"}
SECRET = {"X-Telegram-Bot-Api-Secret-Token": "hook-secret"}


@pytest.fixture
def post(world, api):
    with hooks(world.db, **api.settings, **WEBHOOK) as client:
        yield lambda headers=SECRET, **body: client.post("/hooks/telegram", headers=headers, **body)


def test_the_webhook_is_registered_and_its_repeats_are_handled_once(world, api, echo, post):
    update = api.update(message=api.message(SATO, "火災"))
    other = api.update(message=api.message(SATO, "@other_bot 雑談", chat=GROUP))
    with working(world.db, echo, **api.settings, **WEBHOOK):
        assert [post(json=one).status_code for one in (update, update, other)] == [200] * 3
        until(lambda: api.webhook)
        api.settle()
    assert api.webhook["url"] == "https://example.org/hooks/telegram"
    assert api.webhook["secret_token"] == "hook-secret"
    assert [sent.text for sent in api.sent] == ["sato: 火災"]
    assert "getUpdates" not in api.calls


def test_a_press_is_answered_in_the_response(api, post):
    press = api.press(SATO, "show|1")
    assert post(json=press).json() == {
        "method": "answerCallbackQuery",
        "callback_query_id": press["callback_query"]["id"],
    }


def test_a_wrong_secret_or_body_is_refused_and_nothing_is_stored(world, api, post):
    update = api.update(message=api.message(SATO, "火災"))
    assert post({}, json=update).status_code == 401
    assert post(dict.fromkeys(SECRET, "違う".encode()), json=update).status_code == 401
    assert post(content=b"{").status_code == 400
    assert post(json={**update, "padding": "x" * 256_000}).status_code == 413
    assert [post(json=odd).status_code for odd in ([], 3, {"message": 1})] == [200] * 3
    assert not rows(world.db, chat_inbox)


def test_telegram_is_asked_to_repeat_what_could_not_be_stored(world, api, post, monkeypatch):
    def broken():
        raise StorageError("disk full")

    update = api.update(message=api.message(SATO, "火災"))
    with monkeypatch.context() as patch:
        patch.setattr(world.db, "write", broken)
        assert post(json=update).status_code == 503
    assert post(json=update).status_code == 200
    assert len(rows(world.db, chat_inbox)) == 1
