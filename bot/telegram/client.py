"""Calls to the Bot API through aiogram. No error that leaves here holds the token."""

import contextlib
import json
from typing import Any

import aiohttp
from aiogram import Bot, exceptions, methods, types
from aiogram.client.session.aiohttp import AiohttpSession
from aiogram.client.telegram import TelegramAPIServer
from aiogram.methods.base import Response

from bot.mailbox.files import Pdf
from bot.mailbox.messenger import Limits, MessengerError, Rejected, SlowDown
from bot.mailbox.photos import MAX_PHOTO_BYTES, photo_too_large
from bot.messages import Button, Reply
from bot.telegram.config import TelegramConfig
from bot.telegram.updates import WANTED, Me
from incidents.terms import Channel

_CALL_SECONDS = 15
_ROW_WIDTH = 16
_MOST_IN_A_ROW = 3
_NEVER_AGAIN = (
    exceptions.TelegramBadRequest,
    exceptions.TelegramForbiddenError,
    exceptions.TelegramMigrateToChat,
    exceptions.TelegramEntityTooLarge,
)


class WebhookInTheWay(MessengerError):
    """Telegram refuses polling while a webhook is set."""


class _PlainResults(AiohttpSession):
    """Leaves results as JSON, since aiogram would refuse a whole batch over one odd update."""

    def check_response(self, bot: Bot, method: Any, status_code: int, content: str) -> Any:
        with contextlib.suppress(ValueError, AttributeError):
            answer = json.loads(content)
            if answer.get("ok") is True:
                return Response.model_construct(ok=True, result=answer.get("result"))
        return super().check_response(bot, method, status_code, content)


class TelegramClient:
    channel = Channel.TELEGRAM
    limits = Limits(
        text=4096, text_with_buttons=4096, buttons=100, notices_a_second=20, calls_at_once=64
    )

    def __init__(self, config: TelegramConfig) -> None:
        self._config = config
        session = _PlainResults(api=TelegramAPIServer.from_base(config.api))
        self._bot = Bot(config.token, session=session)

    async def close(self) -> None:
        await self._bot.session.close()

    async def send(self, chat: str, reply: Reply, *, private: bool) -> None:
        await self._call(
            methods.SendMessage(
                chat_id=chat,
                text=reply.text,
                reply_markup=_keyboard(reply.buttons) if reply.buttons else None,
                # A preview would have Telegram fetch any link that a report quotes.
                link_preview_options=types.LinkPreviewOptions(is_disabled=True),
            )
        )

    async def send_pdf(self, chat: str, pdf: Pdf, *, private: bool) -> None:
        document = types.BufferedInputFile(pdf.data, pdf.name)
        await self._call(methods.SendDocument(chat_id=chat, document=document))

    async def download(self, photo: str) -> bytes:
        try:
            found = await self._call(methods.GetFile(file_id=photo))
        except Rejected as error:
            raise (photo_too_large() if "too big" in str(error) else error) from None
        if not isinstance(found, dict) or not found.get("file_path"):
            raise Rejected("Telegram: ファイルの場所が返されませんでした。")
        url = self._bot.session.api.file_url(self._config.token, found["file_path"])
        data = bytearray()
        try:
            async with contextlib.aclosing(self._bot.session.stream_content(url)) as chunks:
                async for chunk in chunks:
                    data += chunk
                    if len(data) > MAX_PHOTO_BYTES:
                        raise photo_too_large()
        except aiohttp.ClientError as error:
            raise MessengerError(f"Telegram: {type(error).__name__}") from None
        return bytes(data)

    async def updates(self, offset: int | None, wait_seconds: int) -> list[Any]:
        """An offset confirms, for good, every update below it."""
        ask = methods.GetUpdates(offset=offset, timeout=wait_seconds, allowed_updates=WANTED)
        found = await self._call(ask, wait_seconds + _CALL_SECONDS)
        return found if isinstance(found, list) else []

    async def answer_press(self, press_id: str) -> None:
        await self._call(methods.AnswerCallbackQuery(callback_query_id=press_id))

    async def me(self) -> Me:
        found = await self._call(methods.GetMe(), seconds=5)
        username = found.get("username") if isinstance(found, dict) else None
        return Me(self._config.bot_id, str(username or ""))

    async def set_webhook(self) -> None:
        url, secret = self._config.webhook_url, self._config.webhook_secret
        await self._call(methods.SetWebhook(url=url, secret_token=secret, allowed_updates=WANTED))

    async def delete_webhook(self) -> None:
        await self._call(methods.DeleteWebhook())

    async def _call(self, method: methods.TelegramMethod[Any], seconds: int = _CALL_SECONDS) -> Any:
        try:
            return await self._bot(method, request_timeout=seconds)
        except exceptions.TelegramRetryAfter as error:
            raise SlowDown(error.retry_after) from None
        except exceptions.TelegramAPIError as error:
            secret = self._config.token.partition(":")[2]
            cause = f"Telegram {method.__api_method__}: {error.message}".replace(secret, "***")
            if isinstance(error, exceptions.TelegramConflictError) and "webhook" in cause.lower():
                raise WebhookInTheWay(cause) from None
            raise (Rejected if isinstance(error, _NEVER_AGAIN) else MessengerError)(cause) from None
        except (exceptions.ClientDecodeError, TypeError, UnicodeError):
            # aiogram raises TypeError on a server error that has no description.
            raise MessengerError(f"Telegram {method.__api_method__}: 応答を読めません。") from None


def _keyboard(buttons: tuple[Button, ...]) -> types.InlineKeyboardMarkup:
    """Buttons in a row share its width equally, and a phone cuts off a label that does not fit."""
    rows: list[list[Button]] = [[]]
    for button in buttons:
        row = [*rows[-1], button]
        widest = max(len(one.label) for one in row)
        if rows[-1] and (len(row) > _MOST_IN_A_ROW or widest * len(row) > _ROW_WIDTH):
            rows.append([button])
        else:
            rows[-1] = row
    return types.InlineKeyboardMarkup(
        inline_keyboard=[
            [types.InlineKeyboardButton(text=b.label, callback_data=b.payload) for b in row]
            for row in rows
        ]
    )
