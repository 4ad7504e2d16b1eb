"""Runs the messages in tests/cases, whose README gives the format."""

import json
from pathlib import Path
from typing import Any

import pytest

from bot.reader import assess_in_doubt, read
from incidents.criteria import EDITIONS
from incidents.facts import Facts
from incidents.times import parse_iso
from incidents.totals import with_totals

NOW = "2026-03-10T23:50:00+09:00"
FOLDER = Path(__file__).parents[2] / "cases"
CASES = {
    f"{path.stem}:{number}": json.loads(line)
    for path in sorted(FOLDER.rglob("*.jsonl"))
    for number, line in enumerate(path.read_text("utf-8").splitlines(), start=1)
}


def differences(case: dict[str, Any]) -> list[str]:
    now, facts, form = parse_iso(case.get("now", NOW)), Facts(), None
    for text in (*case.get("before", []), case["text"]):
        reading = read(text, now, facts, form=form)
        facts = facts.updated(reading.changes)
        verdict = assess_in_doubt(facts, reading.ambiguities, now)
        form = verdict.form
    got = {
        "form": form,
        "report": verdict.report,
        "direct": verdict.direct,
        "asks": bool(reading.ambiguities),
        "unread": list(reading.unread),
    }
    applying = {finding.clause for finding in verdict.findings}
    found = [f"{key} is {got[key]!r}" for key in got if key in case and got[key] != case[key]]
    found += [f"{c} is missing" for c in case.get("clauses", []) if c not in applying]
    found += [f"{c} applies" for c in case.get("not_clauses", []) if c in applying]
    found += [
        f"{words} vanished"
        for words in case.get("kept", [])
        if not any(words in part for part in reading.unread)
    ]
    for group in ("facts", "suspected_facts"):
        values = with_totals(facts).to_json(suspected=group == "suspected_facts")
        for key, wanted in case.get(group, {}).items():
            value = values.get(key)
            to_the_minute = value[:16] if key.endswith("_at") and isinstance(value, str) else value
            if to_the_minute != wanted:
                found.append(f"{key} is {value!r}, not {wanted!r}")
    return found


@pytest.mark.parametrize("file", sorted({name.partition(":")[0] for name in CASES}))
def test_each_message_is_read_and_judged_as_its_case_says(file: str) -> None:
    failures = [
        f"{name} {case['text']!r}: {'; '.join(found)}"
        for name, case in CASES.items()
        if name.startswith(f"{file}:") and (found := differences(case))
    ]
    assert not failures, "\n".join(failures)


def test_every_clause_has_a_message_that_meets_it() -> None:
    covered = {clause for case in CASES.values() for clause in case.get("clauses", [])}
    assert set(EDITIONS[-1].clauses) <= covered
