"""The organisation's other incidents and municipalities, which a message may really be about."""

import re
from collections.abc import Iterator
from datetime import timedelta

import sqlalchemy as sa

from bot.actions import button
from bot.conversation.dialogue import Dialogue
from bot.conversation.sameness import difference, likely_the_same
from bot.conversation.words import short_label
from bot.messages import Button
from bot.notices import wording
from incidents.commands.opening import set_municipality
from incidents.commands.relating import MAY_CONTAIN
from incidents.facts import Changes, Facts
from incidents.incident.state import Incident
from incidents.terms import Form, Mode
from projections.models.incidents import incident_list

_NOT_THE_SCENE = (
    r"(?!立|民病院|消防|長[がのへにをは]|から応援|内?の?\S{0,8}(?:病院|センター)[へに])"
)
_CANDIDATES = 10
_MOST_OFFERED = 3
_RECENT = timedelta(days=2)
_IS_DISASTER = incident_list.c.form.in_([Form.DISASTER.value, Form.DAMAGE.value])


def offers_for_new(turn: Dialogue, incident: Incident) -> list[Button]:
    """Joining a likely duplicate, or being reported within a disaster."""
    where, not_mine = (incident.mode, incident.drill_id), incident_list.c.assignee != turn.user.id
    others = list(_going_on(turn, *where, not_mine))
    if twin := next((other for other in others if likely_the_same(incident, other)), None):
        holder = turn.tx.directory.users.get(twin.assignee)
        whose = f"{holder.name}さんの" if holder else ""
        turn.notes.append(f"※{whose}「{wording.named(twin)}」と同じ事案なら「合流」してください。")
        return [button("合流", "join", incident.id, twin.id)]
    if incident.form is None and others:
        turn.notes.append("※対応中の事案の続きであれば、その事案を選んでください。")
        return [
            button(_label(other), "join", incident.id, other.id) for other in others[:_MOST_OFFERED]
        ]
    inner = incident.form in MAY_CONTAIN[Form.DISASTER]
    town = incident.origin.municipality
    for disaster in _going_on(turn, *where, _IS_DISASTER) if inner else ():
        if not town or disaster.origin.municipality in ("", town):
            turn.notes.append(f"※「{wording.named(disaster)}」によるものなら、含めて報告できます。")
            return [button("災害に含める", "attach", incident.id, disaster.id)]
    return []


def disaster_in_named_town(
    turn: Dialogue, mode: Mode, drill_id: str | None, text: str, told: Facts
) -> Incident | None:
    """A department reports a disaster once for each of its municipalities."""
    town = len(turn.org.covers) > 1 and _named_municipality(turn, text)
    if not town:
        return None
    there = _going_on(turn, mode, drill_id, _IS_DISASTER & (incident_list.c.municipality == town))
    return next((one for one in there if not difference(one, text, told, turn.now(one))), None)


def infer_municipality(turn: Dialogue, incident: Incident, text: str, changes: Changes) -> None:
    place = changes.get("place")
    town = _named_municipality(turn, str(place.value)) if place else ""
    if not town and not incident.origin.municipality:
        town = _named_municipality(turn, text)
    if town:
        set_municipality(turn.tx, turn.actor, incident.id, town)


def _named_municipality(turn: Dialogue, text: str) -> str:
    """Empty unless exactly one of the department's is named as the scene."""
    names = {one: re.escape(turn.tx.directory.org(one).name) for one in turn.org.covers}
    named = [one for one, name in names.items() if re.search(name + _NOT_THE_SCENE, text)]
    return named[0] if len(named) == 1 else ""


def _label(incident: Incident) -> str:
    return short_label(f"{wording.short_id(incident.id)} {wording.title(incident)}")


def _going_on(
    turn: Dialogue, mode: Mode, drill_id: str | None, which: sa.ColumnElement[bool]
) -> Iterator[Incident]:
    """The organisation's recent incidents in that mode, newest first."""
    row = incident_list.c
    others = sa.select(row.id).where(
        row.org == turn.user.org,
        row.active.is_(True),
        row.mode == mode.value,
        row.drill_id == drill_id,
        row.updated_at > turn.tx.time_on(drill_id) - _RECENT,
        which,
    )
    recent = turn.tx.execute(others.order_by(row.opened_at.desc()).limit(_CANDIDATES)).scalars()
    return (turn.tx.get(Incident, one) for one in recent.all())
