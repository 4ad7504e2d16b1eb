"""The incidents that a caller may see, newest first, a page at a time."""

from collections.abc import Iterator
from datetime import datetime
from itertools import product
from typing import Any

import sqlalchemy as sa
from pydantic import BaseModel, ConfigDict, Field

from incidents.actors import Actor
from incidents.store.transaction import Transaction
from incidents.terms import Form, IncidentStatus, Mode, OrgKind
from incidents.times import iso, parse_iso
from projections.incident_json import Json
from projections.models.incidents import incident_list, list_for, searchable
from web.board.paging import Cursor, page_of

_AS_STORED = ("id", "mode", "form", "status", "org", "prefecture", "title", "direct")
_TIMES = ("aware_at", "opened_at", "updated_at")


class Filters(BaseModel):
    model_config = ConfigDict(extra="forbid")

    mode: Mode | None = Field(None, description="By default, every mode.")
    status: IncidentStatus | None = None
    active: bool | None = Field(None, description="Drafts and open incidents, or the rest.")
    form: Form | None = None
    area: str = Field("", description="A prefecture, municipality or fire department.")
    clause: str = Field("", description="A clause that is met or suspected.")
    since: str = Field("", description="覚知 at or after this ISO 8601 time; JST if no offset.")
    until: str = Field("", description="覚知 before this time.")
    q: str = Field("", max_length=200, description="Words that all occur in it.")
    limit: int = Field(200, ge=1, le=1000)
    cursor: str = Field("", description="Taken from the `Link` header.")


def list_page(tx: Transaction, actor: Actor, filters: Filters) -> tuple[list[Json], Cursor | None]:
    found = {row.id: row for query in _queries(tx, actor, filters) for row in tx.execute(query)}
    newest = sorted(found.values(), key=lambda row: (row.opened_at, row.id), reverse=True)
    page = newest[: filters.limit]
    following = Cursor(page[-1].opened_at, page[-1].id) if len(newest) > len(page) else None
    return [_listed(row) for row in page], following


def _listed(row: sa.Row[Any]) -> Json:
    return {
        **{name: getattr(row, name) for name in _AS_STORED},
        **{name: iso(getattr(row, name)) for name in _TIMES},
        "report_count": row.reports,
    }


def _queries(tx: Transaction, actor: Actor, filters: Filters) -> Iterator[sa.Select[Any]]:
    """One for each run of an index, as on the board, so that no page needs a sort."""
    table, visible = list_for(tx.directory, actor)
    row, org = table.c, tx.directory.org(actor.org)
    own = row.prefecture if org.kind is OrgKind.PREFECTURE else row.org
    matching = sa.select(*(row[name] for name in (*_AS_STORED, *_TIMES, "reports"))).where(
        sa.case((visible, 1), else_=0) == 1, *_conditions(table, filters)
    )
    after = Cursor.parse(filters.cursor)
    for area, mode, active in product(
        [own == org.id, row.former_org == org.id] if table is incident_list else [sa.true()],
        [filters.mode] if filters.mode else list(Mode),
        (True, False) if filters.active is None else (filters.active,),
    ):
        run = matching.where(area, row.mode == mode.value, row.active == active)
        yield page_of(run, (row.opened_at, row.id), after, size=filters.limit + 1)


def _conditions(table: sa.Table, filters: Filters) -> Iterator[sa.ColumnElement[bool]]:
    row = table.c
    for column, term in ((row.status, filters.status), (row.form, filters.form)):
        if term:
            yield column == term.value
    if filters.area:
        yield sa.literal(filters.area).in_([row.prefecture, row.org, row.municipality])
    if filters.clause:
        yield row.clauses.contains(f" {searchable(filters.clause)} ", autoescape=True)
    if filters.since:
        yield row.aware_at >= _moment(filters.since)
    if filters.until:
        yield row.aware_at < _moment(filters.until)
    yield from (row.search_text.contains(w, autoescape=True) for w in searchable(filters.q).split())


def _moment(text: str) -> datetime:
    """An offset's plus sign arrives as a space unless the caller escaped it."""
    return parse_iso(text.strip().replace(" ", "+") if "T" in text else text)
