"""What the prefecture's and FDMA's desks do with an incident."""

from incidents.actors import SYSTEM, Actor
from incidents.catalogue import CATALOGUE
from incidents.commands.access import MAX_NOTE_LENGTH, incident_for, required_text
from incidents.commands.delivering import pass_to_fdma
from incidents.commands.drafting import record_statement
from incidents.commands.opening import open_incident, refuse_if_gone
from incidents.errors import NotFound, Refused
from incidents.facts import Fact, checked_text
from incidents.incident.desk_events import (
    DirectReportsRequested,
    FormRequested,
    QuestionAnswered,
    QuestionAsked,
)
from incidents.incident.state import Incident
from incidents.policy import Action
from incidents.store.transaction import Transaction
from incidents.terms import Form, Route

_FORM_4 = {Form.DISASTER, Form.DAMAGE}


def forward(
    tx: Transaction,
    actor: Actor,
    incident_id: str,
    *,
    report: int | None = None,
    addition: str = "",
) -> None:
    """Forward a 報 now, by default the latest. With an addition it goes even if FDMA has it."""
    incident = incident_for(tx, actor, incident_id, Action.FORWARD)
    number = incident.report(report).filing.number
    addition = checked_text(addition, "補足", MAX_NOTE_LENGTH)
    sent = incident.mails(to=incident.fdma, report=number)
    if sent and addition in ("", *(delivery.owed.addition for delivery in sent)):
        raise Refused(f"第{number}報は消防庁へ送付済みです。")
    if sent and number < len(incident.reports):
        raise Refused(f"補足は最新の第{len(incident.reports)}報に付けてください。")
    pass_to_fdma(tx, actor, incident, number, Route.FORWARDED, addition)


def ask(tx: Transaction, actor: Actor, incident_id: str, text: str) -> int:
    """Put a question to the officer; returns its number."""
    incident = incident_for(tx, actor, incident_id, Action.RECEIVE)
    refuse_if_gone(incident)
    number = len(incident.questions) + 1
    tx.record(incident, QuestionAsked(number=number, text=required_text(text, "質問")), actor)
    return number


def answer(tx: Transaction, actor: Actor, incident_id: str, number: int, text: str) -> None:
    incident = incident_for(tx, actor, incident_id, Action.REPORT)
    if not 1 <= number <= len(incident.questions):
        raise NotFound(f"質問 {number} はありません。")
    tx.record(incident, QuestionAnswered(number=number, text=required_text(text, "回答")), actor)


def request_direct_reports(tx: Transaction, actor: Actor, incident_id: str) -> None:
    """FDMA asks that later 報 also come to it directly (第1の3(4))."""
    incident = incident_for(tx, actor, incident_id, Action.REQUEST)
    refuse_if_gone(incident)
    if incident.direct_requested:
        raise Refused("続報の直接報告は要請済みです。")
    tx.record(incident, DirectReportsRequested(), actor)


def request_form(
    tx: Transaction, actor: Actor, incident_id: str, form: Form, note: str = ""
) -> list[Incident]:
    """FDMA asks for a form that would be omitted (第1の4(1)); returns the incidents that owe it."""
    incident = incident_for(tx, actor, incident_id, Action.REQUEST)
    refuse_if_gone(incident)
    if form is incident.form or form in incident.forms_asked_for:
        raise Refused(f"{form.label}は報告済みか、要請済みです。")
    if {form, incident.form} <= _FORM_4:
        owing = [incident]
    else:
        attached = [r.id for r in incident.related.values() if r.form is form]
        owing = [tx.get(Incident, one) for one in attached] or [_companion(tx, incident, form)]
    requested = FormRequested(
        form=form,
        note=checked_text(note, "要請の内容", MAX_NOTE_LENGTH),
        owed_by=tuple(one.id for one in owing),
    )
    for one in {one.id: one for one in [incident, *owing]}.values():
        tx.record(one, requested, actor)
    return owing


def _companion(tx: Transaction, incident: Incident, form: Form) -> Incident:
    """A draft on the requested form, starting from what the incident already knows."""
    companion = open_incident(
        tx,
        SYSTEM,
        incident.mode,
        org=incident.origin.org,
        municipality=incident.origin.municipality,
        drill_id=incident.drill_id,
    )
    # A disaster's figures cover the whole municipality, not the one fire that FDMA asks about.
    known = {} if incident.form in _FORM_4 else incident.facts
    facts = {key: fact for key, fact in known.items() if form in CATALOGUE[key].forms}
    record_statement(tx, SYSTEM, companion, {**facts, "form": Fact(form.value)}, {})
    return companion
