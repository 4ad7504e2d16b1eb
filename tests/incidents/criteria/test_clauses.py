import tomllib
from collections import Counter
from pathlib import Path

import pytest

from incidents.criteria import EDITIONS, Standing, clause_title
from incidents.errors import NotFound
from tests.support.labelled_facts import verdict_on

CASES = tomllib.loads(Path(__file__).with_name("clauses.toml").read_text("utf-8"))
EXPECTED = {"met": Standing.MET, "suspected": Standing.SUSPECTED, "not": None}


@pytest.mark.parametrize("clause", CASES)
def test_a_clause_applies_on_one_side_of_its_threshold_only(clause):
    cases = CASES[clause]
    wanted, got = {}, {}
    for side, standing in EXPECTED.items():
        for facts in cases.get(side, ()):
            findings = verdict_on(f"{cases.get('given', '')} {facts}").findings
            wanted[facts] = standing
            got[facts] = next((each.standing for each in findings if each.clause == clause), None)
    assert got == wanted


def test_every_clause_has_cases_on_both_sides():
    assert list(CASES) == list(EDITIONS[-1].clauses)
    for clause, cases in CASES.items():
        assert cases["met"] and cases["not"], clause
        assert set(cases) <= {"given", *EXPECTED}, clause


def test_the_edition_has_62_clauses_under_part_2_and_19_under_part_3():
    ids = [clause.id for section in EDITIONS[-1].sections for clause in section.clauses]
    assert len(ids) == len(set(ids))
    assert Counter(each[0] for each in ids) == {"1": 1, "2": 62, "3": 19}


def test_a_clause_has_a_title_and_a_wrong_id_is_named():
    assert clause_title("2-1(1)ア") == "死者3人以上"
    with pytest.raises(NotFound, match="9-9"):
        clause_title("9-9")
