import tomllib
from datetime import timedelta
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from incidents.catalogue import CATALOGUE, FactType
from incidents.criteria import assess, extra_items
from incidents.criteria.questions import WORDING
from incidents.facts import Fact, Facts
from incidents.totals import with_totals
from tests.support.labelled_facts import NOW, labelled

CASUALTIES = (
    *("dead", "cardiac_arrest", "missing", "left_behind", "injured", "transported", "crew_dead"),
    *("serious", "moderate", "minor", "badly_wounded", "lightly_wounded", "crew_injured"),
    *("triage_black", "triage_red", "triage_yellow", "triage_green"),
)
# A first figure replaces 「多数」 and may well be fewer.
FIGURE_REPLACES = {"dead": "many_dead", "injured": "many_casualties", "left_behind": "many_trapped"}
# Random facts rarely come near a threshold, so each incident starts from the clauses' own cases.
NEAR_A_THRESHOLD = [
    labelled(f"{cases.get('given', '')} {facts}")
    for cases in tomllib.loads(Path(__file__).with_name("clauses.toml").read_text("utf-8")).values()
    for side in ("met", "suspected", "not")
    for facts in cases.get(side, ())
]


def values_of(key):
    spec = CATALOGUE[key]
    return {
        FactType.FLAG: [True, False],
        FactType.CHOICE: list(spec.choices),
        FactType.TEXT: ["記載"],
        FactType.TIME: [NOW - timedelta(hours=hours) for hours in (0, 4, 9)],
    }.get(spec.type, [0, 1, 4, 12, 10**9])


ANY_FACT = st.sampled_from([(key, value) for key in CATALOGUE for value in values_of(key)])


@st.composite
def incidents(draw):
    facts = Facts()
    for case in draw(st.lists(st.sampled_from(NEAR_A_THRESHOLD), min_size=1, max_size=2)):
        facts = facts.updated(case)
    extra = draw(st.lists(st.tuples(ANY_FACT, st.booleans()), max_size=3))
    return facts.updated({key: Fact(value, suspected) for (key, value), suspected in extra})


def obligation(facts, now=NOW):
    verdict = assess(facts, now)
    return verdict.report + verdict.direct


@settings(max_examples=300)
@given(incidents(), st.integers(1, 15))
def test_more_casualties_never_remove_an_obligation(facts, more):
    before = obligation(facts)
    for key in CASUALTIES:
        if key not in facts and FIGURE_REPLACES.get(key) in facts:
            continue
        worse = facts.updated({key: Fact((facts.number(key) or 0) + more)})
        assert obligation(worse) >= before, key


@given(incidents(), st.integers(1, 48))
def test_waiting_never_removes_an_obligation(facts, hours):
    assert obligation(facts, NOW + timedelta(hours=hours)) >= obligation(facts)


@given(incidents())
def test_suspected_facts_oblige_like_stated_ones_but_meet_nothing(facts):
    doubted = Facts({key: Fact(fact.value, True) for key, fact in facts.items()})
    assert obligation(doubted) == obligation(facts)
    assert all(each.standing == "suspected" for each in assess(doubted, NOW).findings)


@given(incidents())
def test_a_direct_report_always_goes_to_the_prefecture_too(facts):
    verdict = assess(facts, NOW)
    assert verdict.report or not verdict.direct


@settings(max_examples=300)
@given(incidents())
def test_findings_rest_on_known_facts_and_questions_on_unknown_ones(facts):
    verdict, known = assess(facts, NOW), with_totals(facts)
    for finding in verdict.findings:
        assert finding.because and all(key in known for key in finding.because), finding
    for question in verdict.questions:
        assert question.key not in known and question.text == WORDING[question.key]
    assert all(key in CATALOGUE and key not in facts for key in extra_items(facts, verdict))


def test_every_question_is_about_a_fact_in_the_catalogue():
    assert set(WORDING) <= set(CATALOGUE)
