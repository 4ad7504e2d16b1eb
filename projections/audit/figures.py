"""The audit's figures for a period and an area."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from incidents.actors import Actor
from incidents.disclosure import sees_only_routed
from incidents.store.transaction import Transaction
from incidents.terms import ReportKind, Route
from projections.audit.measures import Amendment, Forwarding, Measures, Reception, Timeliness
from projections.audit.scope import Scope, in_scope
from projections.audit.spread import Spread
from projections.models.audit import audit_list

MAX_INCIDENTS = 100_000


class Figures:
    """Of a set of incidents: a whole area's, or one department's."""

    def __init__(
        self, incidents: list[Measures], amendments: Iterable[Amendment], now: datetime
    ) -> None:
        self.incidents = incidents
        self.by_timeliness: dict[Timeliness, list[Measures]] = {kind: [] for kind in Timeliness}
        for incident in incidents:
            self.by_timeliness[incident.timeliness(now)].append(incident)
        self.in_time = self.by_timeliness[Timeliness.IN_TIME]
        self.late = sorted(
            self.by_timeliness[Timeliness.LATE], key=lambda one: -(one.seconds_from_aware or 0)
        )
        self.never_filed = self.by_timeliness[Timeliness.NEVER_FILED]
        timed = self.in_time + self.late
        self.due = len(timed) + len(self.never_filed)
        """The first reports that were filed, or should have been by now."""
        self.first_report = Spread(one.seconds_from_aware for one in timed)
        self.once_reportable = Spread(one.seconds_from_reportable for one in timed)
        self.late_but_prompt = sum(one.prompt_once_reportable for one in self.late)
        self.aware_assumed = sum(one.aware_assumed for one in timed)
        self.exempt = Counter(one.exemption for one in incidents if one.exemption)
        self.reports = sum(one.reports for one in incidents)
        kinds = Counter(amendment.kind for amendment in amendments)
        self.corrections = kinds[ReportKind.CORRECTION]
        self.withdrawals = kinds[ReportKind.WITHDRAWAL]
        forwardings = [step for one in incidents for step in one.forwardings]
        self.forwarding = ForwardingFigures(forwardings)
        receptions = [step for one in incidents for step in one.receptions]
        self.at_prefecture = ReceptionFigures([r for r in receptions if not r.at_fdma])
        self.at_fdma = ReceptionFigures([r for r in receptions if r.at_fdma])

    @property
    def percent_in_time(self) -> float | None:
        """Rounded down, so that 100 means every one."""
        return len(self.in_time) * 1000 // self.due / 10 if self.due else None


class ForwardingFigures:
    def __init__(self, steps: list[Forwarding]) -> None:
        self.spread = Spread(step.seconds for step in steps)
        self.by_person = sum(step.by_person for step in steps)
        self.held = sum(step.route is None for step in steps)
        self.bypassed = sum(step.route is Route.FALLBACK for step in steps)


class ReceptionFigures:
    def __init__(self, steps: list[Reception]) -> None:
        self.reached = len(steps)
        self.spread = Spread(step.seconds for step in steps)
        self.unacknowledged = self.reached - self.spread.count


@dataclass(frozen=True)
class Department:
    id: str
    name: str
    prefecture_name: str
    figures: Figures


@dataclass(frozen=True)
class Audit:
    scope: Scope
    label: str
    at: datetime
    routed_only: bool
    total: Figures
    departments: list[Department]
    """Those with the most missing and late reports first."""
    desks: list[tuple[str, ReceptionFigures]]
    amendments: list[tuple[Measures, Amendment]]
    """Newest first."""


@dataclass
class _Share:
    name: str
    prefecture_name: str
    incidents: list[Measures] = field(default_factory=list)
    amendments: list[Amendment] = field(default_factory=list)


def audit(tx: Transaction, actor: Actor, scope: Scope) -> Audit:
    """Only 本番 incidents have rows, so no drill or test can enter a figure."""
    rows = in_scope(tx, actor, scope, audit_list.c.measures, MAX_INCIDENTS)
    incidents = [Measures.from_json(row) for row in rows]
    amendments = [(one, amendment) for one in incidents for amendment in one.amendments]
    return Audit(
        scope=scope,
        label=scope.label(tx.directory, actor),
        at=tx.now,
        routed_only=sees_only_routed(tx.directory, actor),
        total=Figures(incidents, (amendment for _, amendment in amendments), tx.now),
        departments=_departments(incidents, tx.now),
        desks=_desks(incidents),
        amendments=sorted(amendments, key=lambda pair: (pair[1].at, pair[1].report), reverse=True),
    )


def _departments(incidents: list[Measures], now: datetime) -> list[Department]:
    shares: dict[str, _Share] = {}
    for one in incidents:
        shares.setdefault(one.org, _Share(one.org_name, one.prefecture_name)).incidents.append(one)
        for made in one.amendments:
            share = shares.setdefault(made.org, _Share(made.org_name, one.prefecture_name))
            share.amendments.append(made)
    departments = [
        Department(org, s.name, s.prefecture_name, Figures(s.incidents, s.amendments, now))
        for org, s in shares.items()
    ]
    return sorted(
        departments, key=lambda d: (-len(d.figures.never_filed), -len(d.figures.late), d.id)
    )


def _desks(incidents: list[Measures]) -> list[tuple[str, ReceptionFigures]]:
    by_desk: dict[str, list[Reception]] = {}
    for one in incidents:
        for step in one.receptions:
            by_desk.setdefault(step.desk, []).append(step)
    return [(steps[-1].desk_name, ReceptionFigures(steps)) for _, steps in sorted(by_desk.items())]
