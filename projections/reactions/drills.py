"""What a drill makes of the incidents around it."""

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.drills.events import RealIncidentNoted
from incidents.drills.giving import note_report
from incidents.drills.state import Drill
from incidents.incident.draft_events import IncidentOpened
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.terms import Mode, Route
from projections.models.drills import drill_players
from projections.reacting import reacts_to

_PLAYED_AT = (
    sa.select(drill_players.c.drill_id).where(drill_players.c.org == sa.bindparam("org")).distinct()
)


@reacts_to(ReportFiled)
def set_off_injects(tx: Transaction, incident: Incident, event: ReportFiled, entry: Entry) -> None:
    if incident.drill_id and (drill := tx.find(Drill, incident.drill_id)):
        direct = any(owed.route is Route.DIRECT for owed in event.owed)
        note_report(tx, drill, incident.id, event.filing, direct=direct)


@reacts_to(IncidentOpened)
def note_real_incident(
    tx: Transaction, incident: Incident, event: IncidentOpened, entry: Entry
) -> None:
    """Whoever opened it: a colleague on duty, or a JMA telegram, concerns the drill as much."""
    if event.mode is not Mode.LIVE:
        return
    stamp = entry.stamp
    opener = Actor(stamp.actor, stamp.name, event.origin.org, None, stamp.channel)
    for drill_id in tx.connection.scalars(_PLAYED_AT, {"org": event.origin.org}).all():
        tx.record(tx.get(Drill, drill_id), RealIncidentNoted(incident_id=incident.id), opener)
