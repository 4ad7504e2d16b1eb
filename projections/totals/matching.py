"""Which disaster a form 4 report belongs to. Where that is in doubt, the desk decides."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa

from incidents.disasters import UNTOLD, disaster_type_of
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.terms import Mode
from projections.models.disaster_reports import disaster_names, disaster_reports
from projections.models.disasters import disaster_list

_SAME_FAMILY = {"tsunami": "earthquake"}
_PLAINLY_WITHIN = {"earthquake": timedelta(hours=24)}
_OTHERS_PLAINLY_WITHIN = timedelta(hours=72)
_PERHAPS_WITHIN = timedelta(days=14)
_BY_NAME_WITHIN = timedelta(days=90)
_SAME_MOMENT = timedelta(minutes=10)
_NOT_PART_OF_A_NAME = re.compile(r"(?:令和|平成)(?:\d+|元)年|\d{4}年|[\s第()「」]")
# Words that say what kind of disaster it is, not which one.
_GENERIC = re.compile(r"(?:地震|津波|台風|大雨|豪雨|大雪|豪雪|噴火|洪水|風水害|雪害|災害|被害|・)*")


@dataclass(frozen=True)
class Candidate:
    id: str
    name: str
    named: bool
    """Somebody in the prefecture has named it."""
    disaster_type: str
    began_at: datetime
    active: bool


@dataclass(frozen=True)
class Placement:
    """With neither a match nor a doubt, it is a new disaster."""

    match: Candidate | None = None
    doubts: tuple[Candidate, ...] = ()


def placement_of(tx: Transaction, incident: Incident) -> Placement:
    facts, at = incident.report().filing.facts, began_at(incident)
    known = candidates(tx, incident.origin.prefecture, incident.mode, incident.drill_id, at)
    return place(known, disaster_type_of(facts), at, facts.text("disaster_name") or "")


def began_at(incident: Incident) -> datetime:
    return incident.report().filing.facts.time("occurred_at") or incident.aware_at


def matching_disaster(
    tx: Transaction,
    *,
    prefecture: str,
    mode: Mode,
    drill_id: str | None,
    disaster_type: str,
    at: datetime,
) -> str | None:
    """The id of the one disaster of that prefecture that plainly matches."""
    match = place(candidates(tx, prefecture, mode, drill_id, at), disaster_type, at, "").match
    return match.id if match else None


def place(known: list[Candidate], disaster_type: str | None, at: datetime, name: str) -> Placement:
    name, family = proper_name(name), _family(disaster_type)
    akin = [
        c for c in known if c.disaster_type == UNTOLD or family in (None, _family(c.disaster_type))
    ]
    named = [c for c in akin if name and name == proper_name(c.name)]
    if len(named) == 1:
        return Placement(named[0])
    window = _PLAINLY_WITHIN.get(family or "", _OTHERS_PLAINLY_WITHIN)
    near = [c for c in akin if abs(at - c.began_at) <= window]
    # Two reports of no known kind, or under different names, may well be two disasters.
    same_kind = (c for c in near if _family(c.disaster_type) == family != "other")
    plain = [c for c in same_kind if not _named_otherwise(c, name)]
    if len(plain) > 1:
        plain = [c for c in plain if c.disaster_type == disaster_type]
    if len(plain) > 1:
        plain = [c for c in plain if abs(at - c.began_at) <= _SAME_MOMENT]
    if len(plain) == 1:
        return Placement(plain[0])
    going_on = [c for c in akin if c.active and abs(at - c.began_at) <= _PERHAPS_WITHIN]
    return Placement(doubts=tuple(dict.fromkeys([*named, *near, *going_on])))


def proper_name(name: str) -> str:
    """The part of a name that tells one disaster from another; empty for a mere 「大雨」."""
    folded = _NOT_PART_OF_A_NAME.sub("", unicodedata.normalize("NFKC", name))
    return "" if _GENERIC.fullmatch(folded) else folded


def candidates(
    tx: Transaction, prefecture: str, mode: Mode, drill_id: str | None, at: datetime
) -> list[Candidate]:
    """The disasters around that time that have an incident in the prefecture, newest first."""
    disaster, report, names = disaster_list.c, disaster_reports.c, disaster_names.c
    here = (report.disaster_id == disaster.id) & (report.prefecture == prefecture)
    own_name = sa.select(names.name).where(
        names.disaster_id == disaster.id, names.prefecture == prefecture
    )
    query = sa.select(
        disaster_list,
        own_name.scalar_subquery().label("own_name"),
        sa.exists().where(here, report.active).label("active"),
    ).where(
        disaster.began_at.between(at - _BY_NAME_WITHIN, at + _BY_NAME_WITHIN),
        disaster.mode == mode.value,
        disaster.drill_id.is_not_distinct_from(drill_id),
        sa.exists().where(here),
    )
    return [
        Candidate(
            r.id, r.own_name or r.name, bool(r.own_name), r.disaster_type, r.began_at, r.active
        )
        for r in tx.execute(query.order_by(disaster.began_at.desc(), disaster.id))
    ]


def _family(disaster_type: str | None) -> str | None:
    return _SAME_FAMILY.get(disaster_type or "", disaster_type)


def _named_otherwise(candidate: Candidate, name: str) -> bool:
    theirs = proper_name(candidate.name) if candidate.named else ""
    return bool(name and theirs) and name not in theirs and theirs not in name
