"""The web server and the workers in one process."""

import asyncio
import logging

import uvicorn

from sokuho.supervisor import Supervisor
from sokuho.web_app import build_web_app
from sokuho.wiring import Sokuho


def serve_forever(sokuho: Sokuho, host: str, port: int) -> None:
    logging.basicConfig(level=logging.WARNING)
    asyncio.run(_serve(sokuho, host, port))


async def _serve(sokuho: Sokuho, host: str, port: int) -> None:
    supervisor = Supervisor(sokuho)
    # The access log is off because paths and queries hold signed links and search words.
    config = uvicorn.Config(build_web_app(sokuho), host=host, port=port, access_log=False)
    async with supervisor.running():
        await uvicorn.Server(config).serve()
