"""A past incident as a scenario. Only figures, choices and times of day are carried over."""

from datetime import datetime

from incidents.actors import Actor
from incidents.catalogue import CATALOGUE, FactType
from incidents.disclosure import disclosed_incident
from incidents.drills.scenario import Scenario, add_scenario
from incidents.drills.script import Expectation, Inject, Script, Toll
from incidents.errors import Refused
from incidents.facts import Facts, shown
from incidents.incident import describe
from incidents.incident.report import Filing
from incidents.incident.state import Incident
from incidents.policy import Action, require
from incidents.store.transaction import Transaction
from incidents.terms import ReportKind
from incidents.times import JST, clock_time

REPORTER = "報告機関"
_CHECKED = ("dead", "missing", "injured", "intensity", "buildings_burned", "homes_destroyed")
# Even a text that is not marked personal is typed freely and could name somebody.
_SAFE_TEXTS = ("substance",)


def scenario_from(tx: Transaction, actor: Actor, incident_id: str, name: str = "") -> Scenario:
    """Each 報 becomes an inject that expects it. What a 訂正 replaced is left out."""
    incident = disclosed_incident(tx, actor, incident_id)
    require(tx.directory, actor, Action.CONTROL_DRILL, incident.subject)
    steps = _steps(incident)
    if not steps:
        raise Refused("報告のない事案や取り消された事案は、シナリオにできません。")
    midnight = steps[0][0].astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
    injects: list[Inject] = []
    truth: dict[int, Toll] = {}
    told, direct = Facts(), False
    for at, filing in steps:
        facts, minute = _impersonal(filing.facts), int((at - midnight).total_seconds() // 60)
        if news := [key for key in facts.changes_since(told) if key in facts and key != "form"]:
            expected = Expectation(
                form=filing.form,
                direct=None
                if direct or (injects and not filing.decision.direct)
                else filing.decision.direct,
                follow_up=bool(injects),
                figures=Facts({key: facts[key] for key in _CHECKED if key in news}),
            )
            lead = (
                "続報です。"
                if injects
                else f"{describe.kind_label(filing.form, facts)}の通報です。"
            )
            text = lead + "、".join(_told(key, facts) for key in news) + "。"
            injects.append(
                Inject(
                    number=len(injects) + 1,
                    minute=minute,
                    text=text,
                    to=(REPORTER,),
                    expectation=expected,
                )
            )
        dead = int(facts.number("dead") or 0)
        total = dead + int(facts.number("injured") or 0)
        truth[minute] = Toll(place="", minute=minute, dead=dead, total=total)
        told, direct = facts, direct or filing.decision.direct
    title = name.strip() or f"{describe.kind_label(steps[-1][1].form, told)}の再現"
    script = Script(injects=tuple(injects), truth=tuple(truth.values()))
    return add_scenario(tx, actor, title, script, org=actor.org or incident.origin.prefecture)


def _steps(incident: Incident) -> list[tuple[datetime, Filing]]:
    steps: list[tuple[datetime, Filing]] = []
    for report in incident.reports if incident.standing_report else ():
        filing = report.filing
        if filing.kind is ReportKind.CORRECTION and steps:
            steps[-1] = (steps[-1][0], filing)
        elif filing.kind is not ReportKind.WITHDRAWAL:
            steps.append(
                (report.stamp.at if steps else min(incident.aware_at, report.stamp.at), filing)
            )
    return steps


def _impersonal(facts: Facts) -> Facts:
    specs = (CATALOGUE[key] for key in facts if not CATALOGUE[key].personal)
    return Facts(
        {s.key: facts[s.key] for s in specs if s.type is not FactType.TEXT or s.key in _SAFE_TEXTS}
    )


def _told(key: str, facts: Facts) -> str:
    """A date would say which incident it was, so only the time of day is told."""
    moment = facts.time(key)
    label = CATALOGUE[key].label
    return (
        f"{label.removesuffix('日時')} {clock_time(moment)}"
        if moment
        else f"{label} {shown(key, facts[key])}"
    )
