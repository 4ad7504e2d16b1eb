"""The organisation's other incidents and municipalities, which a message may really be about.

They are sifted by their rows in the list, so that a busy night loads no more streams.
"""

import re
import unicodedata
from datetime import timedelta
from itertools import islice
from typing import Any

import sqlalchemy as sa

from bot.actions import button
from bot.conversation import sameness
from bot.conversation.dialogue import Dialogue
from bot.conversation.places import Place
from bot.conversation.words import short_label, without_framing
from bot.messages import Button
from bot.notices import wording
from incidents.commands.opening import set_municipality
from incidents.commands.relating import MAY_CONTAIN
from incidents.facts import Changes, Facts
from incidents.incident.state import Incident
from incidents.terms import Form, Mode
from projections.models.incidents import incident_list, searchable

_NOT_THE_SCENE = (
    r"(?!立|民病院|消防|長[がのへにをは]|から応援|内?の?\S{0,8}(?:病院|センター)[へに])"
)
_TOPIC = re.compile(
    r"\W*(?:先ほどの|先程の|さっきの)?([^\s、。]{2,20}?)"
    r"(?:(?:の(?:方|ほう|件|現場)|の?(?:火災|火事|事故))(?:は|について|ですが|の続報|[、,:])"
    r"|の(?:方|ほう|件)\s|は|について)"
)
_BETWEEN_NAMES = re.compile("の|火災|火事|事故")
_MOST_ROWS = 40
_MOST_LOADED = 2
_MOST_OFFERED = 3
_RECENT = timedelta(days=2)
_ROW = incident_list.c
_IS_DISASTER = _ROW.form.in_([Form.DISASTER.value, Form.DAMAGE.value])


def offers_for_new(turn: Dialogue, incident: Incident) -> list[Button]:
    """Joining a likely duplicate, or being reported within a disaster."""
    where, town = (incident.mode, incident.drill_id), incident.origin.municipality
    nearby = _ROW.municipality.in_(["", town]) if town else sa.true()
    colleagues = nearby & (_ROW.assignee != turn.user.id)
    if incident.form is None:
        others = _going_on(turn, *where, colleagues, _MOST_OFFERED)
        turn.notes += ["※対応中の事案の続きであれば、その事案を選んでください。"] * bool(others)
        return [button(row_label(other), "join", incident.id, other.id) for other in others]
    if twin := _twin(turn, incident, colleagues):
        holder = turn.tx.directory.users.get(twin.assignee)
        whose = f"{holder.name}さんの" if holder else ""
        turn.notes.append(f"※{whose}「{wording.named(twin)}」と同じ事案なら「合流」してください。")
        return [button("合流", "join", incident.id, twin.id)]
    inner = incident.form in MAY_CONTAIN[Form.DISASTER]
    for disaster in _going_on(turn, *where, _IS_DISASTER & nearby, 1) if inner else ():
        turn.notes.append(f"※「{row_name(disaster)}」によるものなら、含めて報告できます。")
        return [button("災害に含める", "attach", incident.id, disaster.id)]
    return []


def _twin(turn: Dialogue, incident: Incident, among: sa.ColumnElement[bool]) -> Incident | None:
    here, at = sameness.Known.of(incident, turn.towns).place, incident.aware_at
    if sameness.is_disaster(incident.form):
        rows = _going_on(turn, incident.mode, incident.drill_id, among & _IS_DISASTER)
    else:
        then = _ROW.aware_at.between(at - sameness.SAME_TIME, at + sameness.SAME_TIME)
        alike = (then & (_ROW.form == incident.form)) | _mentions(here.locality[:2])
        found = _going_on(turn, incident.mode, incident.drill_id, among & alike & ~_IS_DISASTER)
        near = [(here.same_locality(_place(turn, row)), row) for row in found]
        rows = [row for wanted in (True, None) for same, row in near if same is wanted]
    loaded = (turn.tx.get(Incident, row.id) for row in islice(rows, _MOST_LOADED))
    return next((o for o in loaded if sameness.likely_the_same(incident, o, turn.towns)), None)


def named_as_topic(
    turn: Dialogue, current: Incident, text: str, *, surely: bool = False
) -> sa.Row[Any] | None:
    """The one other incident that 「ホテルの方は…」 or 「中央1丁目の火災は…」 is about."""
    topic = _TOPIC.match(unicodedata.normalize("NFKC", without_framing(text)))
    words = [word for word in _BETWEEN_NAMES.split(searchable(topic[1])) if word] if topic else []
    if not words or all(word in searchable(wording.title(current)) for word in words):
        return None
    rows = _going_on(turn, current.mode, current.drill_id, sa.and_(*map(_mentions, words)))
    named = [row for row in rows if all(word in searchable(row_name(row)) for word in words)]
    if sameness.speaks_of_incident(text):
        named = named or rows
    elif surely:
        named = [row for row in named if words[0] in searchable(row.title.partition(" ")[2])]
    return named[0] if len(named) == 1 and named[0].id != current.id else None


def at_the_place_told(turn: Dialogue, current: Incident, told: Facts) -> sa.Row[Any] | None:
    there = Place.of(told.text("place") or "", turn.towns)
    if not there.locality:
        return None
    which = _mentions(there.locality[:2]) & (_ROW.id != current.id) & ~_IS_DISASTER
    rows = _going_on(turn, current.mode, current.drill_id, which)
    return next((row for row in rows if there.same_block(_place(turn, row))), None)


def disaster_in_named_town(
    turn: Dialogue, mode: Mode, drill_id: str | None, text: str, told: Facts
) -> Incident | None:
    """A department reports a disaster once for each of its municipalities."""
    town = len(turn.org.covers) > 1 and _named_municipality(turn, text)
    if not town:
        return None
    which = _IS_DISASTER & (_ROW.municipality == town)
    for row in _going_on(turn, mode, drill_id, which, _MOST_OFFERED):
        one = turn.tx.get(Incident, row.id)
        if not turn.difference(one, text, told):
            return one
    return None


def infer_municipality(turn: Dialogue, incident: Incident, text: str, changes: Changes) -> None:
    place = changes.get("place")
    town = _named_municipality(turn, str(place.value)) if place else ""
    if not town and not incident.origin.municipality:
        town = _named_municipality(turn, text)
    if town:
        set_municipality(turn.tx, turn.actor, incident.id, town)


def row_title(row: sa.Row[Any]) -> str:
    """A department's reports on one disaster differ only in the municipality."""
    town, within, _ = row.org_name.partition("(")
    return str(row.title if not within or town in row.title else f"{town} {row.title}")


def row_name(row: sa.Row[Any]) -> str:
    return f"{row_title(row)} [{wording.short_id(row.id)}]"


def row_label(row: sa.Row[Any]) -> str:
    return short_label(f"{wording.short_id(row.id)} {row_title(row)}")


def _named_municipality(turn: Dialogue, text: str) -> str:
    """Empty unless exactly one of the department's is named as the scene."""
    names = {one: re.escape(turn.tx.directory.org(one).name) for one in turn.org.covers}
    named = [one for one, name in names.items() if re.search(name + _NOT_THE_SCENE, text)]
    return named[0] if len(named) == 1 else ""


def _place(turn: Dialogue, row: sa.Row[Any]) -> Place:
    """A title is the kind, a space and the place."""
    return Place.of(row.title.partition(" ")[2], turn.towns)


def _mentions(word: str) -> sa.ColumnElement[bool]:
    return _ROW.search_text.contains(searchable(word), autoescape=True) if word else sa.false()


def _going_on(
    turn: Dialogue,
    mode: Mode,
    drill_id: str | None,
    which: sa.ColumnElement[bool],
    most: int = _MOST_ROWS,
) -> list[sa.Row[Any]]:
    """The organisation's recent incidents in that mode, newest first."""
    others = sa.select(_ROW.id, _ROW.title, _ROW.org_name).where(
        _ROW.org == turn.user.org,
        _ROW.active.is_(True),
        _ROW.mode == mode.value,
        _ROW.drill_id == drill_id,
        _ROW.updated_at > turn.tx.time_on(drill_id) - _RECENT,
        which,
    )
    return list(turn.tx.execute(others.order_by(_ROW.opened_at.desc()).limit(most)))
