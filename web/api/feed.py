"""Incidents' events in the order in which they were committed, as far as a caller may see them."""

from collections.abc import Iterator
from dataclasses import dataclass

import sqlalchemy as sa
from pydantic_core import from_json

from incidents.actors import Actor
from incidents.disclosure import as_routed, concerns_fdma, sees_only_routed
from incidents.errors import HistoryAltered, InvalidInput
from incidents.incident.state import Incident
from incidents.store.scanning import last_position
from incidents.store.schema import stored_events
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from incidents.times import iso
from projections.incident_json import Json, incident_json
from projections.models.incidents import list_for
from web.incident.wording import describe_entry

SCANNED_AT_MOST = 2_000
"""Positions looked through by one request, whoever's they are."""


@dataclass(frozen=True)
class _Place:
    position: int
    incident: str
    version: int


def events_after(tx: Transaction, actor: Actor, after: int | None, limit: int) -> Json:
    """With no `after`, no events and the present cursor."""
    last = last_position(tx)
    after = last if after is None else after
    if after > last:
        raise InvalidInput(
            f"after が履歴の末尾({last})より先です。データベースが復元された可能性があります。"
        )
    cursor = min(after + SCANNED_AT_MOST, last)
    places = list(_places(tx, after, cursor))
    table, visible = list_for(tx.directory, actor)
    among = table.c.id.in_({place.incident for place in places})
    seen = sa.select(table.c.id, table.c.mode).where(among, sa.case((visible, 1), else_=0) == 1)
    modes = {row.id: row.mode for row in tx.execute(seen)}
    places = [place for place in places if place.incident in modes]
    if len(places) > limit:
        places, cursor = places[:limit], places[limit - 1].position
    wanted: dict[str, dict[int, int]] = {}
    for place in places:
        wanted.setdefault(place.incident, {})[place.version] = place.position
    events = [
        {"cursor": positions[version], "incident": incident, "mode": modes[incident]}
        | {"version": version, **told}
        for incident, positions in wanted.items()
        for version, told in _told(tx, actor, incident, set(positions))
    ]
    events.sort(key=lambda event: event["cursor"])
    return {"events": events, "cursor": cursor, "more": cursor < last}


def _places(tx: Transaction, after: int, until: int) -> Iterator[_Place]:
    row = stored_events.c
    query = sa.select(row.id, row.originator_version, row.state).where(
        row.id > after, row.id <= until, row.topic.startswith(f"{Incident.kind}.")
    )
    for position, version, state in tx.execute(query.order_by(row.id)):
        try:
            yield _Place(position, str(from_json(state)["body"]["stream"]), version)
        except (ValueError, LookupError, TypeError):
            continue  # It names no incident any more, which is for `sokuho verify` to report.


def _told(
    tx: Transaction, actor: Actor, incident_id: str, versions: set[int]
) -> Iterator[tuple[int, Json]]:
    """Each is judged on the state just after it, so reading later gives the same events."""
    try:
        entries = tx.history(Incident, incident_id)
    except HistoryAltered:
        # One damaged incident must not stop the feed of all the others.
        yield min(versions), _UNREADABLE
        return
    incident, routed_only = Incident(incident_id), sees_only_routed(tx.directory, actor)
    for entry in entries[: max(versions)]:
        incident.take(entry)
        if entry.version not in versions:
            continue
        if not routed_only:
            yield entry.version, _event(tx, incident, incident, entry)
        elif incident.subject.at_fdma and concerns_fdma(routed := as_routed(incident), entry):
            yield entry.version, _event(tx, incident, routed, entry)


def _event(tx: Transaction, incident: Incident, shown: Incident, entry: Entry) -> Json:
    line, stamp = describe_entry(entry, shown, tx.directory), entry.stamp
    numbers = _reports_concerned(incident, entry)
    reports = incident_json(shown)["reports"] if numbers else []
    return {
        "type": entry.event.topic,
        "at": iso(stamp.at),
        "by": stamp.name,
        "org": stamp.org,
        "channel": stamp.channel.value,
        "summary": line.headline,
        "details": list(line.details),
        "reports": [report for report in reports if report["number"] in numbers],
    }


def _reports_concerned(incident: Incident, entry: Entry) -> set[int]:
    """A held 報 comes with the event that passes it on, since FDMA never saw it filed."""
    fields = vars(entry.event)
    if "delivery" in fields:
        return {incident.delivery(fields["delivery"]).owed.report}
    if "report" in fields:
        return {fields["report"]}
    return {owed.report for owed in fields.get("owed", ())}


_UNREADABLE: Json = {
    "type": "incident.history_altered",
    "at": None,
    "by": "",
    "org": "",
    "channel": None,
    "summary": "この事案の履歴は改変されているため、読めません",
    "details": [],
    "reports": [],
}
