"""`sokuho drill`: preparing, running and reviewing a 図上訓練."""

import typer

from sokuho.drill_commands import preparing, reviewing, running

app = typer.Typer(add_completion=False, no_args_is_help=True)
for stage in (preparing, running, reviewing):
    app.add_typer(stage.app)


@app.callback()
def drill() -> None:
    """Prepare, run and review a 図上訓練."""
