from typing import Annotated

import typer

from incidents.errors import HistoryAltered

app = typer.Typer(add_completion=False)


@app.command()
def move_database(
    target: Annotated[
        str,
        typer.Argument(
            metavar="URL", help="An empty PostgreSQL database. Give its password in PGPASSWORD."
        ),
    ],
) -> None:
    """Move everything from SQLite to PostgreSQL. Stop Sokuho first."""
    from sokuho.operations import moving
    from sokuho.settings import load_settings

    moved = moving.move_database(load_settings(), target)
    print(f"{moved.target} へ{moved.rows:,}行を移し、元と一致することを確かめました。")
    print(
        "SOKUHO_DATABASE_URL を移行先にして起動してください。元のファイルは閲覧専用になりました。"
    )
    if moved.history.problems:
        raise HistoryAltered("\n".join(["移した履歴に改変があります。", *moved.history.problems]))
