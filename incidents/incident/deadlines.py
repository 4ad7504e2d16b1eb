"""Everything that falls due for an incident, worked out from its state alone."""

from collections.abc import Iterator
from datetime import timedelta

from incidents.incident import routing
from incidents.incident.delivery import Delivery
from incidents.incident.state import FIRST_REPORT_WITHIN, Incident
from incidents.streams import Timer
from incidents.terms import IncidentStatus

FIRST_REPORT_REMINDERS = {
    "15min": timedelta(minutes=15),
    "25min": timedelta(minutes=25),
    "overdue": FIRST_REPORT_WITHIN,
}
# An incident that is late from the start gets this long before colleagues are woken.
_LATE_START_GRACE = timedelta(minutes=2)
_UNSENT_AFTER = timedelta(minutes=10)
_SILENT_AFTER = timedelta(hours=1)
_SILENT_AFTER_NO_CHANGE = timedelta(hours=3)
_LAPSE_AFTER = timedelta(hours=24)
TROUBLE_AFTER = timedelta(seconds=45)
FALLBACK_AFTER = timedelta(minutes=2)


def timers(incident: Incident) -> list[Timer]:
    return [*_reminders(incident), *_passing_on(incident), *_chasing(incident)]


def unacknowledged(incident: Incident) -> list[Delivery]:
    """For each desk, the earliest 報 that it has had since the last one it acknowledged."""
    earliest: dict[str, Delivery] = {}
    for delivery in incident.mails():
        if delivery.receipt:
            earliest.pop(delivery.owed.to, None)
        elif delivery.reached:
            earliest.setdefault(delivery.owed.to, delivery)
    return list(earliest.values())


def _reminders(incident: Incident) -> Iterator[Timer]:
    clock, quiet = incident.clock_id, incident.quiet_since
    if incident.active and incident.decision.review_at:
        yield Timer("review", incident.decision.review_at, clock)
    if incident.owes_first_report:
        yield from _first_report_reminders(incident)
    elif incident.status is IncidentStatus.DRAFT:
        if not incident.decision.review_at and not incident.parent_id:
            yield Timer("lapse", quiet + _LAPSE_AFTER, clock)
    elif incident.status in (IncidentStatus.OPEN, IncidentStatus.CLOSED) and not incident.parent_id:
        unsent = quiet > incident.reports[-1].stamp.at and incident.has_news
        if unsent and "unsent" not in incident.reminded:
            yield Timer("remind:unsent", quiet + _UNSENT_AFTER, clock)
        if incident.active and "silent" not in incident.reminded:
            wait = _SILENT_AFTER_NO_CHANGE if incident.unchanged_confirmed else _SILENT_AFTER
            yield Timer("remind:silent", quiet + wait, clock)


def _first_report_reminders(incident: Incident) -> Iterator[Timer]:
    since = incident.reportable_since or incident.opened_at
    # From the last backwards: once one has been given, the earlier ones are pointless.
    for name, after in reversed(FIRST_REPORT_REMINDERS.items()):
        if name in incident.reminded:
            return
        due_at = incident.aware_at + after
        if due_at > since:
            yield Timer(f"remind:{name}", due_at, incident.clock_id)
        elif name == "overdue":
            yield Timer(f"remind:{name}", since + _LATE_START_GRACE, incident.clock_id)


def _passing_on(incident: Incident) -> Iterator[Timer]:
    for report in routing.awaiting_fdma(incident):
        number = report.filing.number
        if forward_at := routing.forward_at(incident, report):
            yield Timer(f"forward:{number}", forward_at, incident.clock_id)
        else:
            # Mail takes real time, however fast a drill's clock runs.
            yield Timer(f"fallback:{number}", report.stamp.recorded_at + FALLBACK_AFTER)


def _chasing(incident: Incident) -> Iterator[Timer]:
    for delivery in incident.deliveries:
        if delivery.reached is None and not delivery.trouble_raised:
            yield Timer(f"trouble:{delivery.owed.id}", delivery.queued_at + TROUBLE_AFTER)
    for delivery in unacknowledged(incident):
        owed = delivery.owed
        if delivery.reached and delivery.escalations < len(owed.escalate_to):
            step = delivery.escalations + 1
            due_at = delivery.reached.at + timedelta(minutes=owed.escalate_minutes * step)
            yield Timer(f"escalate:{owed.id}:{step}", due_at, incident.clock_id)
