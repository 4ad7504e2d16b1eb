from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="Loopback unless you say otherwise.")] = "127.0.0.1",
) -> None:
    """Run the console, the API, the messengers and the workers together."""
    from sokuho.server import serve_from_settings

    serve_from_settings(host, port)
