"""Calls to the LINE WORKS bot API."""

import contextlib
from collections.abc import AsyncIterator
from typing import Any
from urllib.parse import quote

import httpx

from bot.lineworks.config import LineWorksConfig
from bot.lineworks.tokens import Tokens
from bot.mailbox.files import Pdf
from bot.mailbox.messenger import Limits, MessengerError, Rejected, SlowDown
from bot.mailbox.photos import MAX_PHOTO_BYTES, photo_too_large
from bot.messages import MAX_LABEL_LENGTH, Reply
from incidents.terms import Channel
from incidents.times import Clock

_CALL_SECONDS = 15
_RATE_WINDOW_SECONDS = 60
_STORAGE_DOMAINS = (".worksmobile.com", ".worksapis.com")
_NEVER_AGAIN = (400, 403, 404, 413)


class LineWorksClient:
    channel = Channel.LINE_WORKS
    # Paid plans allow each operation 240 calls a minute.
    limits = Limits(
        text=2000, text_with_buttons=1000, buttons=10, notices_a_second=2, calls_at_once=4
    )

    def __init__(self, config: LineWorksConfig, clock: Clock) -> None:
        self._api = httpx.URL(config.api)
        self._bot = f"{config.api.rstrip('/')}/bots/{quote(config.bot_id, safe='')}"
        # A proxy from the environment is for the real service, never for a local server.
        self._http = httpx.AsyncClient(timeout=_CALL_SECONDS, trust_env=self._api.scheme == "https")
        self.tokens = Tokens(config, self._http, clock)

    async def aclose(self) -> None:
        await self._http.aclose()

    async def send(self, chat: str, reply: Reply, *, private: bool) -> None:
        content: dict[str, Any] = {"type": "text", "text": reply.text}
        if reply.buttons:
            actions = [
                {"type": "message", "label": b.label[:MAX_LABEL_LENGTH], "postback": b.payload}
                for b in reply.buttons
            ]
            content = {"type": "button_template", "contentText": reply.text, "actions": actions}
        await self._post(self._messages(chat, private), json={"content": content})

    async def send_pdf(self, chat: str, pdf: Pdf, *, private: bool) -> None:
        slot = await self._post(f"{self._bot}/attachments", json={"fileName": pdf.name})
        try:
            upload_url, file_id = slot.json()["uploadUrl"], slot.json()["fileId"]
        except (ValueError, LookupError, TypeError):
            raise MessengerError("LINE WORKS: アップロード先が返されませんでした。") from None
        await self._post(
            self._trusted(upload_url),
            data={"resourceName": pdf.name},
            files={"Filedata": (pdf.name, pdf.data, "application/pdf")},
        )
        content = {"type": "file", "fileId": file_id}
        await self._post(self._messages(chat, private), json={"content": content})

    async def download(self, photo: str) -> bytes:
        url = f"{self._bot}/attachments/{quote(photo, safe='')}"
        # The storage host wants the token too, which following the redirect would drop.
        for _ in range(3):
            async with self._call("GET", url) as response:
                if not response.is_redirect:
                    return await _photo_in(response)
                url = self._trusted(str(response.url.join(response.headers.get("location", ""))))
        raise Rejected("LINE WORKS: 転送が多すぎます。")

    def _messages(self, chat: str, private: bool) -> str:
        return f"{self._bot}/{'users' if private else 'channels'}/{quote(chat, safe='')}/messages"

    def _trusted(self, address: str) -> str:
        """The token goes only to LINE WORKS itself."""
        url, api = httpx.URL(address), self._api
        same_server = (url.scheme, url.host, url.port) == (api.scheme, api.host, api.port)
        if same_server or (url.scheme == "https" and url.host.endswith(_STORAGE_DOMAINS)):
            return address
        raise Rejected(f"LINE WORKS: 想定外の接続先です({url.host})。")

    async def _post(self, url: str, **body: Any) -> httpx.Response:
        async with self._call("POST", url, **body) as response:
            await response.aread()
            return response.raise_for_status()

    @contextlib.asynccontextmanager
    async def _call(self, method: str, url: str, **body: Any) -> AsyncIterator[httpx.Response]:
        token = ""
        try:
            for is_last_try in (False, True):
                token = await self.tokens.current(refused=token)
                headers = {"Authorization": f"Bearer {token}"}
                async with self._http.stream(method, url, headers=headers, **body) as response:
                    if response.status_code != 401 or is_last_try:
                        _raise_for_refusal(response)
                        yield response
                        return
        except httpx.HTTPError as error:
            raise MessengerError(f"LINE WORKS: {type(error).__name__}") from None


def _raise_for_refusal(response: httpx.Response) -> None:
    status = response.status_code
    if status == 429:
        said = response.headers.get("retry-after") or response.headers.get("ratelimit-reset", "")
        seconds = int(said) if said.isdecimal() else 5
        raise SlowDown(min(max(seconds, 1), _RATE_WINDOW_SECONDS))
    if response.is_error:
        raise (Rejected if status in _NEVER_AGAIN else MessengerError)(f"LINE WORKS: HTTP {status}")


async def _photo_in(response: httpx.Response) -> bytes:
    data = bytearray()
    async for chunk in response.aiter_bytes():
        data += chunk
        if len(data) > MAX_PHOTO_BYTES:
            raise photo_too_large()
    return bytes(data)
