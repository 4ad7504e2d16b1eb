"""Telegram's webhook. It answers 200 only once the update is stored, or Telegram repeats it."""

import asyncio
import hmac
import json
import logging

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from bot.mailbox.receiving import receive
from bot.telegram.config import HOOK_PATH, TelegramConfig
from bot.telegram.identity import Identity
from bot.telegram.loading import open_telegram
from bot.telegram.updates import Me, press_id
from incidents.errors import StorageError
from incidents.store.database import Database
from incidents.terms import Channel
from web.hooks.bodies import limited_body

log = logging.getLogger(__name__)


def telegram_router(db: Database, config: TelegramConfig) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    async def ask_who_i_am() -> Me:
        async with open_telegram(config) as client:
            return await client.me()

    identity = Identity(config.bot_id, ask_who_i_am)

    @router.post(HOOK_PATH)
    async def telegram_update(request: Request) -> Response:
        given = request.headers.get("x-telegram-bot-api-secret-token", "")
        if not hmac.compare_digest(given.encode(), config.webhook_secret.encode()):
            return Response(status_code=401)
        try:
            update = json.loads(await limited_body(request))
        except (ValueError, RecursionError):
            return Response(status_code=400)
        if letter := await identity.read(update):
            try:
                await asyncio.to_thread(receive, db, Channel.TELEGRAM, [letter])
            except StorageError as error:
                log.warning("a Telegram update could not be stored: %s", error)
                return Response(status_code=503)
        if press := press_id(update):
            # Telegram runs a method that is given as the webhook's response.
            return JSONResponse({"method": "answerCallbackQuery", "callback_query_id": press})
        return Response()

    return router
