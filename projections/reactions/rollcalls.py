"""A drill's roll calls end with it, so that none is left on a real board."""

import sqlalchemy as sa

from incidents.actors import SYSTEM
from incidents.drills.events import DrillEnded
from incidents.rollcall.asking import close_roll_call
from incidents.store.transaction import Transaction
from incidents.streams import Aggregate, Entry
from projections.models.rollcalls import roll_call_list
from projections.reacting import reacts_to


@reacts_to(DrillEnded)
def close_with_the_drill(
    tx: Transaction, drill: Aggregate, event: DrillEnded, entry: Entry
) -> None:
    row = roll_call_list.c
    going_on = sa.select(row.id).where(row.drill_id == drill.id, row.closed.is_(False))
    for call_id in tx.execute(going_on).scalars().all():
        close_roll_call(tx, SYSTEM, call_id)
