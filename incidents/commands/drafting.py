"""Stating facts, and taking a statement back."""

from collections.abc import Sequence

from incidents.actors import Actor
from incidents.commands.access import incident_for
from incidents.commands.opening import refuse_if_ended
from incidents.criteria import assess, lost_households
from incidents.errors import Refused, TooLarge
from incidents.facts import MAX_TEXT_LENGTH, Changes, Fact, Facts, checked_fact, checked_text
from incidents.incident import describe
from incidents.incident.draft import Statement
from incidents.incident.draft_events import FactsStated, StatementUndone
from incidents.incident.relation_events import RelatedNoted
from incidents.incident.report import Attachment, Decision
from incidents.incident.state import Incident, Related
from incidents.policy import Action
from incidents.store.transaction import Transaction

MAX_NARRATIVE_LENGTH = 50_000
MAX_ATTACHMENTS = 10
# Base64 adds a third, and many mail servers stop at 10 MB.
MAX_ATTACHMENT_BYTES = 7_000_000


def state_facts(
    tx: Transaction,
    actor: Actor,
    incident_id: str,
    changes: Changes,
    *,
    seen: int | None = None,
    narrative: Sequence[str] = (),
    attachments: Sequence[Attachment] = (),
    message: str = "",
) -> Incident:
    """Add to the shared draft.

    `seen` is the version that the actor last saw. A fact that somebody else has since set to
    another value becomes a conflict; stating it again, having seen that, settles it.
    """
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    refuse_if_ended(incident)
    draft = incident.draft
    checked = {
        key: None if fact is None else checked_fact(key, fact.value, fact.suspected)
        for key, fact in changes.items()
        if fact is not None or key in draft.facts or key in (*draft.conflicts, "summary")
    }
    unseen = set() if seen is None else set(draft.unseen(actor.id, seen))
    if seen is not None:
        unseen |= {key for key, conflict in draft.conflicts.items() if conflict.version > seen}
    disputed = {k: f for k, f in checked.items() if k in unseen and f != draft.facts.get(k)}
    agreed = {key: fact for key, fact in checked.items() if key not in unseen}
    record_statement(tx, actor, incident, agreed, disputed, narrative, attachments, message)
    return incident


def record_statement(
    tx: Transaction,
    actor: Actor,
    incident: Incident,
    changes: Changes,
    disputed: Changes,
    narrative: Sequence[str] = (),
    attachments: Sequence[Attachment] = (),
    message: str = "",
) -> None:
    kept = [line for _, line in incident.draft.narrative]
    cleaned = (checked_text(line, "本文", MAX_TEXT_LENGTH) for line in narrative)
    lines = [line for line in dict.fromkeys(cleaned) if line and line not in kept]
    if sum(map(len, kept + lines)) > MAX_NARRATIVE_LENGTH:
        raise TooLarge(f"概要が長すぎます(上限{MAX_NARRATIVE_LENGTH:,}文字)。")
    waiting = [*(attachment for _, attachment in incident.draft.attachments), *attachments]
    if attachments and (
        len(waiting) > MAX_ATTACHMENTS or sum(a.size for a in waiting) > MAX_ATTACHMENT_BYTES
    ):
        raise TooLarge(
            f"写真は1報につき{MAX_ATTACHMENTS}枚、合計{MAX_ATTACHMENT_BYTES // 10**6}MBまでです。"
            "残りは次の報に添付してください。"
        )
    changes = {**_population(tx, incident, changes), **changes}
    stated = FactsStated(
        changes=changes,
        disputed=disputed,
        narrative=tuple(lines),
        attachments=tuple(attachments),
        message=message,
        decision=decide(tx, incident, incident.draft.facts.updated(changes)),
    )
    tx.record(incident, stated, actor)
    note_in_parent(tx, actor, incident)


def _population(tx: Transaction, incident: Incident, changes: Changes) -> Changes:
    """災害救助法's threshold depends on it, and the directory spares the officer the question."""
    facts = incident.draft.facts.updated(changes)
    if "population" in facts or lost_households(facts) is None:
        return {}
    place = tx.directory.organisations.get(incident.origin.municipality)
    return {"population": Fact(place.population)} if place and place.population else {}


def undo(tx: Transaction, actor: Actor, incident_id: str) -> Statement:
    """Take back the actor's last unfiled statement, except what others have changed since."""
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    refuse_if_ended(incident)
    draft = incident.draft
    own = [statement for statement in draft.unfiled if statement.stamp.actor == actor.id]
    if not own:
        raise Refused("戻せる入力はありません。送信済みの内容は「訂正」で直してください。")
    last = own[-1]
    theirs = draft.unseen(actor.id, last.version)
    restored = {key: fact for key, fact in last.replaced.items() if key not in theirs}
    decision = decide(tx, incident, draft.facts.updated(restored))
    undone = StatementUndone(statement=last.version, restored=restored, decision=decision)
    tx.record(incident, undone, actor)
    note_in_parent(tx, actor, incident)
    return last


def decide(tx: Transaction, incident: Incident, stated: Facts) -> Decision:
    return Decision.of(assess(incident.completed(stated, []), tx.time_on(incident.clock_id)))


def note_in_parent(tx: Transaction, actor: Actor, incident: Incident) -> None:
    """Keep up to date the line by which an attached incident appears on its parent's form."""
    if incident.parent_id is None:
        return
    parent, facts = tx.get(Incident, incident.parent_id), incident.facts
    summary = f"{describe.title(incident.form, facts)} {describe.casualties(facts)}".strip()
    related = Related(id=incident.id, form=incident.form, summary=summary, direct=incident.direct)
    if parent.related.get(incident.id) != related:
        tx.record(parent, RelatedNoted(related=related), actor)
