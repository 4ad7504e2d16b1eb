"""Giving injects: by the clock, when a report comes, or by the controller's hand."""

from collections.abc import Sequence

from incidents.actors import SYSTEM, Actor
from incidents.commands.access import required_text
from incidents.drills.access import under_way
from incidents.drills.events import ConditionMet, InjectAdded, InjectGiven
from incidents.drills.script import Inject, Trigger
from incidents.drills.state import Drill, DrillStatus
from incidents.errors import InvalidInput, Refused
from incidents.incident.report import Filing
from incidents.store.transaction import Transaction
from incidents.streams import Timer
from incidents.terms import ReportKind

MAX_TEXT_LENGTH = 3_000


def timers(drill: Drill) -> list[Timer]:
    """Earliest first, and in the table's order within a minute."""
    if drill.status is not DrillStatus.RUNNING:
        return []
    due = [
        Timer(
            str(inject.number),
            drill.began_at if inject.minute is None else drill.at(inject.minute),
            drill.id,
        )
        for inject in drill.waiting
        if inject.timed or inject.number in drill.met
    ]
    return sorted(due, key=lambda timer: timer.due_at)


def fire(tx: Transaction, drill: Drill, timer: str) -> None:
    tx.record(drill, InjectGiven(number=int(timer)), SYSTEM)


def give_what_is_due(tx: Transaction, drill: Drill) -> None:
    for timer in timers(drill):
        if timer.due_at <= tx.time_on(drill.id):
            fire(tx, drill, timer.name)


def release(tx: Transaction, actor: Actor, drill_id: str, number: int) -> Drill:
    """Give an inject now, whatever its time or condition."""
    drill = under_way(tx, actor, drill_id)
    if drill.inject(number).number in drill.given:
        raise Refused(f"No.{number} は付与済みです。")
    tx.record(drill, InjectGiven(number=number), actor)
    return drill


def improvise(
    tx: Transaction, actor: Actor, drill_id: str, text: str, to: Sequence[str] = ()
) -> Inject:
    """Give an inject that the script lacks, to these organisations or to everyone."""
    drill = under_way(tx, actor, drill_id)
    orgs = [tx.directory.org(org) for org in to]
    if outsider := next((org for org in orgs if org.id not in drill.participants), None):
        raise InvalidInput(f"{outsider.name}はこの訓練に参加していません。")
    cast: dict[str, tuple[str, ...]] = {}
    for org in orgs:
        # The script may have given that name to somebody else.
        free = drill.cast.get(org.name, (org.id,)) == (org.id,)
        cast[org.name if free else f"{org.name}({org.id})"] = (org.id,)
    inject = Inject(
        number=max(drill.injects) + 1,
        minute=None,
        text=required_text(text, "付与内容", MAX_TEXT_LENGTH),
        to=tuple(cast),
        condition="臨時付与",
        source="訓練統制",
    )
    tx.record(drill, InjectAdded(inject=inject, cast=cast), actor)
    tx.record(drill, InjectGiven(number=inject.number), actor)
    return inject


def note_report(
    tx: Transaction, drill: Drill, incident_id: str, filing: Filing, *, direct: bool
) -> None:
    """Set off the injects that were waiting for this report."""
    if drill.over or filing.kind is ReportKind.WITHDRAWAL:
        return
    for inject in drill.waiting:
        waits = inject.number not in drill.met
        if waits and inject.trigger and _sets_off(drill, inject.trigger, filing, direct):
            tx.record(drill, ConditionMet(number=inject.number, incident_id=incident_id), SYSTEM)
    give_what_is_due(tx, drill)


def _sets_off(drill: Drill, trigger: Trigger, filing: Filing, direct: bool) -> bool:
    senders = {filing.origin.org, filing.origin.municipality}
    return (
        (not trigger.reporter or not senders.isdisjoint(drill.orgs((trigger.reporter,))))
        and trigger.form in (None, filing.form)
        and trigger.number in (None, filing.number)
        and (direct or not trigger.direct)
        and (filing.number > 1 or not trigger.follow_up)
    )
