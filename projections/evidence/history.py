"""Checking the database's history: as a whole, and against a digest that was kept elsewhere."""

import sqlalchemy as sa
from pydantic_core import from_json

from incidents.actors import Actor
from incidents.disclosure import disclose
from incidents.errors import HistoryAltered, NotFound
from incidents.incident.state import Incident
from incidents.policy import Action, require
from incidents.store import chain
from incidents.store.scanning import last_position, stored_streams
from incidents.store.schema import stored_events, stream_heads
from incidents.store.transaction import Transaction
from incidents.store.verification import Verification, verify_history
from projections.evidence.sighting import Sighting, sighting_of
from projections.follower import projection_positions
from projections.models.incidents import list_for
from projections.registry import projections


class NotInHistory(HistoryAltered):
    """The same words whether it is not there or may not be seen."""

    def __init__(self) -> None:
        super().__init__(
            "この照合値は履歴にありません。写し間違いや区域外の事案でなければ、"
            "報告の後に履歴が書き換えられたか、切り詰められています。"
        )


def verify_database(tx: Transaction) -> Verification:
    """The chains, and then what the read models remember that the chains no longer hold."""
    result = verify_history(tx)
    streams = sa.select(stream_heads.c.kind + ":" + stream_heads.c.stream)
    orphans = {
        source
        for table in {projection.table for projection in projections()}
        for source in tx.execute(sa.select(table.c.source).except_(streams)).scalars()
    }
    result.problems += [
        f"{name} は一覧にありますが、台帳から消えています。" for name in sorted(orphans)
    ]
    followed = tx.execute(sa.select(sa.func.max(projection_positions.c.position))).scalar() or 0
    if followed > last_position(tx):
        result.problems.append(f"通し番号{followed}まであった記録の末尾が失われています。")
    return result


def find_digest(tx: Transaction, actor: Actor, digest: str, incident_id: str = "") -> Sighting:
    """The event with that digest, once its chain has been worked out again from the start."""
    require(tx.directory, actor, Action.AUDIT)
    for candidate in [incident_id] if incident_id else _incidents_holding(tx, digest):
        if not candidate.isprintable() or not _may_know_of(tx, actor, candidate):
            continue
        try:
            seen = disclose(tx, actor, candidate)
        except NotFound:
            continue
        for entry in seen.entries:
            if entry.digest == digest:
                (stream,) = stored_streams(tx, [chain.stream_uuid(Incident.kind, candidate)])
                return sighting_of(stream[entry.version - 1], seen.incident.mode)
    raise NotInHistory


def _may_know_of(tx: Transaction, actor: Actor, incident_id: str) -> bool:
    """Asked of the list, because a broken chain cannot say whose it is."""
    table, visible = list_for(tx.directory, actor)
    listed = sa.select(table.c.id).where(table.c.id == incident_id, visible)
    return actor.role is None or tx.execute(listed).first() is not None


def _incidents_holding(tx: Transaction, digest: str) -> list[str]:
    """The events themselves are searched: an index could have been left as it was."""
    opening = b'{"digest":"' + digest.encode()
    start = sa.func.substr(stored_events.c.state, 1, len(opening), type_=sa.LargeBinary)
    streams = []
    for state in tx.execute(sa.select(stored_events.c.state).where(start == opening)).scalars():
        try:
            streams.append(str(from_json(state)["body"]["stream"]))
        except (ValueError, LookupError, TypeError):
            continue
    return streams
