"""What the drill commands have in common."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from incidents.actors import Actor
    from incidents.store.transaction import Transaction

ScenarioId = Annotated[str, typer.Argument(metavar="SCENARIO")]
DrillId = Annotated[str, typer.Argument(metavar="DRILL")]
AsJson = Annotated[bool, typer.Option("--json")]
As = Annotated[
    str | None, typer.Option("--user", metavar="NAME", help="Act as this user, not the operator.")
]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE")]


@contextmanager
def acting(user: str | None, *, write: bool = False) -> Iterator[tuple["Transaction", "Actor"]]:
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        actor = sokuho.actor(user)
        with sokuho.db.write() if write else sokuho.db.read() as tx:
            yield tx, actor
