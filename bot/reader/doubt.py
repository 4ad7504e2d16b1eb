"""In doubt, report: a clause that applies however a phrase is meant needs no answer first."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from bot.reader.reading import Ambiguity
from incidents.criteria import Standing, Verdict, assess
from incidents.facts import Facts

_MOST_WEIGHED = 10


def assess_in_doubt(facts: Facts, ambiguities: Sequence[Ambiguity], now: datetime) -> Verdict:
    """`assess`, with each clause that every option of some ambiguity meets added as suspected."""
    verdict = assess(facts, now)
    findings = {finding.clause: finding for finding in verdict.findings}
    for ambiguity in ambiguities[:_MOST_WEIGHED]:
        first, *others = (assess(facts.updated(one.changes), now) for one in ambiguity.options)
        for finding in first.findings:
            if all(any(f.clause == finding.clause for f in other.findings) for other in others):
                findings.setdefault(finding.clause, replace(finding, standing=Standing.SUSPECTED))
    return replace(verdict, findings=tuple(findings.values()))
