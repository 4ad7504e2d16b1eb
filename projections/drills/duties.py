"""The reports that a drill's players owe, one for each inject and reporting organisation."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from incidents.directory.state import Directory
from incidents.drills.script import Expectation, Inject
from incidents.drills.state import Drill
from incidents.terms import Form

DISASTER_FORMS = (Form.DISASTER, Form.DAMAGE)


@dataclass(frozen=True, eq=False)
class Duty:
    inject: Inject
    expected: Expectation
    org: str
    org_name: str
    given_at: datetime
    due_at: datetime

    @property
    def cumulative(self) -> bool:
        """A disaster's 報 tells the whole story so far, so one can answer several injects."""
        return self.expected.form in DISASTER_FORMS


def duties_in(drill: Drill, directory: Directory) -> list[Duty]:
    """In the order given. An inject that was never given asks nothing of anybody."""
    duties = []
    for number, stamp in drill.given.items():
        inject = drill.injects[number]
        if (expected := inject.expectation) is None:
            continue
        due_at = stamp.at + timedelta(minutes=expected.within)
        # An inject that came after its own deadline must not make everybody late.
        if expected.by is not None and drill.at(expected.by) > stamp.at:
            due_at = drill.at(expected.by)
        for org in _reporters(drill, directory, inject):
            duties.append(Duty(inject, expected, org, directory.org(org).name, stamp.at, due_at))
    return duties


def _reporters(drill: Drill, directory: Directory, inject: Inject) -> tuple[str, ...]:
    if inject.reporters:
        return drill.orgs(inject.reporters)
    local = tuple(org for org in drill.participants if not directory.org(org).receives)
    return local or drill.participants
