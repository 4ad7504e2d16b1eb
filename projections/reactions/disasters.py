"""A filed form 4 goes under a disaster without anyone having to ask."""

from incidents.incident.relation_events import JoinedDisaster
from incidents.incident.report_events import ReportFiled
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
from incidents.streams import Entry
from projections.reacting import reacts_to
from projections.totals.grouping import group, learn_from, needs_a_disaster


@reacts_to(ReportFiled)
def group_form_4(tx: Transaction, incident: Incident, event: ReportFiled, entry: Entry) -> None:
    if needs_a_disaster(tx, incident):
        group(tx, incident)


@reacts_to(ReportFiled, JoinedDisaster)
def learn_type_and_name(tx: Transaction, incident: Incident, event: object, entry: Entry) -> None:
    learn_from(tx, incident)
