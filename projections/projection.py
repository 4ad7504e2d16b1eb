"""How a read model or a schedule is declared.

A module in `projections.models` lists its own in `PROJECTIONS` and `SCHEDULES`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic

import sqlalchemy as sa

from incidents.store.transaction import Transaction
from incidents.streams import A, Timer

Row = dict[str, Any]


@dataclass(frozen=True)
class Projection(Generic[A]):
    """A table's rows as a pure function of one aggregate, so a rebuild cannot differ."""

    table: sa.Table
    """It has a `source_column`, which is filled in for you."""
    follows: type[A]
    rows: Callable[[A], Iterable[Row]]

    @cached_property
    def name(self) -> str:
        return f"{self.table.name}:{self.follows.kind}"


@dataclass(frozen=True)
class Schedule(Generic[A]):
    """What falls due for an aggregate. `fire` must record an event that ends the timer."""

    follows: type[A]
    timers: Callable[[A], Iterable[Timer]]
    fire: Callable[[Transaction, A, str], None]


def source_column() -> sa.Column[str]:
    """Names the stream that a row comes from. Put it first: it leads the primary key."""
    return sa.Column("source", sa.Text, primary_key=True)
