from incidents.actors import Actor
from incidents.incident.state import Incident
from incidents.policy import Action, allows
from incidents.store.transaction import Transaction
from incidents.times import JST
from web.audit import downloads, pages
from web.features import Feature, Link, NavEntry


def _incident_links(tx: Transaction, actor: Actor, incident: Incident) -> list[Link]:
    if not allows(tx.directory, actor, Action.AUDIT, incident.subject):
        return []
    opened = min(incident.opened_at, tx.now).astimezone(JST).date()
    return [
        Link("証拠一式", f"/incidents/{incident.id}/evidence.zip"),
        Link("閲覧記録", f"/audit/log?incident={incident.id}&since={opened}"),
    ]


FEATURE = Feature(
    [pages.router, downloads.router],
    nav=[NavEntry("監査", "/audit", Action.AUDIT, order=60)],
    incident_links=_incident_links,
)
