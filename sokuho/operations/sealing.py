"""Sealing an SQLite file that must not be run: a backup, or a database that has moved.

It can still be read. Run, it would send what the real database sends too, and take reports that
nobody would ever deliver.
"""

from datetime import datetime

import sqlalchemy as sa

from incidents.errors import Refused
from incidents.store.database import Database
from incidents.store.schema import Moment
from incidents.terms import Term

# Outside the declared tables: a database in use never has it.
seal_table = sa.Table(
    "seal",
    sa.MetaData(),
    sa.Column("why", sa.Text, nullable=False),
    sa.Column("at", Moment, nullable=False),
)
_GUARDED = ("stored_events", "contents", "delivery_claims", "leases")


class Seal(Term):
    BACKUP = (
        "backup",
        "このファイルはバックアップです。使うには sokuho restore で復元してください。",
    )
    MOVED = "moved", "このファイルは移行済みです。SOKUHO_DATABASE_URL を移行先にしてください。"


def seal(connection: sa.Connection, why: Seal, at: datetime) -> None:
    seal_table.create(connection)
    connection.execute(seal_table.insert().values(why=why.value, at=at))
    for table in _GUARDED:
        connection.exec_driver_sql(
            f"CREATE TRIGGER seal_{table} BEFORE INSERT ON {table}"
            f" BEGIN SELECT RAISE(ABORT, '{why.label}'); END"
        )


def unseal(connection: sa.Connection) -> datetime | None:
    """Returns when it was sealed, if it was."""
    if not seal_of(connection):
        return None
    at: datetime = connection.execute(sa.select(seal_table.c.at)).scalar_one()
    for table in _GUARDED:
        connection.exec_driver_sql(f"DROP TRIGGER seal_{table}")
    seal_table.drop(connection)
    return at


def seal_of(connection: sa.Connection) -> Seal | None:
    if not sa.inspect(connection).has_table(seal_table.name):
        return None
    return Seal(connection.execute(sa.select(seal_table.c.why)).scalar_one())


def refuse_if_sealed(db: Database) -> None:
    with db.read() as tx:
        if why := seal_of(tx.connection):
            raise Refused(why.label)
