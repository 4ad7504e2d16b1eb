"""The timeline of a drill, an incident or a disaster, as far as the viewer may see it."""

import sqlalchemy as sa

from incidents.actors import Actor
from incidents.directory.state import Directory
from incidents.disasters import Disaster
from incidents.disclosure import disclose
from incidents.drills.access import drill_for, is_controller
from incidents.drills.state import Drill
from incidents.errors import NotFound, TooLarge
from incidents.incident import describe
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import Mode, OrgKind
from projections.drills.review import refuse_while_replaying
from projections.forms.sheet import Sheet
from projections.models.incidents import incident_list, visible_to
from projections.replay.drill_moments import CONTROL_LANE, drill_moments
from projections.replay.incident_moments import incident_moments
from projections.replay.timeline import Moment, Timeline
from projections.report_sheets import delivered_sheet, filed_sheet

MAX_INCIDENTS = 300

_RANK = {OrgKind.PREFECTURE: 2, OrgKind.FDMA: 3}


def timeline_of(tx: Transaction, actor: Actor, subject_id: str, org: str = "") -> Timeline:
    """`org` narrows a drill or a disaster to one prefecture or reporting organisation."""
    try:
        if tx.find(Drill, subject_id):
            return _of_drill(tx, actor, drill_for(tx, actor, subject_id), org)
        if disaster := tx.find(Disaster, subject_id):
            return _of_disaster(tx, actor, disaster, org)
        incident = disclose(tx, actor, subject_id).incident
    except NotFound:
        if org:
            tx.directory.org(org)
        raise NotFound(f"訓練・事案・災害「{subject_id[:40]}」は見つかりません。") from None
    title = describe.title(incident.form, incident.facts)
    return _timeline(tx, incident.id, title, incident.mode, _moments(tx, actor, [incident.id]))


def held_sheet(tx: Transaction, timeline: Timeline, step: int) -> tuple[Incident, Sheet]:
    """The form that a lane came to hold at that step."""
    holding = timeline.moments[step].holding if 0 <= step < len(timeline.moments) else None
    if holding is None or holding.report is None:
        raise NotFound("その時点の様式はありません。")
    incident = tx.get(Incident, holding.incident_id)
    if holding.delivery:
        return incident, delivered_sheet(incident, incident.delivery(holding.delivery))
    return incident, filed_sheet(incident, incident.report(holding.report))


def _of_drill(tx: Transaction, actor: Actor, drill: Drill, org: str) -> Timeline:
    refuse_while_replaying(tx, actor, drill)
    in_control = is_controller(tx.directory, actor, drill)
    viewer = None if in_control else actor
    only_to = None if in_control or drill.over else tx.directory.user(actor.id).org
    own = list(drill_moments(drill, tx.history(Drill, drill.id), only_to))
    found = _incidents(tx, viewer, incident_list.c.drill_id == drill.id, org)
    moments = [*own, *_moments(tx, viewer, found)]
    return _timeline(tx, drill.id, drill.name, Mode.DRILL, moments)


def _of_disaster(tx: Transaction, actor: Actor, disaster: Disaster, org: str) -> Timeline:
    row = incident_list.c
    members = sa.select(row.id).where(row.disaster_id == disaster.id).correlate(None)
    within = (row.disaster_id == disaster.id) | row.parent_id.in_(members)
    moments = _moments(tx, actor, _incidents(tx, actor, within, org))
    return _timeline(tx, disaster.id, disaster.name, disaster.mode, moments)


def _incidents(
    tx: Transaction, viewer: Actor | None, within: sa.ColumnElement[bool], org: str
) -> list[str]:
    row = incident_list.c
    query = sa.select(row.id).where(within).order_by(row.opened_at, row.id)
    if viewer:
        query = query.where(visible_to(tx.directory, viewer))
    if org:
        query = query.where(sa.literal(tx.directory.org(org).id).in_([row.org, row.prefecture]))
    found = list(tx.execute(query.limit(MAX_INCIDENTS + 1)).scalars())
    if len(found) > MAX_INCIDENTS:
        raise TooLarge(
            f"事案が{MAX_INCIDENTS}件を超えます。都道府県か報告元(org)で絞ってください。"
        )
    return found


def _moments(tx: Transaction, viewer: Actor | None, incident_ids: list[str]) -> list[Moment]:
    """With no viewer, everything: a controller sees the whole of their own drill."""
    moments: list[Moment] = []
    for incident_id in incident_ids:
        entries = tx.history(Incident, incident_id)
        disclosed = disclose(tx, viewer, incident_id).entries if viewer else entries
        moments += incident_moments(entries, {entry.version for entry in disclosed})
    return moments


def _timeline(
    tx: Transaction, subject_id: str, title: str, mode: Mode, moments: list[Moment]
) -> Timeline:
    if not moments:
        raise NotFound("再生できる記録がありません。")
    moments.sort(key=lambda moment: (moment.stamp.recorded_at, moment.follows))
    lanes = sorted(
        dict.fromkeys(m.lane for m in moments), key=lambda one: _lane(tx.directory, one)[0]
    )
    names = {lane: _lane(tx.directory, lane)[1] for lane in lanes}
    return Timeline(subject_id, title, mode, names, moments)


def _lane(directory: Directory, lane: str) -> tuple[int, str]:
    if lane == CONTROL_LANE:
        return 0, "訓練統制"
    org = directory.organisations.get(lane)
    return (_RANK.get(org.kind, 1), org.name) if org else (3, "消防庁")
