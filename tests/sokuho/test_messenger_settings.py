import asyncio

import pytest

from incidents.errors import InvalidInput
from incidents.times import system_clock
from sokuho.messengers import check_messengers, lineworks_config, telegram_config
from sokuho.settings import Settings
from tests.support.lineworks import WorksApi
from tests.support.telegram import BotApi


@pytest.fixture
def both(tmp_path):
    with BotApi() as telegram, WorksApi(tmp_path, system_clock) as works:
        yield {**telegram.settings, **works.settings}


def check(**settings):
    return asyncio.run(check_messengers(Settings(**settings)))


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"telegram_token": "no-colon-secret"}, "SOKUHO_TELEGRAM_TOKEN"),
        ({"telegram_token": None, "telegram_webhook_secret": "s"}, "SOKUHO_TELEGRAM_TOKEN"),
        ({"telegram_api": "127.0.0.1:8081"}, "SOKUHO_TELEGRAM_API"),
        ({"telegram_webhook_secret": "s"}, "SOKUHO_PUBLIC_URL"),
        ({"telegram_webhook_secret": "a b"}, "SOKUHO_TELEGRAM_WEBHOOK_SECRET"),
        ({"lineworks_client_id": ""}, "SOKUHO_LINEWORKS_CLIENT_ID"),
        ({"lineworks_bot_secret": " "}, "SOKUHO_LINEWORKS_BOT_SECRET"),
        ({"lineworks_private_key_file": __file__}, "SOKUHO_LINEWORKS_PRIVATE_KEY_FILE"),
        ({"lineworks_private_key_file": "missing.key"}, "SOKUHO_LINEWORKS_PRIVATE_KEY_FILE"),
    ],
)
def test_a_wrong_or_missing_setting_is_named(both, change, named):
    settings = Settings(**{**both, **change})
    with pytest.raises(InvalidInput, match=named) as refused:
        telegram_config(settings)
        lineworks_config(settings)
    assert "no-colon-secret" not in str(refused.value)


def test_the_check_tries_each_configured_messenger(both):
    assert check(**{name: url for name, url in both.items() if url.startswith("http")}) == []
    assert check(**both) == [
        ("Telegram", True, "@example_sokuho_bot(ポーリング)"),
        ("LINE WORKS", True, "アクセストークンを取得できました"),
    ]
    rows = check(**{**both, "telegram_token": "1:mistyped", "lineworks_client_secret": "mistyped"})
    assert [ok for _, ok, _ in rows] == [False, False]
    assert "mistyped" not in str(rows)
