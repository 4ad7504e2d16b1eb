from pathlib import Path
from typing import Annotated

import typer

from incidents.errors import HistoryAltered

app = typer.Typer(add_completion=False)


@app.command()
def backup(
    destination: Annotated[
        Path, typer.Argument(help="A new file, or a folder to put a dated file in.")
    ],
) -> None:
    """Write the whole database to one checked file. Sokuho can keep running."""
    from incidents.times import full_time
    from sokuho.operations.backup import back_up
    from sokuho.operations.opening import existing_database
    from sokuho.settings import load_settings

    with existing_database(load_settings()) as db:
        made = back_up(db, destination)
    print(
        f"{made.path} に保存しました({full_time(made.taken_at)}時点、"
        f"{made.history.events:,}件の記録、{made.path.stat().st_size / 1e6:,.1f}MB)。"
    )
    if made.history.problems:
        raise HistoryAltered("\n".join(["保存した履歴に改変があります。", *made.history.problems]))
