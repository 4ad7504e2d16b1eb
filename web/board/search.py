"""The list of incidents, newest first: the open ones, or those that match a search."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from datetime import timedelta
from typing import Any, Self

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.errors import InvalidInput, TooLarge
from incidents.store.transaction import Transaction
from incidents.terms import Mode, OrgKind
from projections.models.incidents import incident_list, list_for, searchable
from web.board.paging import PAGE_SIZE, Cursor, page_of
from web.forms import narrow, start_of_day

MAX_QUERY_LENGTH = 200
STATES = {"all": "すべて", "active": "対応中・未報告", "ended": "終了"}


@dataclass(frozen=True)
class Search:
    """As typed into the board's form."""

    q: str = ""
    since: str = ""
    until: str = ""
    area: str = ""
    form: str = ""
    clause: str = ""
    state: str = ""

    @classmethod
    def of(cls, parameters: Mapping[str, str]) -> Self:
        return cls(**{f.name: parameters.get(f.name, "").strip() for f in fields(cls)})

    def __bool__(self) -> bool:
        return self != Search()

    @property
    def is_detailed(self) -> bool:
        return self not in (Search(q=self.q), Search(q=self.q, state="all"))

    @property
    def activity(self) -> tuple[bool, ...]:
        """With nothing asked for, the open incidents; a search covers ended ones too."""
        if self.state == "ended":
            return (False,)
        return (True, False) if self and self.state != "active" else (True,)


def find_incidents(
    tx: Transaction, actor: Actor, mode: Mode, search: Search, after: Cursor | None = None
) -> tuple[list[sa.Row[Any]], Cursor | None]:
    """A page, and where the next one starts."""
    found = {row.id: row for q in _queries(tx, actor, mode, search, after) for row in tx.execute(q)}
    rows = sorted(found.values(), key=lambda row: (row.opened_at, row.id), reverse=True)
    page = rows[:PAGE_SIZE]
    return page, Cursor(page[-1].opened_at, page[-1].id) if len(rows) > PAGE_SIZE else None


def _queries(
    tx: Transaction, actor: Actor, mode: Mode, search: Search, after: Cursor | None
) -> Iterator[sa.Select[Any]]:
    """One for each run of an index: an OR across them would make the database sort everything."""
    table, visible = list_for(tx.directory, actor)
    row, org = table.c, tx.directory.org(actor.org)
    own = row.prefecture if org.kind is OrgKind.PREFECTURE else row.org
    areas = [own == org.id, row.former_org == org.id] if table is incident_list else [sa.true()]
    # As a CASE, the policy's condition checks each row without steering the choice of index.
    allowed = sa.case((visible, 1), else_=0) == 1
    shown = [column for column in row if column is not row.search_text]
    matching = sa.select(*shown).where(allowed, row.mode == mode.value, *_conditions(table, search))
    for area in areas:
        for active in search.activity:
            query = matching.where(area, row.active == active)
            yield page_of(query, (row.opened_at, row.id), after, size=PAGE_SIZE + 1)


def _conditions(table: sa.Table, search: Search) -> Iterator[sa.ColumnElement[bool]]:
    row = table.c
    if len(search.q) > MAX_QUERY_LENGTH:
        raise TooLarge(f"検索語が長すぎます(上限{MAX_QUERY_LENGTH}文字)。")
    for word in searchable(search.q).split():
        yield row.search_text.contains(word, autoescape=True)
    since = start_of_day(search.since, "開始日") if search.since else None
    until = start_of_day(search.until, "終了日") if search.until else None
    if since and until and since > until:
        raise InvalidInput("開始日が終了日より後になっています。")
    if since:
        yield row.aware_at >= since
    if until:
        yield row.aware_at < until + timedelta(days=1)
    if search.area:
        yield sa.literal(search.area).in_([row.prefecture, row.org, row.municipality])
    if search.form:
        yield row.form == search.form
    if search.clause:
        yield row.clauses.contains(f" {narrow(search.clause)} ", autoescape=True)
