"""From an incident's state to its measures. It runs at every event, so it stays cheap."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from incidents.actors import Stamp
from incidents.incident import describe, routing
from incidents.incident.delivery import Delivery
from incidents.incident.report import Report
from incidents.incident.state import Incident
from incidents.terms import AMENDING, Channel, IncidentStatus, Route
from projections.audit.measures import Amendment, Exemption, Forwarding, Measures, Reception

# Facts that follow the first message this closely are part of the same first account.
_FIRST_ACCOUNT = timedelta(minutes=1)


def measured(incident: Incident, shown: Incident) -> Measures:
    """All contents come from `shown`, which is the incident or the part routed to FDMA."""
    reports = shown.reports
    first = reports[0] if reports else None
    # Once it is filed, only filed figures count: an unsent draft changes no statistic.
    facts = reports[-1].filing.facts if reports else shown.draft.facts
    origin = first.filing.origin if first else shown.origin
    aware_at = facts.time("aware_at") or shown.opened_at
    first_aware_at = first.filing.facts.time("aware_at") if first else None
    form = reports[-1].filing.form if reports else shown.form
    compiled = origin.is_prefecture and bool(facts.flag("compiled"))
    since, dismissal = incident.reportable_since, shown.dismissal
    return Measures(
        id=shown.id,
        org=origin.org,
        org_name=origin.org_name,
        prefecture_name=origin.prefecture_name,
        title=describe.title(form, facts),
        form=form,
        status=shown.status,
        direct=any(r.filing.decision.direct for r in reports) if reports else shown.direct,
        exemption=_exemption(shown, since, compiled=compiled),
        aware_at=aware_at,
        aware_assumed=aware_at == shown.opened_at and not _aware_was_stated(incident),
        aware_first_reported=first_aware_at if first_aware_at != aware_at else None,
        reportable_at=since if since and since - shown.opened_at > _FIRST_ACCOUNT else None,
        first_report_at=first.stamp.at if first else None,
        dismissal=dismissal.reason if dismissal else None,
        reports=len(reports),
        forwardings=tuple(_forwardings(shown)),
        receptions=tuple(_receptions(shown)),
        amendments=tuple(_amendment(r) for r in reports if r.filing.kind in AMENDING),
    )


def _exemption(
    incident: Incident, reportable_since: datetime | None, *, compiled: bool
) -> Exemption | None:
    if incident.status is IncidentStatus.MERGED:
        return Exemption.MERGED
    if compiled:
        return Exemption.COMPILED
    if incident.reports:
        owed = reportable_since or incident.reports[0].filing.decision.report
        return None if owed else Exemption.VOLUNTARY
    if incident.dismissal and incident.dismissal.stamp.channel is Channel.JMA:
        return Exemption.TELEGRAM_CANCELLED
    if reportable_since:
        return None
    return Exemption.ATTACHED if incident.decision.report else Exemption.BELOW_CRITERIA


def _aware_was_stated(incident: Incident) -> bool:
    """Not merely taken from the first message or from a telegram's arrival."""
    draft = incident.draft
    return (
        draft.facts.time("aware_at") == incident.opened_at
        and draft.authors["aware_at"].stamp.channel is not Channel.JMA
    )


def _forwardings(incident: Incident) -> Iterator[Forwarding]:
    onward = {mail.owed.report: mail for mail in reversed(incident.mails(to=incident.fdma))}
    for number, mail in sorted(onward.items()):
        report = incident.report(number)
        if mail.owed.route is Route.FALLBACK:
            yield Forwarding(number, Route.FALLBACK)
        elif mail.owed.route is Route.FORWARDED and not report.filing.origin.is_prefecture:
            seconds = _seconds(routing.prefecture_mail(incident, report), mail.stamp)
            by_person = bool(mail.stamp.actor) and mail.stamp.org == report.filing.origin.prefecture
            yield Forwarding(number, Route.FORWARDED, seconds, by_person)
    if len(onward) < len(incident.reports):
        yield from (Forwarding(r.filing.number, None) for r in routing.held_reports(incident))


def _receptions(incident: Incident) -> Iterator[Reception]:
    """Acknowledging a 報 covers the earlier ones, as it ends their escalation."""
    covering: dict[str, Stamp] = {}
    for mail in reversed(incident.mails()):
        desk = mail.owed.to
        if mail.receipt and (desk not in covering or mail.receipt.stamp.at < covering[desk].at):
            covering[desk] = mail.receipt.stamp
        if mail.reached:
            seconds = _seconds(mail, covering[desk]) if desk in covering else None
            name = mail.owed.to_name
            yield Reception(mail.owed.report, desk, name, desk == incident.fdma, seconds)


def _seconds(mail: Delivery, done: Stamp) -> float:
    """From its arrival; from its queueing if the desk acted before any mail had arrived."""
    reached = mail.reached
    is_the_arrival = mail.receipt is not None and mail.receipt.stamp == reached == done
    start = mail.stamp if reached is None or reached.at > done.at or is_the_arrival else reached
    return max(0, int((done.at - start.at).total_seconds()))


def _amendment(report: Report) -> Amendment:
    filing, origin = report.filing, report.filing.origin
    return Amendment(
        filing.number, filing.kind, report.stamp.at, origin.org, origin.org_name, filing.reason
    )
