"""Opening and amending one organisation's draft. Nothing here files a report."""

from collections.abc import Sequence

from incidents.commands import drafting, opening, relating
from incidents.disasters import Disaster
from incidents.facts import Fact, shown
from incidents.incident.deadlines import FIRST_REPORT_REMINDERS
from incidents.incident.state import Incident
from incidents.jma.duty import Cause, Duty, Outcome, severity
from incidents.jma.staffing import on_duty, reporter_for
from incidents.jma.watch import JMA, RemindersWaived, untouched
from incidents.store.transaction import Transaction
from incidents.terms import Channel, IncidentStatus, OrgKind
from incidents.times import day_and_time
from intake.jma.facts import LEVEL_FACTS, facts_of

_CALLED_OFF = (IncidentStatus.DISMISSED, IncidentStatus.WITHDRAWN)


class Drafts:
    def __init__(self, tx: Transaction, disaster: Disaster, quiet: bool) -> None:
        self.tx, self.disaster, self.quiet = tx, disaster, quiet

    def begin(self, org: str, causes: Sequence[Cause], twin: Incident | None) -> Duty:
        if twin is None:
            return self._duty(org, self._open(org, causes), causes, Outcome.OPENED)
        if not twin.origin.municipality and org != twin.origin.org:
            opening.set_municipality(self.tx, JMA, twin.id, org)
        relating.join_disaster(self.tx, JMA, twin.id, self.disaster.id)
        return self._duty(org, twin, causes, Outcome.JOINED, self._amend(twin, (), causes))

    def follow(self, duty: Duty, causes: Sequence[Cause]) -> Duty:
        """Bring a duty that has an incident up to date."""
        incident, org = self._incident_of(duty), duty.org
        before = {cause.key: cause for cause in duty.causes}
        raised = any(cause.exceeds(before.get(cause.key)) for cause in causes)
        if incident.status in _CALLED_OFF:
            # A person's decision stands until there is something new to decide.
            if raised:
                return self.begin(org, causes, None)
            return self._duty(org, incident, causes, Outcome.REWORDED)
        obliges = any(cause.obliges for cause in causes)
        if not obliges and untouched(incident):
            opening.dismiss(self.tx, JMA, incident.id, "気象庁の電文が取消または訂正されたため")
            return self._duty(org, incident, causes, Outcome.DISMISSED)
        if raised or _gist(causes) != _gist(duty.causes):
            outcome = Outcome.RAISED if raised else Outcome.EASED if obliges else Outcome.VOID
        else:
            outcome = Outcome.REWORDED if duty.told else Outcome.RAISED
        # A revised magnitude is no reason to ask for a 続報.
        if outcome is Outcome.REWORDED and incident.reports:
            return self._duty(org, incident, causes, outcome)
        differing = self._amend(incident, duty.causes, causes)
        return self._duty(org, incident, causes, outcome, differing)

    def rehome(self, duty: Duty) -> Duty | None:
        """Pass on a draft that nobody could file, once its fire department has people."""
        directory, reporter = self.tx.directory, reporter_for(self.tx.directory, duty.org)
        if reporter == duty.org:
            return None
        incident = self._incident_of(duty)
        if (
            not incident.active
            or not untouched(incident)
            or on_duty(directory, incident.origin.org)
        ):
            return None
        relating.hand_over(self.tx, JMA, incident.id, reporter, "報告できる利用者がいないため")
        return self._duty(duty.org, incident, duty.causes, Outcome.OPENED)

    def _open(self, org_id: str, causes: Sequence[Cause]) -> Incident:
        tx, org = self.tx, self.tx.directory.org(org_id)
        is_town = org.kind is OrgKind.MUNICIPALITY
        incident = opening.open_incident(
            tx,
            JMA,
            self.disaster.mode,
            org=reporter_for(tx.directory, org.id),
            municipality=org.id if is_town else None,
        )
        facts = {key: fact for key, fact in facts_of(causes).items() if fact}
        facts["aware_at"] = Fact(incident.opened_at)
        facts["disaster_name"] = Fact(self.disaster.name)
        facts["place"] = Fact(incident.origin.prefecture_name + (org.name if is_town else ""))
        if org.population and is_town:
            facts["population"] = Fact(org.population)
        unconfirmed = f"被害確認中({day_and_time(tx.now)}現在)。"
        drafting.state_facts(tx, JMA, incident.id, facts, narrative=[unconfirmed])
        relating.join_disaster(tx, JMA, incident.id, self.disaster.id)
        if self.quiet:
            tx.record(incident, RemindersWaived(reminders=tuple(FIRST_REPORT_REMINDERS)), JMA)
        return incident

    def _amend(
        self, incident: Incident, before: Sequence[Cause], causes: Sequence[Cause]
    ) -> dict[str, str]:
        """State what changed. What an officer said stays; returns where JMA says otherwise."""
        draft, earlier = incident.draft, facts_of(before)
        changes: dict[str, Fact | None] = {}
        disputed: dict[str, Fact | None] = {}
        differing, narrative = {}, []
        for key, fact in facts_of(causes).items():
            standing, author = draft.facts.get(key), draft.authors.get(key)
            if fact == standing:
                continue
            if author is None or author.stamp.channel is Channel.JMA:
                changes[key] = fact
            elif key == "summary":
                known = {cause.sentence for cause in before}
                narrative = [cause.sentence for cause in causes if cause.sentence not in known]
            elif key in LEVEL_FACTS.values() and fact and fact != earlier.get(key):
                differing[key] = shown(key, fact)
                # A higher level can change the route, so a person must choose before filing.
                if not fact.suspected and (standing is None or _rank(fact) > _rank(standing)):
                    disputed[key] = fact
        if changes or disputed or narrative:
            waived = {*incident.reminded, "unsent"}
            was_owed = incident.owes_first_report
            drafting.record_statement(self.tx, JMA, incident, changes, disputed, narrative)
            if self.quiet:
                waived.update(() if was_owed else FIRST_REPORT_REMINDERS)
                self.tx.record(incident, RemindersWaived(reminders=tuple(sorted(waived))), JMA)
        return differing

    def _incident_of(self, duty: Duty) -> Incident:
        incident = self.tx.get(Incident, duty.incident)
        while incident.merged_into:
            incident = self.tx.get(Incident, incident.merged_into)
        return incident

    def _duty(
        self,
        org: str,
        incident: Incident,
        causes: Sequence[Cause],
        outcome: Outcome,
        differing: dict[str, str] | None = None,
    ) -> Duty:
        return Duty(
            org=org,
            incident=incident.id,
            causes=tuple(causes),
            outcome=outcome,
            told=not self.quiet,
            differing=differing or {},
        )


def _gist(causes: Sequence[Cause]) -> set[tuple[object, ...]]:
    return {(cause.key, cause.level, cause.suspected, cause.current) for cause in causes}


def _rank(fact: Fact) -> tuple[int, bool]:
    if isinstance(fact.value, bool):
        return int(fact.value), not fact.suspected
    return severity(str(fact.value), fact.suspected)
