"""An incident as JSON, for `sokuho show`, the API and webhooks."""

from typing import Any

from incidents.incident import describe
from incidents.incident.delivery import Delivery
from incidents.incident.report import Decision, Report
from incidents.incident.state import Incident
from incidents.times import iso

Json = dict[str, Any]


def incident_json(incident: Incident) -> Json:
    facts, origin = incident.facts, incident.origin
    return {
        "id": incident.id,
        "mode": incident.mode.value,
        "form": incident.form and incident.form.value,
        "status": incident.status.value,
        "title": describe.title(incident.form, facts),
        "version": incident.version,
        "org": origin.org,
        "prefecture": origin.prefecture,
        "municipality": origin.municipality or None,
        "assignee": incident.assignee or None,
        "opened_at": iso(incident.opened_at),
        "deadline": iso(incident.deadline) if incident.owes_first_report else None,
        "drill": incident.drill_id,
        "disaster": incident.disaster_id,
        "attached_to": incident.parent_id,
        "merged_into": incident.merged_into,
        "facts": facts.to_json(),
        "suspected_facts": facts.to_json(suspected=True),
        "conflicts": list(incident.draft.conflicts),
        **_decision_json(incident.decision),
        "direct": incident.direct,
        "reports": [
            {
                **report_json(report),
                "direct": report.filing.decision.direct and not origin.is_prefecture,
                "deliveries": [
                    _delivery_json(delivery)
                    for delivery in incident.deliveries
                    if delivery.owed.report == report.filing.number
                ],
            }
            for report in incident.reports
        ],
    }


def report_json(report: Report) -> Json:
    filing = report.filing
    return {
        "number": filing.number,
        "kind": filing.kind.value,
        "form": filing.form.value,
        "reported_at": iso(report.stamp.at),
        "reporter": report.stamp.name,
        "channel": report.stamp.channel.value,
        "facts": filing.facts.to_json(),
        "suspected_facts": filing.facts.to_json(suspected=True),
        "changed": list(filing.changed),
        "reason": filing.reason or None,
        "remarks": list(filing.remarks),
        **_decision_json(filing.decision),
        "digest": report.digest,
    }


def _decision_json(decision: Decision) -> Json:
    return {
        "edition": decision.edition,
        "direct": decision.direct,
        "clauses": list(decision.clauses(suspected=False)),
        "suspected": list(decision.clauses(suspected=True)),
    }


def _delivery_json(delivery: Delivery) -> Json:
    owed, receipt = delivery.owed, delivery.receipt
    return {
        "id": owed.id,
        "to": owed.to,
        "route": owed.route.value,
        "status": delivery.status.value,
        "medium": owed.medium.value,
        "attempts": len(delivery.attempts),
        "recipients": [
            {"address": result.address, "outcome": result.outcome.value, "detail": result.detail}
            for result in delivery.latest.values()
        ],
        "reached_at": delivery.reached and iso(delivery.reached.at),
        "received_by": receipt and receipt.name,
        "by_phone": bool(receipt and receipt.by_phone),
    }
