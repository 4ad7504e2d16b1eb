"""Who is owed which 報, worked out from the regulation without any of the routing code."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

FDMA = "fdma"


@dataclass
class Filed:
    number: int
    at: datetime
    prefecture: str | None
    """None for a prefecture's own report."""
    prefectures: set[str]
    kind: str
    hold: timedelta | None
    may_skip_prefecture: bool
    reached_prefecture: datetime | None = None


@dataclass
class Case:
    id: str
    live: bool
    user: str
    prefecture: str
    own: bool
    direct: bool
    reports: list[Filed] = field(default_factory=list)
    received: dict[str, list[int]] = field(default_factory=dict)
    """By desk, in order of first arrival."""

    @property
    def withdrawn(self):
        return self.reports[-1].kind == "withdrawal"

    def file(self, kind, now, hold_minutes):
        amending = kind in ("correction", "withdrawal")
        prefectures = set() if self.own else {self.prefecture}
        if amending:
            prefectures = prefectures.union(*(report.prefectures for report in self.reports))
        self.reports.append(
            Filed(
                number=len(self.reports) + 1,
                at=now,
                prefecture=None if self.own else self.prefecture,
                prefectures=prefectures,
                kind=kind,
                hold=hold_minutes and timedelta(minutes=hold_minutes),
                # An amendment is never held from an FDMA that is getting the report.
                may_skip_prefecture=self.own
                or self.direct
                or (amending and any(self.fdma_may_have(r.number, now) for r in self.reports)),
            )
        )

    def reach(self, desk, number, now):
        report = self.reports[number - 1]
        if desk == report.prefecture:
            report.reached_prefecture = report.reached_prefecture or now

    def fdma_may_have(self, number, now):
        """A later 報 takes the earlier ones with it."""
        return any(self._released(report, now) for report in self.reports[number - 1 :])

    def owed(self):
        """Every (desk, 報) that must arrive in the end."""
        owed = {(desk, report.number) for report in self.reports for desk in report.prefectures}
        spared = self.withdrawn and all(r.hold for r in self.reports) and FDMA not in self.received
        return owed if spared else owed | {(FDMA, report.number) for report in self.reports}

    def _released(self, report, now):
        if report.may_skip_prefecture:
            return True
        reached = report.reached_prefecture
        if (reached or now) - report.at >= timedelta(minutes=2):
            return True
        if report.kind in ("correction", "withdrawal") and report.number > 1:
            return bool(reached) and (
                now >= reached + (report.hold or timedelta())
                or any(self._released(r, now) for r in self.reports[: report.number - 1])
            )
        return bool(reached) and now >= reached + (report.hold or timedelta())
