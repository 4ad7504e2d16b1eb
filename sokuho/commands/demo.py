import socket
import sys
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def demo(
    folder: Annotated[Path, typer.Option(help="Emptied on each run.")] = Path("var/demo"),
    port: Annotated[int, typer.Option(min=1, max=65535, help="Another is used if taken.")] = 8000,
) -> None:
    """Play fictional incidents and a drill through the bot; on a terminal, then run the console."""
    from sokuho.demo.show import play_demo, serve_demo

    play_demo(folder)
    if sys.stdin.isatty() and sys.stdout.isatty():
        serve_demo(folder, _free_port(port))
    else:
        print("On a terminal, the demo goes on to run the console and says how to sign in.")


def _free_port(wanted: int) -> int:
    with socket.socket() as probe:
        try:
            probe.bind(("127.0.0.1", wanted))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        port: int = probe.getsockname()[1]
        return port
