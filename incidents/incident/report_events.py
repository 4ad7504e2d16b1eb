"""Events that file a 報. Each carries the clauses and routes decided at that moment."""

from incidents.incident.delivery import Owed
from incidents.incident.delivery_events import owe
from incidents.incident.draft_events import IncidentEvent, break_silence
from incidents.incident.report import Filing, Report
from incidents.incident.state import Incident
from incidents.streams import Entry
from incidents.terms import IncidentStatus, ReportKind


class ReportFiled(IncidentEvent):
    filing: Filing
    owed: tuple[Owed, ...]

    def change(self, state: Incident, entry: Entry) -> None:
        state.reports.append(Report(self.filing, entry.stamp, entry.version, entry.digest))
        state.status = self.status_after(state)
        if self.filing.kind is not ReportKind.WITHDRAWAL:
            state.decision = self.filing.decision
            state.draft.unfiled, state.draft.attachments = [], []
        if state.form_requested is self.filing.form:
            state.form_requested = None
        if not state.assignee and entry.stamp.org == state.origin.org:
            state.assignee = entry.stamp.actor
        owe(state, self.owed, entry)
        break_silence(state, entry)

    def status_after(self, state: Incident) -> IncidentStatus:
        return IncidentStatus.OPEN


class FirstReportFiled(ReportFiled):
    topic = "incident.first_report_filed"


class UpdateFiled(ReportFiled):
    topic = "incident.update_filed"


class CorrectionFiled(ReportFiled):
    topic = "incident.correction_filed"

    def status_after(self, state: Incident) -> IncidentStatus:
        return state.status


class FinalReportFiled(ReportFiled):
    topic = "incident.final_report_filed"

    def status_after(self, state: Incident) -> IncidentStatus:
        return IncidentStatus.CLOSED


class WithdrawalFiled(ReportFiled):
    topic = "incident.withdrawal_filed"

    def status_after(self, state: Incident) -> IncidentStatus:
        return IncidentStatus.WITHDRAWN


FILED_AS: dict[ReportKind, type[ReportFiled]] = {
    ReportKind.FIRST: FirstReportFiled,
    ReportKind.UPDATE: UpdateFiled,
    ReportKind.CORRECTION: CorrectionFiled,
    ReportKind.FINAL: FinalReportFiled,
    ReportKind.WITHDRAWAL: WithdrawalFiled,
}
