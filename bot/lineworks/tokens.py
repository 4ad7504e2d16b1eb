"""Access tokens for the service account, renewed before they run out."""

import asyncio
from datetime import datetime, timedelta

import httpx
import jwt

from bot.lineworks.config import LineWorksConfig
from bot.mailbox.messenger import MessengerError
from incidents.times import Clock

_ASSERTION_SECONDS = 1800
_SHARE_OF_LIFETIME_USED = 0.9


class Tokens:
    def __init__(self, config: LineWorksConfig, http: httpx.AsyncClient, clock: Clock) -> None:
        self._config, self._http, self._clock = config, http, clock
        self._token = ""
        self._renew_at: datetime | None = None
        self._renewing = asyncio.Lock()

    async def current(self, *, refused: str = "") -> str:
        """Name a token that was refused to get another; many callers cause one renewal."""
        async with self._renewing:
            if self._renew_at is None or self._clock() >= self._renew_at or self._token == refused:
                await self._renew()
            return self._token

    async def _renew(self) -> None:
        config, now = self._config, self._clock()
        issued = int(now.timestamp())
        claims = {
            "iss": config.client_id,
            "sub": config.service_account,
            "iat": issued,
            "exp": issued + _ASSERTION_SECONDS,
        }
        form = {
            "grant_type": "urn:ietf:params:oauth:grant-type:jwt-bearer",
            "assertion": await asyncio.to_thread(jwt.encode, claims, config.private_key, "RS256"),
            "client_id": config.client_id,
            "client_secret": config.client_secret,
            "scope": "bot",
        }
        try:
            response = await self._http.post(config.token_url, data=form)
        except httpx.HTTPError as error:
            cause = type(error).__name__
            raise MessengerError(f"LINE WORKSの認証サーバーに接続できません({cause})。") from None
        try:
            granted = response.raise_for_status().json()
            token, seconds = str(granted["access_token"]), float(granted.get("expires_in", 3600))
        except (httpx.HTTPStatusError, ValueError, LookupError, TypeError):
            raise MessengerError(
                f"LINE WORKSのアクセストークンを取得できません(HTTP {response.status_code})。"
                "Client ID・Client Secret・Service Account・秘密鍵を確認してください。"
            ) from None
        self._token = token
        self._renew_at = now + timedelta(seconds=seconds * _SHARE_OF_LIFETIME_USED)
