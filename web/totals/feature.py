from incidents.actors import Actor
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.prefecture_desk import at_prefecture
from incidents.store.transaction import Transaction
from incidents.terms import Mode
from projections.totals.listing import unassigned
from web.features import Feature, Link, NavEntry
from web.totals import actions, pages


def _disaster(tx: Transaction, actor: Actor, incident: Incident) -> list[Link]:
    return [Link("災害集計", f"/disasters/{incident.disaster_id}")] if incident.disaster_id else []


def _unassigned(tx: Transaction, actor: Actor) -> list[Link]:
    strays = unassigned(tx, actor) if at_prefecture(tx.directory, actor, Action.FORWARD) else []
    count = sum(row.mode == Mode.LIVE for row in strays)
    return (
        [Link(f"災害が未分類で、集計に入っていない報告 {count}件", "/disasters")] if count else []
    )


FEATURE = Feature(
    [actions.router, pages.router],
    nav=[NavEntry("災害集計", "/disasters", Action.VIEW, order=30)],
    incident_links=_disaster,
    board_links=_unassigned,
)
