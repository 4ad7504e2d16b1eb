"""Reconciling a figure against the municipal reports as they stand."""

from incidents.actors import Actor
from incidents.compilation import commands
from incidents.errors import Refused
from incidents.facts import Fact, Facts
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.totals import contradictions
from projections.totals.adding import totals_for

_DEATHS = ("dead", "related_dead")


def reconcile(
    tx: Transaction, actor: Actor, disaster_id: str, key: str, value: int | None, reason: str
) -> None:
    """With None, the municipalities' sum counts again."""
    figures = totals_for(tx, actor, disaster_id, Action.FORWARD).figures
    counts = Facts().updated({one: figures[one].fact for one in _DEATHS})
    found = contradictions(counts.updated({key: None if value is None else Fact(value)}))
    if found and key in _DEATHS:
        raise Refused(f"{found[0]}先にもう一方を調整してください。")
    basis = figures[key].shares if key in figures else {}
    commands.reconcile(tx, actor, disaster_id, key, value, reason, basis)
