"""One module per command or command group; each exposes a Typer `app`."""
