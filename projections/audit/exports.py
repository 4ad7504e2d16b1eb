"""The audit as a file. Each one is put on record before it leaves."""

from dataclasses import dataclass

from incidents.accesses import Viewed
from incidents.actors import Actor
from incidents.errors import InvalidInput, TooLarge
from incidents.store.database import Database
from incidents.store.transaction import Transaction
from projections.access_logging import log_access
from projections.audit.accesses import accesses
from projections.audit.figures import audit
from projections.audit.scope import Scope
from projections.audit.tables import access_table, tables
from projections.spreadsheets import Worksheet, to_csv, to_xlsx

ACCESS_TABLE = "accesses"
MAX_ACCESSES = 100_000
MAX_WORKBOOK_INCIDENTS = 20_000


@dataclass(frozen=True)
class Export:
    name: str
    data: bytes


def export_xlsx(db: Database, actor: Actor, scope: Scope) -> Export:
    with db.read() as tx:
        found = audit(tx, actor, scope)
    if len(found.total.incidents) > MAX_WORKBOOK_INCIDENTS:
        raise TooLarge(
            f"Excelに書き出せるのは{MAX_WORKBOOK_INCIDENTS:,}件までです。"
            "期間か区域を絞るか、CSVをお使いください。"
        )
    data = to_xlsx(*tables(found).values())
    log_access(db, actor, Viewed.EXPORT, detail=f"監査 Excel {found.label}")
    return Export(f"即報監査_{'_'.join(scope.days)}.xlsx", data)


def export_csv(db: Database, actor: Actor, scope: Scope, table: str) -> Export:
    with db.read() as tx:
        sheet, label = _table(tx, actor, scope, table), scope.label(tx.directory, actor)
    data = to_csv(sheet.header, sheet.rows)
    log_access(db, actor, Viewed.EXPORT, detail=f"監査 CSV({sheet.name}) {label}")
    return Export(f"即報監査_{sheet.name}_{'_'.join(scope.days)}.csv", data)


def _table(tx: Transaction, actor: Actor, scope: Scope, name: str) -> Worksheet:
    if name == ACCESS_TABLE:
        found = accesses(tx, actor, scope, MAX_ACCESSES + 1)
        if len(found) > MAX_ACCESSES:
            raise TooLarge(f"閲覧記録が多すぎます(上限{MAX_ACCESSES:,}件)。期間を絞ってください。")
        return access_table(found)
    sheets = tables(audit(tx, actor, scope))
    if name not in sheets:
        names = "、".join([*sheets, ACCESS_TABLE])
        raise InvalidInput(f"表「{name[:40]}」はありません。{names} から選んでください。")
    return sheets[name]
