import sqlalchemy as sa

from incidents.actors import Actor
from incidents.drills.scenario import controls
from incidents.drills.state import DrillStatus
from incidents.incident.state import Incident
from incidents.policy import Action, allows
from incidents.store.transaction import Transaction
from projections.models.drills import drill_list
from web.drills import replay, reviewing, running, scenarios
from web.features import Feature, Link, NavEntry


def _incident_links(tx: Transaction, actor: Actor, incident: Incident) -> list[Link]:
    links = [Link("再生", f"/replay/{incident.id}")]
    may_copy = allows(tx.directory, actor, Action.CONTROL_DRILL, incident.subject)
    if may_copy and incident.standing_report:
        links.append(Link("訓練シナリオにする", f"/drills?incident={incident.id}#from-incident"))
    return links


def _board_links(tx: Transaction, actor: Actor) -> list[Link]:
    under_way = drill_list.c.status.in_([DrillStatus.RUNNING.value, DrillStatus.PAUSED.value])
    return [
        Link(f"【訓練】{row.name}: {DrillStatus(row.status).label}", f"/drills/{row.id}")
        for row in tx.execute(sa.select(drill_list).where(under_way))
        if f" {actor.org} " in row.participants or controls(tx.directory, actor, row.org)
    ]


# /drills/compare and /drills/scenarios must be found before /drills/{drill_id}.
FEATURE = Feature(
    [scenarios.router, reviewing.router, running.router, replay.router],
    nav=[NavEntry("訓練", "/drills", Action.VIEW, order=50)],
    incident_links=_incident_links,
    board_links=_board_links,
)
