"""The audit as JSON. Intervals are in seconds."""

from collections.abc import Sequence

from incidents.times import iso
from projections.audit.figures import Audit, Figures, ReceptionFigures
from projections.audit.measures import Measures
from projections.audit.spread import DESK_BANDS, FIRST_REPORT_BANDS, Spread
from projections.incident_json import Json


def audit_json(audit: Audit) -> Json:
    return {
        "since": iso(audit.scope.since),
        "until": iso(audit.scope.until),
        "area": audit.scope.area or None,
        "at": iso(audit.at),
        "routed_only": audit.routed_only,
        **_figures(audit.total),
        "late_incidents": [_incident(one) for one in audit.total.late],
        "never_filed_incidents": [_incident(one) for one in audit.total.never_filed],
        "amendments": [
            {"incident": one.id, "report": made.report, "kind": made.kind.value}
            | {"at": iso(made.at), "org": made.org, "reason": made.reason}
            for one, made in audit.amendments
        ],
        "departments": [
            {"org": department.id, "name": department.name, **_figures(department.figures)}
            for department in audit.departments
        ],
    }


def _figures(figures: Figures) -> Json:
    forwarding = figures.forwarding
    return {
        "incidents": len(figures.incidents),
        **{kind.value: len(those) for kind, those in figures.by_timeliness.items()},
        "late_but_prompt_once_reportable": figures.late_but_prompt,
        "aware_assumed": figures.aware_assumed,
        "reports": figures.reports,
        "corrections": figures.corrections,
        "withdrawals": figures.withdrawals,
        "first_report": _spread(figures.first_report, FIRST_REPORT_BANDS),
        "first_report_once_reportable": _spread(figures.once_reportable, FIRST_REPORT_BANDS),
        "forwarding": _spread(forwarding.spread, DESK_BANDS)
        | {"held": forwarding.held, "bypassed": forwarding.bypassed},
        "acknowledged_by_prefecture": _reception(figures.at_prefecture),
        "acknowledged_by_fdma": _reception(figures.at_fdma),
    }


def _reception(figures: ReceptionFigures) -> Json:
    return _spread(figures.spread, DESK_BANDS) | {"unacknowledged": figures.unacknowledged}


def _spread(spread: Spread, minutes: Sequence[int]) -> Json:
    return {
        "count": spread.count,
        "median": spread.median,
        "p90": spread.p90,
        "longest": spread.longest,
        "bands": [{"up_to_minutes": b.up_to, "count": b.count} for b in spread.bands(minutes)],
    }


def _incident(one: Measures) -> Json:
    return {
        "id": one.id,
        "org": one.org,
        "title": one.title,
        "aware_at": iso(one.aware_at),
        "aware_assumed": one.aware_assumed,
        "reportable_at": one.reportable_at and iso(one.reportable_at),
        "seconds_from_aware": one.seconds_from_aware,
        "seconds_from_reportable": one.seconds_from_reportable,
        "dismissed_because": one.dismissal,
    }
