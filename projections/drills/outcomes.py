"""How each expected report turned out."""

import math
from dataclasses import dataclass
from datetime import datetime

from incidents.catalogue import CATALOGUE
from incidents.drills.script import form_name, route_name
from incidents.facts import shown
from incidents.terms import Term
from incidents.times import clock_time
from projections.drills.duties import Duty
from projections.drills.filed import Filed
from projections.drills.matching import Answer


class Fault(Term):
    MISSING = "missing", "未報告"
    LATE = "late", "遅れ"
    FORM = "form", "様式違い"
    ROUTE = "route", "経路違い"
    FIGURE = "figure", "数値違い"


@dataclass(frozen=True)
class Outcome:
    duty: Duty
    filed: Filed | None
    faults: dict[Fault, str]
    """Each with its particulars."""
    note: str = ""

    @property
    def undecided(self) -> bool:
        """Nothing has come, but its time had not run out."""
        return self.filed is None and not self.faults

    @property
    def verdict(self) -> str:
        if self.undecided:
            return "期限前"
        return "・".join(fault.label for fault in self.faults) or "適切"

    @property
    def seconds(self) -> float | None:
        """From the inject to 送信."""
        return (self.filed.at - self.duty.given_at).total_seconds() if self.filed else None

    @property
    def particulars(self) -> str:
        return "。".join(filter(None, [*self.faults.values(), self.note]))

    @property
    def as_filed(self) -> str:
        if self.filed is None:
            return ""
        filing = self.filed.report.filing
        return f"{filing.label} {form_name(filing.form)} {route_name(self.filed.direct)}"


def outcome_of(duty: Duty, answer: Answer | None, filed: list[Filed], now: datetime) -> Outcome:
    if answer is None:
        overdue = {Fault.MISSING: f"{clock_time(duty.due_at)}の期限を過ぎても報告がありません"}
        return Outcome(duty, None, overdue if now > duty.due_at else {})
    report, expected = answer.filed, duty.expected
    faults = {}
    if report.at > duty.due_at:
        minutes = math.ceil((report.at - duty.due_at).total_seconds() / 60)
        faults[Fault.LATE] = f"期限を{minutes}分超過"
    if expected.form and expected.form is not report.form:
        faults[Fault.FORM] = f"{form_name(expected.form)}のところ{form_name(report.form)}"
    if expected.direct is not None and _took_wrong_route(expected.direct, report):
        faults[Fault.ROUTE] = f"{route_name(expected.direct)}のところ{route_name(report.direct)}"
    if answer.wrong:
        faults[Fault.FIGURE] = "、".join(
            f"{CATALOGUE[key].label}{shown(key, expected.figures[key])}のところ"
            + shown(key, report.facts.get(key))
            for key in answer.wrong
        )
    withdrawn = _withdrawal_of(report, filed)
    if withdrawn and not any(f.thread == report.thread and f.at > withdrawn.at for f in filed):
        faults[Fault.MISSING] = f"{clock_time(withdrawn.at)}に取り消されました"
    return Outcome(duty, report, faults, _note(answer))


def _took_wrong_route(direct: bool, report: Filed) -> bool:
    if report.report.filing.origin.is_prefecture:
        return False
    # Only the first 直接即報 goes straight to FDMA; later 報 rightly go through the prefecture.
    return not report.ever_direct if direct else report.direct


def _withdrawal_of(report: Filed, filed: list[Filed]) -> Filed | None:
    return next((f for f in filed if f.withdrawal and f.thread == report.thread), None)


def _note(answer: Answer) -> str:
    if answer.made_good:
        label = answer.made_good.report.filing.label
        return f"{clock_time(answer.made_good.at)}の{label}で正しい内容になりました"
    if answer.filed.carried:
        return f"{form_name(answer.filed.report.filing.form)}に含めて報告"
    return ""
