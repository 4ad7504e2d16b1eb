"""Everything in a database, for comparing and searching."""

import sqlalchemy as sa

from incidents.store.schema import stored_events


def dump(db):
    """Each table's rows, in an order that does not depend on the kind of database."""
    tables = sa.MetaData()
    stored_events.to_metadata(tables)
    with db.read() as tx:
        tables.reflect(tx.connection)
        return {
            name: sorted(map(tuple, tx.execute(table.select())), key=repr)
            for name, table in tables.tables.items()
            if name != "seal"
        }


def tables_holding(db, needle: bytes):
    def as_bytes(value):
        return value if isinstance(value, bytes) else str(value).encode()

    return {
        name
        for name, rows in dump(db).items()
        if any(needle in as_bytes(value) for row in rows for value in row)
    }
