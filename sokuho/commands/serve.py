from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    host: Annotated[str, typer.Option(help="Loopback unless you say otherwise.")] = "127.0.0.1",
) -> None:
    """Run the console, the API, the messengers and the workers together."""
    from sokuho.server import serve_forever
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        serve_forever(sokuho, host, port)
