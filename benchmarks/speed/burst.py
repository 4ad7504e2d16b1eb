"""Every municipality files a first report through the API at the same moment."""

import asyncio
import json
import re
import resource
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import asdict
from io import BytesIO
from itertools import cycle
from pathlib import Path
from typing import Any

import pdfplumber

from benchmarks.rig.mail_sink import MailSink, Received
from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import LOOPBACK, Installation, output_of, plain_environment
from benchmarks.rig.waiting import TrialFailed, wait_until
from benchmarks.speed.fires import Fire, fires_in
from benchmarks.speed.settling import wait_until_all_is_sent

_PLACE = re.compile(r"見本\d+市中央\d+丁目\d+番")
_PDFS_READ_BACK = 3
_PATIENCE_SECONDS = 600


def plain_script(folder: Path, nation: Nation) -> dict[str, Any]:
    fires, file = fires_in(nation), folder / "fires.json"
    file.write_text(json.dumps(fires))
    with MailSink() as sink:
        script = ["-m", "benchmarks.speed.plain_script", str(file), str(sink.port)]
        took: dict[str, Any] = json.loads(output_of([sys.executable, *script], plain_environment()))
    check_mail(sink.received, fires)
    return took


def burst(site: Installation, nation: Nation, servers: int = 1) -> dict[str, Any]:
    """Each server is one `sokuho serve`, just started; the callers are shared out among them."""
    with site.open() as sokuho:
        tokens = nation.enrol(sokuho.db)
    fires = fires_in(nation)
    requests = [_request(fire, tokens[fire["municipality"]]) for fire in fires]
    _allow_open_files(len(requests) + 500)
    with MailSink() as sink, ExitStack() as running:
        serving = [running.enter_context(site.server(smtp_url=sink.url)) for _ in range(servers)]
        began = time.monotonic()
        asyncio.run(_post_at_once(requests, [server.port for server in serving]))
        answered = time.monotonic()
        wait_until(
            lambda: len(sink.received) >= 2 * len(fires), "all mail is in", _PATIENCE_SECONDS
        )
        wait_until_all_is_sent(site)
        usage = [asdict(server.usage()) for server in serving]
    check_mail(sink.received, fires)
    at_fdma = [mail.at for mail in sink.received if mail.recipients == nation.fdma.email]
    at_prefectures = [mail.at for mail in sink.received if mail.recipients != nation.fdma.email]
    return {
        "reports": len(fires),
        "all_answered_s": round(answered - began, 3),
        "all_at_prefectures_s": round(max(at_prefectures) - began, 3),
        "all_at_fdma_s": round(max(at_fdma) - began, 3),
        "processes": usage,
    }


def check_mail(received: Sequence[Received], fires: Sequence[Fire]) -> None:
    """Each report reached each of its desks exactly once, with a PDF of its own."""
    arrived: Counter[tuple[str, str]] = Counter()
    places: dict[bytes, str] = {}
    for mail in received:
        text, pdfs = mail.contents()
        place = found[0] if (found := _PLACE.search(text)) else "no place"
        if len(pdfs) != 1 or places.setdefault(pdfs[0], place) != place:
            raise TrialFailed(f"The mail about {place} has no PDF of its own.")
        arrived.update((desk, place) for desk in mail.recipients)
    owed = Counter((desk, fire["facts"]["place"]) for fire in fires for desk in fire["desks"])
    if arrived != owed:
        missing, extra = (owed - arrived).total(), (arrived - owed).total()
        raise TrialFailed(f"{missing} mails are missing, and {extra} were repeated or not owed.")
    for pdf, place in list(places.items())[:: max(len(places) // _PDFS_READ_BACK, 1)]:
        with pdfplumber.open(BytesIO(pdf)) as document:
            if place not in document.pages[0].extract_text():
                raise TrialFailed(f"The PDF about {place} does not name it.")


def _request(fire: Fire, token: str) -> bytes:
    body = json.dumps({"mode": "live", "facts": fire["facts"]}).encode()
    head = (
        f"POST /api/v1/incidents HTTP/1.1\r\nHost: {LOOPBACK}\r\nConnection: close\r\n"
        f"Authorization: Bearer {token}\r\nIdempotency-Key: first-{fire['municipality']}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return head.encode() + body


async def _post_at_once(requests: Sequence[bytes], ports: Sequence[int]) -> None:
    """A connection each. Bare sockets, since an HTTP client would take a core from the server."""

    async def post(request: bytes, port: int) -> bytes:
        reader, writer = await asyncio.open_connection(LOOPBACK, port)
        try:
            writer.write(request)
            return await reader.read()
        finally:
            writer.close()

    async with asyncio.timeout(_PATIENCE_SECONDS):
        answers = await asyncio.gather(*map(post, requests, cycle(ports)))
    if refused := [answer for answer in answers if not answer.startswith(b"HTTP/1.1 201")]:
        raise TrialFailed(f"{len(refused)} reports were refused:\n{refused[0].decode()}")


def _allow_open_files(count: int) -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < count:
        resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))
