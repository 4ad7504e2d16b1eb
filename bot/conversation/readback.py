"""Showing back what was understood, so that no figure is ever misread in silence."""

from collections.abc import Iterable
from datetime import datetime

from bot.notices.wording import when
from incidents.catalogue import CATALOGUE
from incidents.criteria import clause_title
from incidents.facts import Fact, Facts, shown
from incidents.incident.describe import one_line
from incidents.incident.report import Decision
from incidents.incident.state import Incident
from incidents.totals import with_totals

_LONGEST_VALUE = 80
_MOST_CLAUSES = 4


def value(key: str, fact: Fact | None, now: datetime) -> str:
    if fact and isinstance(fact.value, datetime):
        return when(fact.value, now) + ("(推定)" if fact.suspected else "")
    return one_line(shown(key, fact), _LONGEST_VALUE)


def fact_lines(keys: Iterable[str], facts: Facts, before: Facts, now: datetime) -> list[str]:
    """One line for each, with the earlier value where it was replaced."""
    lines = []
    for key in keys:
        old, new = before.get(key), facts.get(key)
        was = f"{value(key, old, now)} → " if old and old != new else ""
        if was or not _goes_without_saying(key, facts):
            lines.append(f"・{CATALOGUE[key].label}: {was}{value(key, new, now)}")
    return lines


def changed_lines(facts: Facts, before: Facts, now: datetime) -> list[str]:
    facts, before = with_totals(facts), with_totals(before)
    return fact_lines(facts.changes_since(before), facts, before, now)


def all_lines(facts: Facts, now: datetime) -> list[str]:
    return changed_lines(facts, Facts(), now)


def unfiled_lines(incident: Incident, now: datetime) -> list[str]:
    """What the next 報 would say that the last did not."""
    facts, last = incident.facts, incident.reports[-1].filing.facts
    keys = [key for key in facts.changes_since(last) if key != "summary"]
    written = (last.text("summary") or "").splitlines()
    added = [line for line in (facts.text("summary") or "").splitlines() if line not in written]
    gone = [line for line in written if line not in (facts.text("summary") or "").splitlines()]
    removed = [f"・概要から削除: {one_line(' / '.join(gone), _LONGEST_VALUE)}"] if gone else []
    return [*fact_lines(keys, facts, last, now), *narrative_lines(added), *removed]


def narrative_lines(narrative: list[str]) -> list[str]:
    return [f"・概要(文章のまま): {one_line(' / '.join(narrative), 200)}"] if narrative else []


def verdict_lines(decision: Decision, already: Iterable[str] = ()) -> list[str]:
    """The verdict with its clauses, leaving out those already shown."""
    if not decision.report:
        return ["今の内容では即報基準に該当しません(送信はできます)。"]
    known = set(already)
    grounds = sorted(
        (ground for ground in decision.grounds if ground.clause not in known),
        key=lambda ground: (not ground.direct, ground.suspected),
    )
    deciding = [ground for ground in decision.grounds if ground.direct == decision.direct]
    ending = "該当するおそれがあります" if all(g.suspected for g in deciding) else "該当します"
    lines = [f"■{'直接即報' if decision.direct else '即報'}に{ending}"]
    for ground in grounds[:_MOST_CLAUSES]:
        doubt = "(おそれ)" if ground.suspected else ""
        lines.append(f"　{ground.clause} {clause_title(ground.clause)}{doubt}")
    if rest := grounds[_MOST_CLAUSES:]:
        lines.append("　ほか " + "、".join(ground.clause for ground in rest))
    return lines


def _goes_without_saying(key: str, facts: Facts) -> bool:
    if key == "burning":
        return facts.get(key) == Fact(True) and "fire_type" in facts
    if key == "building_use" and key in facts:
        return shown(key, facts[key]) == facts.text("occupancy")
    return False
