"""What needs action, as the board lists it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.directory.state import Organisation
from incidents.store.transaction import Transaction
from incidents.terms import Mode, OrgKind
from projections.models.board_tasks import Task, board_tasks
from projections.models.incidents import list_for
from web.board.paging import PAGE_SIZE, Cursor, page_of
from web.filters import duration

COUNTED_UP_TO = 99
SHOWN_OF_EACH = 12

_NEARLY_DUE = timedelta(minutes=5)
# What falls due is listed soonest first. What merely waits is listed newest first, so that a desk
# that has let old reports pile up still sees a new one.
_FALLS_DUE = (Task.FIRST_REPORT, Task.FORWARD)
_TASKS_OF = {
    OrgKind.PREFECTURE: tuple(Task),
    OrgKind.FDMA: (Task.FAILED, Task.ACKNOWLEDGE),
}
_REPORTERS_TASKS = (Task.FAILED, Task.FIRST_REPORT)

Waiting = dict[Task, list[Cursor]]


@dataclass(frozen=True)
class Need:
    task: Task
    timing: str
    tone: str


@dataclass(frozen=True)
class Item:
    row: sa.Row[Any]
    needs: list[Need]


def need(task: Task, at: datetime, now: datetime) -> Need:
    left = at - now
    match task:
        case Task.FIRST_REPORT if left < timedelta(0):
            return Need(task, f"{duration(left)}超過", "danger")
        case Task.FIRST_REPORT:
            return Need(task, f"残り{duration(left)}", "danger" if left <= _NEARLY_DUE else "warn")
        case Task.FORWARD:
            soon = left <= timedelta(0)
            return Need(task, "まもなく自動転送" if soon else f"あと{duration(left)}", "warn")
    waited = "1分未満" if -left < timedelta(minutes=1) else f"{duration(left)}経過"
    return Need(task, waited, "danger" if task is Task.FAILED else "info")


def waiting(tx: Transaction, org: Organisation, mode: Mode) -> Waiting:
    """The first of each kind: one more than is counted, to tell that there are more."""
    tasks = _TASKS_OF.get(org.kind, _REPORTERS_TASKS)
    return {task: _places(tx, org, mode, task, None, COUNTED_UP_TO + 1) for task in tasks}


def has_tasks(tx: Transaction, org: Organisation, mode: Mode) -> bool:
    row = board_tasks.c
    first = sa.select(row.task).where(row.org == org.id, row.mode == mode.value)
    return tx.execute(first.order_by(row.task).limit(1)).first() is not None


def most_urgent(tx: Transaction, actor: Actor, tasks: Waiting) -> list[Item]:
    """Each incident once, with everything that it needs."""
    chosen = [place.incident for places in tasks.values() for place in places[:SHOWN_OF_EACH]]
    return _items(tx, actor, dict.fromkeys(chosen), tasks)


def page_of_task(
    tx: Transaction, actor: Actor, mode: Mode, task: Task, after: Cursor | None
) -> tuple[list[Item], Cursor | None]:
    places = _places(tx, tx.directory.org(actor.org), mode, task, after, PAGE_SIZE + 1)
    page = places[:PAGE_SIZE]
    items = _items(tx, actor, [place.incident for place in page], {task: page})
    return items, page[-1] if len(places) > PAGE_SIZE else None


def _places(
    tx: Transaction, org: Organisation, mode: Mode, task: Task, after: Cursor | None, size: int
) -> list[Cursor]:
    row = board_tasks.c
    key = (row.at, row.incident)
    own = sa.select(*key).where(row.org == org.id, row.mode == mode.value, row.task == task.value)
    query = page_of(own, key, after, size=size, newest_first=task not in _FALLS_DUE)
    return [Cursor(*found) for found in tx.execute(query)]


def _items(tx: Transaction, actor: Actor, ids: Iterable[str], tasks: Waiting) -> list[Item]:
    table, visible = list_for(tx.directory, actor)
    wanted = list(ids)
    shown = [column for column in table.c if column.name != "search_text"]
    checked = sa.select(*shown, visible.label("visible")).where(table.c.id.in_(wanted))
    rows = {row.id: row for row in tx.execute(checked) if row.visible} if wanted else {}
    items = {id_: Item(rows[id_], []) for id_ in wanted if id_ in rows}
    for task, places in tasks.items():
        for place in places:
            if item := items.get(place.incident):
                item.needs.append(need(task, place.at, tx.time_on(item.row.drill_id)))
    return list(items.values())
