"""Erasing a raw message or a photo. Events hold only its digest, so the chain stays whole."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from incidents.actors import Actor
from incidents.commands.access import incident_for, required_text
from incidents.errors import Forbidden
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.schema import contents
from incidents.store.transaction import Transaction
from incidents.streams import Aggregate, Event

MAX_REASON_LENGTH = 500


class ContentErased(Event[Incident]):
    topic = "incident.content_erased"

    digest: str
    photo: bool
    reason: str


@dataclass
class Erasure(Aggregate):
    """Of something that was sent to the bot and never became part of an incident."""

    kind = "erasure"
    noun = "消去の記録"


class StrayErased(Event[Erasure]):
    topic = "erasure.stray_erased"

    reason: str


def erase(
    tx: Transaction,
    actor: Actor,
    digest: str,
    reason: str,
    *,
    photo: bool,
    incident_ids: Sequence[str],
    copies: Collection[str],
) -> None:
    """`incident_ids` are all that hold it, and `copies` the digests that go with it."""
    reason = required_text(reason, "理由", MAX_REASON_LENGTH)
    for incident_id in incident_ids:
        incident = incident_for(tx, actor, incident_id, Action.ADMINISTER)
        tx.record(incident, ContentErased(digest=digest, photo=photo, reason=reason), actor)
    if not incident_ids:
        if actor.role is not None:
            raise Forbidden("どの事案にも属さないものを消去できるのは、サーバー管理者だけです。")
        tx.record(tx.get_or_start(Erasure, digest), StrayErased(reason=reason), actor)
    # The salt goes too: with it, a short message could be guessed back from its digest.
    chosen = contents.c.digest.in_([digest, *copies])
    tx.execute(contents.update().where(chosen).values(salt=None, data=None))
