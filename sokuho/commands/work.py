"""`sokuho work`: the workers without the web server."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from sokuho.wiring import Sokuho

app = typer.Typer(add_completion=False)


@app.command()
def work(
    once: Annotated[bool, typer.Option("--once", help="Do what is due now, then exit.")] = False,
) -> None:
    """Deliver reports, fire timers and run the messengers, until interrupted."""
    import asyncio
    import logging

    from sokuho.mailing import work_until_idle
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        if once:
            typer.echo(work_until_idle(sokuho))
        else:
            logging.basicConfig(level=sokuho.settings.log_level.upper())
            # Its lines hold whole URLs, and a webhook's may hold a token.
            logging.getLogger("httpx").setLevel(logging.WARNING)
            asyncio.run(_until_signalled(sokuho))


async def _until_signalled(sokuho: "Sokuho") -> None:
    import asyncio
    import signal

    from sokuho.supervisor import Supervisor

    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with Supervisor(sokuho).running():
        await stop.wait()
