import pytest

from incidents.criteria import lost_households, relief_act_threshold
from tests.support.labelled_facts import labelled, verdict_on


@pytest.mark.parametrize(
    ("population", "below", "from_there"),
    [
        (5_000, 30, 40),
        (15_000, 40, 50),
        (30_000, 50, 60),
        (50_000, 60, 80),
        (100_000, 80, 100),
        (300_000, 100, 150),
    ],
)
def test_the_threshold_steps_up_with_the_population(population, below, from_there):
    assert relief_act_threshold(population - 1) == below
    assert relief_act_threshold(population) == from_there


def test_two_half_destroyed_or_three_flooded_households_count_as_one_lost():
    assert lost_households(labelled("全壊の世帯数=1 半壊の世帯数=3 床上浸水の世帯数=6")) == 4.5


def test_buildings_are_not_households():
    assert lost_households(labelled("全壊=100")) is None


def test_a_suspected_count_makes_the_clause_suspected():
    findings = verdict_on("震度=4 人口=3000 全壊の世帯数=30?").findings
    assert (findings[0].clause, findings[0].standing) == ("2-4(1)ア", "suspected")
