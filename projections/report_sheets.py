"""From a filed 報 to what is printed. Only stored values are used, so it never changes."""

from dataclasses import replace
from datetime import datetime

from incidents.incident.delivery import Delivery
from incidents.incident.report import Filing, Report
from incidents.incident.state import Incident
from projections.forms.sheet import AnnexRow, Sheet


def filed_sheet(incident: Incident, report: Report) -> Sheet:
    sheet = preview_sheet(incident, report.filing, report.stamp.name, report.stamp.at)
    return replace(sheet, digest=report.digest)


def delivered_sheet(incident: Incident, delivery: Delivery) -> Sheet:
    """The copy that one desk is sent: the filed one, with any addition by the prefecture."""
    sheet = filed_sheet(incident, incident.report(delivery.owed.report))
    if not delivery.owed.addition:
        return sheet
    addition = f"{sheet.prefecture}からの補足({delivery.stamp.name}): {delivery.owed.addition}"
    return replace(sheet, remarks=(*sheet.remarks, addition))


def preview_sheet(incident: Incident, filing: Filing, reporter: str, at: datetime) -> Sheet:
    origin, decision = filing.origin, filing.decision
    return Sheet(
        form=filing.form,
        mode=incident.mode,
        kind=filing.kind,
        number=filing.number,
        reported_at=at,
        prefecture=origin.prefecture_name,
        municipality=origin.label,
        reporter=reporter,
        facts=filing.facts,
        edition=decision.edition,
        incident_id=incident.id,
        digest="",
        clauses=decision.clauses(suspected=False),
        suspected_clauses=decision.clauses(suspected=True),
        direct=decision.direct and not origin.is_prefecture,
        changed=frozenset(filing.changed),
        reason=filing.reason,
        amends=filing.amends,
        receiver=filing.receiver,
        remarks=filing.remarks,
        annex=tuple(AnnexRow(line.municipality, line.facts) for line in filing.annex),
    )
