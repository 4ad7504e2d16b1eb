"""Posting one webhook."""

import asyncio
import ssl
from collections.abc import Mapping
from typing import Any

import httpx

from incidents.incident.delivery import Outcome
from projections.delivery.progress import Progress
from projections.delivery.webhooks import shown_url

TIMEOUT_SECONDS = 15.0
_WORTH_RETRYING = (408, 409, 425, 429)
_MAY_HAVE_ARRIVED = "送信後に応答が途絶えました。届いている可能性があります。"


class Poster:
    def __init__(self) -> None:
        # The system's store, unlike the library's own, can hold a closed network's authority.
        tls = ssl.create_default_context()
        self._client = httpx.AsyncClient(
            verify=tls,
            timeout=None,
            limits=httpx.Limits(max_connections=None),
            headers={"User-Agent": "Sokuho"},
            follow_redirects=False,
            # Plain HTTP is allowed only to this machine, so it must not go by way of a proxy.
            mounts={"http://": httpx.AsyncHTTPTransport(verify=tls)},
        )

    async def post(
        self, url: str, headers: Mapping[str, str], body: bytes, progress: Progress
    ) -> None:
        address = [shown_url(url)]
        progress.note(address, Outcome.DEFERRED, "Webhookの送信先に接続できません。")

        async def trace(step: str, details: dict[str, Any]) -> None:
            if step.endswith("send_request_body.started") and details["request"].method == b"POST":
                progress.note(address, Outcome.UNKNOWN, _MAY_HAVE_ARRIVED)

        try:
            request = self._client.stream(
                "POST", url, content=body, headers=headers, extensions={"trace": trace}
            )
            # The status is the whole answer: the body is never read.
            async with asyncio.timeout(TIMEOUT_SECONDS), request as response:
                status = response.status_code
                progress.note(address, _outcome(status), f"HTTP {status}")
        except (httpx.InvalidURL, UnicodeError):
            progress.note(address, Outcome.REFUSED, "WebhookのURLが正しくありません。")
        except (httpx.HTTPError, OSError) as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                progress.note(
                    address, Outcome.DEFERRED, "Webhookの送信先の証明書を確認できません。"
                )

    async def close(self) -> None:
        await self._client.aclose()


def _outcome(status: int) -> Outcome:
    if status // 100 == 2:
        return Outcome.ACCEPTED
    return Outcome.DEFERRED if status >= 500 or status in _WORTH_RETRYING else Outcome.REFUSED
