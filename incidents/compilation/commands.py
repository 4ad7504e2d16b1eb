"""Naming a disaster, reconciling its dead and missing, and the prefecture's own words."""

from collections.abc import Mapping

from incidents.actors import Actor
from incidents.catalogue import CATALOGUE
from incidents.commands.access import MAX_NOTE_LENGTH, incident_for, required_text
from incidents.compilation.state import (
    OWN_TEXTS,
    RECONCILABLE,
    Compilation,
    CompilationBegun,
    DisasterNamed,
    FigureReconciled,
    OwnTextsWritten,
    Treatment,
    TreatmentChosen,
    compilation_id,
)
from incidents.disasters import MAX_NAME_LENGTH, Disaster
from incidents.errors import InvalidInput, Refused
from incidents.facts import Fact, checked_fact, checked_text
from incidents.policy import Action
from incidents.prefecture_desk import own_prefecture
from incidents.store.transaction import Transaction
from incidents.streams import Event


def compilation_of(tx: Transaction, disaster_id: str, prefecture: str) -> Compilation:
    return tx.get_or_start(Compilation, compilation_id(disaster_id, prefecture))


def record_for(
    tx: Transaction, actor: Actor, disaster_id: str, prefecture: str, event: Event[Compilation]
) -> None:
    compilation = compilation_of(tx, disaster_id, prefecture)
    if not compilation.version:
        drill_id = tx.get(Disaster, disaster_id).drill_id
        begun = CompilationBegun(disaster_id=disaster_id, prefecture=prefecture, drill_id=drill_id)
        tx.record(compilation, begun, actor, clock_id=drill_id)
    tx.record(compilation, event, actor)


def rename(tx: Transaction, actor: Actor, disaster_id: str, name: str) -> None:
    """Name it for the actor's prefecture. Other prefectures keep their own names for it."""
    prefecture = own_prefecture(tx.directory, actor, Action.FORWARD).id
    name = " ".join(required_text(name, "災害名", MAX_NAME_LENGTH).split())
    record_for(tx, actor, disaster_id, prefecture, DisasterNamed(name=name))


def reconcile(
    tx: Transaction,
    actor: Actor,
    disaster_id: str,
    key: str,
    value: int | None,
    reason: str,
    basis: Mapping[str, str],
) -> None:
    """Put the prefecture's own count in place of the sum, or with None go back to the sum."""
    prefecture = own_prefecture(tx.directory, actor, Action.FORWARD).id
    if key not in RECONCILABLE:
        names = "、".join(f"{CATALOGUE[one].label}({one})" for one in RECONCILABLE)
        raise InvalidInput(f"調整できるのは{names}です。")
    if value is not None:
        checked_fact(key, value)
    elif key not in compilation_of(tx, disaster_id, prefecture).reconciled:
        raise Refused(f"{CATALOGUE[key].label}は調整されていません。")
    reconciled = FigureReconciled(
        key=key, value=value, reason=required_text(reason, "調整の理由", 500), basis=dict(basis)
    )
    record_for(tx, actor, disaster_id, prefecture, reconciled)


def choose_treatment(tx: Transaction, actor: Actor, incident_id: str, treatment: Treatment) -> None:
    """Overrule, for one municipal report, the rule by which overlapping reports are counted."""
    incident = incident_for(tx, actor, incident_id, Action.FORWARD)
    if incident.disaster_id is None or incident.origin.is_prefecture:
        raise Refused("この事案は集計の対象ではありません。")
    chosen = TreatmentChosen(incident_id=incident.id, treatment=treatment)
    record_for(tx, actor, incident.disaster_id, incident.origin.prefecture, chosen)


def write_own_texts(
    tx: Transaction, actor: Actor, disaster_id: str, texts: Mapping[str, str]
) -> None:
    """Fill in cells such as the prefecture's 災害対策本部. An empty text clears its cell."""
    prefecture = own_prefecture(tx.directory, actor, Action.FORWARD).id
    own, changes = compilation_of(tx, disaster_id, prefecture).own, {}
    for key, text in texts.items():
        if key not in OWN_TEXTS:
            raise InvalidInput(f"記入できる欄は {'、'.join(OWN_TEXTS)} です。")
        cleaned = checked_text(text.replace("\r\n", "\n"), CATALOGUE[key].label, MAX_NOTE_LENGTH)
        if cleaned != (own.text(key) or ""):
            changes[key] = Fact(cleaned) if cleaned else None
    if changes:
        record_for(tx, actor, disaster_id, prefecture, OwnTextsWritten(changes=changes))
