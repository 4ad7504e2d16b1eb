"""The messengers that the settings turn on: their configuration, callbacks and checks."""

import re
from contextlib import aclosing
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from pydantic import SecretStr

from bot.lineworks.config import LineWorksConfig
from bot.mailbox.respond import Respond
from bot.telegram.config import HOOK_PATH, TelegramConfig
from incidents.errors import InvalidInput, SokuhoError
from incidents.times import system_clock
from sokuho.settings import Settings
from sokuho.wiring import Sokuho

if TYPE_CHECKING:
    from fastapi import APIRouter

_LINE_WORKS_NEEDS = (
    "bot_id", "bot_secret", "client_id", "client_secret", "service_account", "private_key_file",
)  # fmt: skip


def telegram_config(settings: Settings) -> TelegramConfig | None:
    token, secret = _plain(settings.telegram_token), _plain(settings.telegram_webhook_secret)
    if not token and not secret:
        return None
    if not re.fullmatch(r"[0-9]+:[!-~]+", token):
        raise InvalidInput(
            "SOKUHO_TELEGRAM_TOKEN にBotFatherが発行したトークン(数字:英数字)を設定してください。"
        )
    api = _web_address(settings.telegram_api, "SOKUHO_TELEGRAM_API")
    if not secret:
        return TelegramConfig(token, api)
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,256}", secret):
        raise InvalidInput(
            "SOKUHO_TELEGRAM_WEBHOOK_SECRET に使えるのは英数字と _ - です(256文字まで)。"
        )
    if not settings.public_url:
        raise InvalidInput("TelegramのWebhookを使うには SOKUHO_PUBLIC_URL も設定してください。")
    public = _web_address(settings.public_url, "SOKUHO_PUBLIC_URL")
    return TelegramConfig(token, api, public + HOOK_PATH, secret)


def lineworks_config(settings: Settings) -> LineWorksConfig | None:
    missing = [n for n in _LINE_WORKS_NEEDS if not _plain(getattr(settings, f"lineworks_{n}"))]
    if len(missing) == len(_LINE_WORKS_NEEDS):
        return None
    if missing:
        names = "、".join(f"SOKUHO_LINEWORKS_{name.upper()}" for name in missing)
        raise InvalidInput(f"LINE WORKSの設定が足りません: {names}")
    return LineWorksConfig(
        bot_id=settings.lineworks_bot_id.strip(),
        bot_secret=_plain(settings.lineworks_bot_secret),
        client_id=settings.lineworks_client_id.strip(),
        client_secret=_plain(settings.lineworks_client_secret),
        service_account=settings.lineworks_service_account.strip(),
        private_key=_private_key(settings),
        api=_web_address(settings.lineworks_api, "SOKUHO_LINEWORKS_API"),
        token_url=_web_address(settings.lineworks_token_url, "SOKUHO_LINEWORKS_TOKEN_URL"),
    )


def responder(settings: Settings) -> Respond:
    from bot.conversation import Conversation

    return Conversation(mail_configured=settings.smtp_url is not None).respond


def hook_routers(sokuho: Sokuho) -> list["APIRouter"]:
    """Their paths are under /hooks/, and they need neither a session nor a CSRF token."""
    from web.hooks.lineworks import lineworks_router
    from web.hooks.telegram import telegram_router

    routers = []
    if (telegram := telegram_config(sokuho.settings)) and telegram.webhook_url:
        routers.append(telegram_router(sokuho.db, telegram))
    if lineworks := lineworks_config(sokuho.settings):
        routers.append(lineworks_router(sokuho.db, lineworks))
    return routers


async def check_messengers(settings: Settings) -> list[tuple[str, bool, str]]:
    """(name, ok, detail) for each messenger with any setting. It sends no message."""
    rows = []
    for name, check in (("Telegram", _check_telegram), ("LINE WORKS", _check_lineworks)):
        try:
            if detail := await check(settings):
                rows.append((name, True, detail))
        except SokuhoError as error:
            rows.append((name, False, str(error)))
    return rows


async def _check_telegram(settings: Settings) -> str:
    from bot.telegram.loading import open_telegram

    if (config := telegram_config(settings)) is None:
        return ""
    async with open_telegram(config) as client:
        me = await client.me()
    return f"@{me.username}({'Webhook' if config.webhook_url else 'ポーリング'})"


async def _check_lineworks(settings: Settings) -> str:
    from bot.lineworks.client import LineWorksClient

    if (config := lineworks_config(settings)) is None:
        return ""
    async with aclosing(LineWorksClient(config, system_clock)) as client:
        await client.tokens.current()
    return "アクセストークンを取得できました"


def _private_key(settings: Settings) -> bytes:
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
    from cryptography.hazmat.primitives.serialization import load_pem_private_key

    path = settings.lineworks_private_key_file
    try:
        pem = path.read_bytes().removeprefix(b"\xef\xbb\xbf") if path else b""
        if isinstance(load_pem_private_key(pem, password=None), RSAPrivateKey):
            return pem
    except (OSError, ValueError, TypeError, UnsupportedAlgorithm):
        pass
    raise InvalidInput(
        f"SOKUHO_LINEWORKS_PRIVATE_KEY_FILE({path})をRSA秘密鍵(PEM)として読めません。"
    )


def _web_address(text: str, name: str) -> str:
    try:
        parts = urlsplit(text.strip())
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return text.strip().rstrip("/")
    except ValueError:
        pass
    raise InvalidInput(f"{name} には https:// か http:// で始まるURLを設定してください。")


def _plain(value: object) -> str:
    return str(value.get_secret_value() if isinstance(value, SecretStr) else value or "").strip()
