"""Reconciling a figure against the municipal reports as they stand."""

from incidents.actors import Actor
from incidents.compilation import commands
from incidents.errors import Refused
from incidents.policy import Action
from incidents.store.transaction import Transaction
from projections.totals.adding import totals_for


def reconcile(
    tx: Transaction, actor: Actor, disaster_id: str, key: str, value: int | None, reason: str
) -> None:
    """With None, the municipalities' sum counts again."""
    figures = totals_for(tx, actor, disaster_id, Action.FORWARD).figures
    dead = figures["dead"].fact
    if key == "related_dead" and dead and isinstance(dead.value, int) and (value or 0) > dead.value:
        raise Refused("災害関連死者は死者の内数です。先に死者を調整してください。")
    basis = figures[key].shares if key in figures else {}
    commands.reconcile(tx, actor, disaster_id, key, value, reason, basis)
