"""`sokuho work`: the workers without the web server."""

from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from sokuho.supervisor import Supervisor

app = typer.Typer(add_completion=False)


@app.command()
def work(
    once: Annotated[bool, typer.Option("--once", help="Do what is due now, then exit.")] = False,
) -> None:
    """Deliver reports, fire timers and run the messengers, until interrupted."""
    import asyncio

    from sokuho.logs import start_logging
    from sokuho.mailing import work_until_idle
    from sokuho.operations.sealing import refuse_if_sealed
    from sokuho.supervisor import Supervisor
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        refuse_if_sealed(sokuho.db)
        if once:
            typer.echo(work_until_idle(sokuho))
        else:
            supervisor = Supervisor(sokuho)
            start_logging(sokuho.settings)
            asyncio.run(_until_signalled(supervisor))


async def _until_signalled(supervisor: "Supervisor") -> None:
    import asyncio

    from sokuho.stopping import on_stop_signal

    stop = asyncio.Event()
    on_stop_signal(stop.set)
    async with supervisor.running():
        await stop.wait()
