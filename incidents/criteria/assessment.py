"""Applies the edition in force to what is known."""

from datetime import datetime

from incidents.criteria.conditions import MET, Case, Outcome
from incidents.criteria.edition import Edition, Section
from incidents.criteria.kinds import RESCUE, form_for
from incidents.criteria.phrases import RESCUE_WORK
from incidents.criteria.questions import open_questions
from incidents.criteria.reiwa3 import REIWA_3
from incidents.criteria.rescue_time import limit_reached_at, sign_of_going_on
from incidents.criteria.verdict import Finding, Standing, Verdict
from incidents.errors import NotFound
from incidents.facts import Facts
from incidents.times import JST

EDITIONS: tuple[Edition, ...] = (REIWA_3,)
"""Oldest first."""


def assess(facts: Facts, now: datetime) -> Verdict:
    edition = edition_on(now)
    case = Case(facts, now)
    outcomes = _outcomes(edition, case)
    findings = _findings(edition, outcomes)
    form = form_for(case)
    questions = open_questions(case, form, outcomes)
    return Verdict(edition.name, form, findings, questions, _review_at(edition, case, findings))


def edition_on(moment: datetime) -> Edition:
    """The edition in force. Before the oldest that we hold, that one is the best we have."""
    day = moment.astimezone(JST).date()
    return next((each for each in reversed(EDITIONS) if each.starts_on <= day), EDITIONS[0])


def clause_title(clause_id: str) -> str:
    for edition in reversed(EDITIONS):
        if clause := edition.clauses.get(clause_id):
            return clause.title
    raise NotFound(f"「{clause_id[:40]}」という基準はありません。")


def _review_at(edition: Edition, case: Case, findings: tuple[Finding, ...]) -> datetime | None:
    timed = RESCUE.holds(case) or (not findings and sign_of_going_on(case.facts))
    return (
        limit_reached_at(case, edition.long_rescue) if timed and RESCUE_WORK.holds(case) else None
    )


def _outcomes(edition: Edition, case: Case) -> dict[str, Outcome]:
    outcomes: dict[str, Outcome] = {}
    for section in edition.sections:
        outcomes |= _applied(section, section.about.test(case), case)
    for section in edition.sections:
        if section.last_resort_for and not any(each.holds for each in outcomes.values()):
            applied = _applied(section, section.last_resort_for.test(case), case)
            # Nothing is presumed here: few fires ever say when their rescue ended.
            outcomes |= {key: each for key, each in applied.items() if each.holds and not each.asks}
    return outcomes


def _applied(section: Section, kind: Outcome, case: Case) -> dict[str, Outcome]:
    """A clause is no surer than the kind of incident that it is about."""
    if not kind.holds:
        return {}
    outcomes = {clause.id: clause.condition.test(case) for clause in section.clauses}
    if kind.level == MET:
        return outcomes
    return {key: each._replace(level=min(each.level, kind.level)) for key, each in outcomes.items()}


def _findings(edition: Edition, outcomes: dict[str, Outcome]) -> tuple[Finding, ...]:
    holding = {key: outcome for key, outcome in outcomes.items() if outcome.holds}
    met = [key for key, outcome in holding.items() if outcome.level == MET]
    findings = []
    for key, outcome in holding.items():
        clause = edition.clauses[key]
        if not any(other != key and other.startswith(clause.yields_to) for other in met):
            standing = Standing.MET if outcome.level == MET else Standing.SUSPECTED
            because = tuple(dict.fromkeys(outcome.because))
            findings.append(Finding(key, clause.title, standing, because))
    return tuple(findings)
