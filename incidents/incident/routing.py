"""Which desk is owed which 報, by which route (第1の3 and 第1の5 of the regulation)."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.directory.addresses import addresses_for
from incidents.directory.state import Directory
from incidents.incident.delivery import Delivery, Owed
from incidents.incident.report import Filing, Report
from incidents.incident.state import Incident
from incidents.terms import AMENDING, IncidentStatus, Medium, ReportKind, Route

_CALLED_OFF = (IncidentStatus.WITHDRAWN, IncidentStatus.MERGED)


@dataclass(frozen=True)
class Leg:
    report: int
    to: str
    route: Route
    addition: str = ""


def legs_at_filing(incident: Incident, filing: Filing) -> list[Leg]:
    """Where a 報 goes the moment that it is filed. Forwarding follows later."""
    number, origin = filing.number, filing.origin
    prefectures = [] if origin.is_prefecture else [origin.prefecture]
    if filing.kind in AMENDING:
        earlier = (d.owed.to for d in incident.mails() if d.owed.route is Route.PREFECTURE)
        prefectures = list(dict.fromkeys([*prefectures, *earlier]))
    legs = [Leg(number, prefecture, Route.PREFECTURE) for prefecture in prefectures]
    if origin.is_prefecture:
        return legs + legs_to_fdma(incident, number, Route.FORWARDED)
    if _goes_directly(incident, filing):
        return legs + legs_to_fdma(incident, number, Route.DIRECT)
    return legs


def legs_to_fdma(incident: Incident, number: int, route: Route, addition: str = "") -> list[Leg]:
    """That 報, behind any earlier one that FDMA lacks, so that FDMA reads them in order."""
    legs = []
    for report in awaiting_fdma(incident):
        if report.filing.number < number:
            first = prefecture_mail(incident, report)
            failing = first.reached is None and (route is Route.FALLBACK or bool(first.attempts))
            earlier_route = Route.FALLBACK if failing else Route.FORWARDED
            legs.append(Leg(report.filing.number, incident.fdma, earlier_route))
    return [*legs, Leg(number, incident.fdma, route, addition)]


def awaiting_fdma(incident: Incident) -> list[Report]:
    """The 報 that went to the prefecture and have still to be passed on."""
    passed_on = {delivery.owed.report for delivery in incident.mails(to=incident.fdma)}
    waiting = [report for report in incident.reports if report.filing.number not in passed_on]
    # What was withdrawn while the prefecture held it need never trouble FDMA.
    if incident.status in _CALLED_OFF and not passed_on:
        held = all(report.filing.hold_minutes is not None for report in waiting)
        if held and all(prefecture_mail(incident, report).reached for report in waiting[:1]):
            return []
    return waiting


def forward_at(incident: Incident, report: Report) -> datetime | None:
    """When a waiting 報 is forwarded without anyone's help; None until the prefecture has it."""
    reached, filing = prefecture_mail(incident, report).reached, report.filing
    if reached is None:
        return None
    fdma_is_misinformed = filing.kind in AMENDING and bool(incident.mails(to=incident.fdma))
    if filing.hold_minutes is None or fdma_is_misinformed:
        return reached.at
    return reached.at + timedelta(minutes=filing.hold_minutes)


def held_reports(incident: Incident) -> list[Report]:
    """The 報 that the prefecture has and is reviewing."""
    return [report for report in awaiting_fdma(incident) if forward_at(incident, report)]


def prefecture_mail(incident: Incident, report: Report) -> Delivery:
    return incident.mails(to=report.filing.origin.prefecture, report=report.filing.number)[0]


def next_in_line(incident: Incident) -> list[Delivery]:
    """The deliveries that may be tried: none overtakes an earlier 報 to the same desk."""
    ready, blocked = [], set()
    for delivery in incident.deliveries:
        line = (delivery.owed.to, delivery.owed.medium)
        if delivery.due_at is not None and line not in blocked:
            ready.append(delivery)
            if not delivery.transmitted:
                blocked.add(line)
    return ready


def owed_for(incident: Incident, directory: Directory, legs: list[Leg]) -> tuple[Owed, ...]:
    """A mail for each leg, and a webhook where the desk takes one. Its policy is frozen here."""
    owed: list[Owed] = []
    for leg in legs:
        policy, desk = directory.policy(leg.to), directory.organisations.get(leg.to)
        hooked = addresses_for(directory, leg.to, incident.mode, Medium.WEBHOOK)
        for medium in list(Medium) if hooked else [Medium.MAIL]:
            owed.append(
                Owed(
                    id=len(incident.deliveries) + len(owed) + 1,
                    report=leg.report,
                    to=leg.to,
                    to_name=desk.name if desk else "消防庁",
                    route=leg.route,
                    medium=medium,
                    addition=leg.addition,
                    escalate_to=policy.escalate_to if medium is Medium.MAIL else (),
                    escalate_minutes=policy.escalate_minutes,
                )
            )
    return tuple(owed)


def _goes_directly(incident: Incident, filing: Filing) -> bool:
    routes = {delivery.owed.route for delivery in incident.mails(to=incident.fdma)}
    if filing.kind in AMENDING and routes & {Route.DIRECT, Route.FALLBACK}:
        return True
    if filing.kind is ReportKind.WITHDRAWAL:
        return incident.direct_requested
    before = incident.standing_report
    flooding = filing.facts.flag("calls_flooding")
    newly_flooding = flooding and not (before and before.filing.facts.flag("calls_flooding"))
    direct = filing.decision.direct or incident.direct
    return bool(
        incident.direct_requested
        or newly_flooding
        or (direct and not _direct_report_made(incident))
    )


def _direct_report_made(incident: Incident) -> bool:
    """Whether FDMA has had its first 直接即報 since any withdrawal."""
    for report in reversed(incident.reports):
        filing = report.filing
        if filing.kind is ReportKind.WITHDRAWAL:
            return False
        mails = incident.mails(to=incident.fdma, report=filing.number)
        qualified = filing.decision.direct or bool(filing.remarks)
        if qualified and any(mail.owed.route is Route.DIRECT for mail in mails):
            return True
    return False
