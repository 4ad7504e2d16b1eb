"""The directory as a spreadsheet: all of it is imported, or none of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from incidents.actors import Actor
from incidents.commands.organisations import (
    BadOrganisations,
    ImportPlan,
    import_organisations,
    plan_import,
)
from incidents.directory.state import Directory, Organisation
from incidents.errors import InvalidInput
from incidents.policy import Action, require
from incidents.store.database import Database
from incidents.terms import OrgKind
from intake import directory_cells as cells
from intake.local_codes import prefecture_of, restored
from intake.spreadsheet import BadRows, Row, Table, read_table

_READERS: dict[str, Callable[[str], object]] = {
    "name": cells.name,
    "parent": cells.value,
    "covers": cells.values,
    "email": cells.addresses,
    "drill_email": cells.addresses,
    "tsunami_areas": cells.tsunami_areas,
    "phone": cells.phone,
    "population": cells.population,
}
_LISTS = {column.key for column in cells.COLUMNS if column.repeats}


@dataclass(frozen=True)
class DirectoryImport:
    plan: ImportPlan
    warnings: tuple[str, ...]


def preview_directory(db: Database, actor: Actor, data: bytes) -> DirectoryImport:
    """What importing this file would do. `BadRows` lists everything that is wrong with it."""
    table = read_table(data, cells.COLUMNS)
    with db.read() as tx:
        return _Reading(tx.directory, table).check(actor)


def import_directory(db: Database, actor: Actor, data: bytes) -> DirectoryImport:
    table = read_table(data, cells.COLUMNS)
    with db.write() as tx:
        reading = _Reading(tx.directory, table)
        checked = reading.check(actor)
        import_organisations(tx, actor, list(reading.orgs.values()))
    return checked


def _joined(rows: list[Row]) -> list[Row]:
    """An organisation whose id is merged over several rows lists a value on each."""
    joined: list[Row] = []
    for row in rows:
        own = {key: cell for key, cell in row.cells.items() if cell and key not in row.merged}
        if joined and "id" in row.merged and own.keys() <= _LISTS and not row.damage:
            more = {key: f"{joined[-1][key]} {cell}" for key, cell in own.items()}
            joined[-1] = replace(joined[-1], cells=joined[-1].cells | more)
        else:
            joined.append(row)
    return joined


def _is_title(row: Row) -> bool:
    """Words by themselves, such as 【沿岸部】 or 令和8年4月現在, rather than half a row."""
    filled = [key for key, cell in row.cells.items() if cell]
    text = cells.value(row[filled[0]])
    if len(filled) > 1 or "@" in text or (text[:1].isdigit() and text.isascii()):
        return False
    return (row.lone or filled[0] not in ("name", "covers")) and (" " in text or not text.isascii())


class _Reading:
    def __init__(self, directory: Directory, table: Table) -> None:
        self.directory = directory
        self.table = table
        self.all_rows = _joined(table.rows)
        self.orgs: dict[str, Organisation] = {}
        self.rows: dict[str, Row] = {}
        self.problems: list[tuple[Row, str]] = []
        self.titles: list[Row] = []
        self.unreadable: set[str] = set()
        for row in self.all_rows:
            self._read(row)
        self._link()

    def check(self, actor: Actor) -> DirectoryImport:
        require(self.directory, actor, Action.ADMINISTER)
        try:
            plan = plan_import(self.directory, actor, list(self.orgs.values()))
        except BadOrganisations as bad:
            for org_id, problem in bad.problems.items():
                org = self.orgs[org_id]
                # One mistyped prefecture is one problem, not one for each of its towns.
                if self.unreadable.isdisjoint(r.lstrip("0") for r in (org.parent, *org.covers)):
                    self.problems.append((self.rows[org_id], problem))
        if self.problems:
            order = {id(row): index for index, row in enumerate(self.all_rows)}
            self.problems.sort(key=lambda found: order[id(found[0])])
            raise BadRows([f"{row.place}: {problem}" for row, problem in self.problems])
        if not self.orgs:
            raise InvalidInput("見出しの下に組織の行がありません。")
        return DirectoryImport(plan, tuple(self._warnings()))

    def _read(self, row: Row) -> None:
        if _is_title(row):
            self.titles.append(row)
            return
        fields: dict[str, Any] = {}
        for key in filter(row.cells.__contains__, () if row.damage else _READERS):
            try:
                fields[key] = _READERS[key](row[key])
            except InvalidInput as problem:
                self.problems.append((row, str(problem)))
        try:
            if row.damage:
                raise InvalidInput(row.damage)
            kind = cells.kind(row["kind"])
            org_id = cells.org_id(row["id"], kind)
        except InvalidInput as problem:
            self.problems.append((row, str(problem)))
            self.unreadable |= {cells.value(row[key]).lstrip("0") for key in ("id", "name")} - {""}
            return
        stored = self.directory.organisations.get(org_id)
        padded = self.directory.organisations.get(org_id.zfill(6))
        if stored is None and padded and padded.kind is kind:
            stored, org_id = padded, padded.id
        base = stored or Organisation(id=org_id, kind=kind, name="")
        org = base.model_copy(update={**fields, "kind": kind})
        first = self.rows.setdefault(org_id, row)
        if self.orgs.setdefault(org_id, org) != org:
            self.problems.append((row, f"id「{org_id}」が{first.place}と重複しています。"))

    def _link(self) -> None:
        """Turn `parent` and `covers` into ids, now that every row is known."""
        everyone = (self.directory.organisations | self.orgs).values()
        prefectures = {o.name: o.id for o in everyone if o.kind is OrgKind.PREFECTURE}
        towns: dict[str, list[str]] = {}
        for town in everyone:
            if town.kind is OrgKind.MUNICIPALITY:
                towns.setdefault(town.name, []).append(town.id)
        for org in list(self.orgs.values()):
            parent = self._parent(org, prefectures)
            covers = []
            for text in org.covers:
                named = [t for t in towns.get(text, []) if parent in ("", prefecture_of(t))]
                covers.append(named[0] if len(named) == 1 else restored(text) or text)
            if not parent:  # Its towns may have been given by name.
                parent = self._parent(org.model_copy(update={"covers": covers}), prefectures)
            update = {"parent": parent, "covers": tuple(dict.fromkeys(covers))}
            self.orgs[org.id] = org.model_copy(update=update)

    def _parent(self, org: Organisation, prefectures: dict[str, str]) -> str:
        parent = prefectures.get(org.parent) or restored(org.parent) or org.parent
        if org.kind is OrgKind.PREFECTURE:
            above = self.orgs.get(parent) or self.directory.organisations.get(parent)
            return "" if parent == org.id or (above and above.kind is OrgKind.FDMA) else parent
        codes = (org.id,) if org.kind is OrgKind.MUNICIPALITY else map(restored, org.covers)
        implied = {prefecture_of(code) for code in codes if code}
        if not parent and len(implied) == 1:
            return implied.pop()
        if implied and parent not in implied and parent in prefectures.values():
            problem = f"parent「{org.parent}」は、市町村の団体コードが示す都道府県と違います。"
            self.problems.append((self.rows[org.id], problem))
        return parent

    def _warnings(self) -> Iterator[str]:
        if self.table.unknown_headings:
            yield f"次の列は読んでいません: {'、'.join(self.table.unknown_headings)}"
        for sheet in self.table.skipped_sheets:
            yield f"シート「{sheet}」は必要な見出しがないため読んでいません。"
        for row in self.titles:
            yield f"{row.place}は表題か注記とみなし、読んでいません。"
        everyone = (self.directory.organisations | self.orgs).values()
        real = {address.casefold() for org in everyone for address in org.email}
        if not any(org.kind is OrgKind.FDMA for org in everyone):
            yield "消防庁(fdma)が名簿にありません。直接即報と転送が届きません。"
        for org in everyone:
            if org.receives and not org.email and org.id in self.orgs:
                yield f"{org.name}にメールアドレスがありません。即報がメールで届きません。"
            for address in org.drill_email:
                if address.casefold() in real:
                    yield (
                        f"{org.name}の訓練用アドレス {address} は本番用にも登録されています。"
                        "訓練のメールはこのアドレスへ送りません。"
                    )
