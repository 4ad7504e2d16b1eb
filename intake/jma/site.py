"""Fetching from the one configured host, and from no other."""

import asyncio
from dataclasses import dataclass

import httpx

from incidents.errors import InvalidInput, SokuhoError, TooLarge

_TIMEOUT_SECONDS = 10
_DOWNLOAD_SECONDS = 45
_MOST_REDIRECTS = 3
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class FetchFailed(SokuhoError):
    """It may work another time."""


@dataclass(frozen=True)
class Fetched:
    data: bytes | None
    """None when it has not changed."""
    etag: str = ""
    last_modified: str = ""


def checked_base(url: str) -> httpx.URL:
    try:
        base = httpx.URL(url.strip().rstrip("/") + "/")
    except httpx.InvalidURL:
        base = httpx.URL()
    if base.scheme not in ("http", "https") or not base.host or base.path.endswith(".xml/"):
        raise InvalidInput("SOKUHO_JMA_URL には、eqvol.xml があるフォルダのURLを指定してください。")
    return base


class Site:
    def __init__(self, base: httpx.URL) -> None:
        self._base = base
        # An office's proxy settings apply, except to a mirror on this machine.
        self._client = httpx.AsyncClient(
            timeout=_TIMEOUT_SECONDS, trust_env=base.host not in _LOOPBACK
        )

    async def close(self) -> None:
        await self._client.aclose()

    async def fetch(self, link: str, limit: int, etag: str = "", since: str = "") -> Fetched:
        conditions = {"If-None-Match": etag, "If-Modified-Since": since}
        headers = {name: value for name, value in conditions.items() if value and value.isascii()}
        url = self._within(self._base, link)
        try:
            async with asyncio.timeout(_DOWNLOAD_SECONDS):
                for _ in range(_MOST_REDIRECTS + 1):
                    async with self._client.stream("GET", url, headers=headers) as response:
                        if response.status_code == httpx.codes.NOT_MODIFIED and headers:
                            return Fetched(None)
                        if not response.has_redirect_location:
                            return await _body(response, limit)
                        url = self._within(url, response.headers["location"])
        except (httpx.HTTPError, httpx.InvalidURL, TimeoutError) as error:
            raise FetchFailed(f"接続できません({type(error).__name__})。") from None
        raise FetchFailed("転送が多すぎます。")

    def _within(self, page: httpx.URL, link: str) -> httpx.URL:
        base = self._base
        try:
            url = page.join(link)
        except (httpx.InvalidURL, ValueError):
            raise InvalidInput("リンクがURLとして正しくありません。") from None
        if url.scheme not in ("http", "https") or (url.host, url.port) != (base.host, base.port):
            raise InvalidInput("設定と異なるホストへのリンクや転送はたどりません。")
        # JMA has listed http links in feeds that it serves over https.
        return url.copy_with(scheme=base.scheme, userinfo=base.userinfo)


async def _body(response: httpx.Response, limit: int) -> Fetched:
    if response.status_code != httpx.codes.OK:
        raise FetchFailed(f"HTTP {response.status_code} が返りました。")
    data = bytearray()
    async for chunk in response.aiter_bytes():
        data += chunk
        if len(data) > limit:
            raise TooLarge(f"応答が大きすぎます(上限は{limit >> 20}MB)。")
    headers = response.headers
    return Fetched(bytes(data), headers.get("etag", ""), headers.get("last-modified", ""))
