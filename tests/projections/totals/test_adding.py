from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.commands.relating import join_disaster, merge
from incidents.compilation.commands import choose_treatment
from incidents.compilation.state import Treatment
from incidents.errors import Forbidden, InvalidInput, NotFound, Refused
from incidents.facts import Fact, Facts
from incidents.terms import Mode, ReportKind
from projections.models.disaster_reports import Latest
from projections.totals.choosing import Source, chosen
from projections.totals.reconciling import reconcile
from projections.totals.wording import annex, caveats
from tests.support.disasters import DESK
from tests.support.world import KUJI_CITY, NODA, START


def test_only_each_latest_standing_report_counts(storm, world):
    city = storm.report("city", dead=1)
    storm.update("city", city, dead=5)
    storm.update("city", city, ReportKind.CORRECTION, "誤記", dead=2)
    world.state(city, user="city", dead=100)
    withdrawn = storm.report("noda", dead=10)
    world.file(withdrawn, ReportKind.WITHDRAWAL, user="noda", reason="誤報")
    duplicate, kept = storm.report("morioka", dead=20), storm.report("morioka", injured=1)
    world.do("morioka", merge, duplicate, kept)
    storm.report(DESK, dead=40)
    world.report({"disaster_type": "storm", "dead": 80}, user="noda", mode=Mode.DRILL)
    storm.report("sendai", dead=160)
    assert storm.figure("dead").shares == {"久慈市": "2人"}


def test_a_city_and_its_department_are_counted_once_and_the_overlap_is_shown(storm):
    city = storm.report("city", dead=2, homes_destroyed=7)
    storm.report("sato", KUJI_CITY, dead=3)
    storm.report("morioka", dead=1)
    assert (storm.figure("dead").text, storm.figure("homes_destroyed").text) == ("4人", "7棟")
    passed_over = {o.source.incident_id: o.passed_over for o in storm.totals().overlaps}
    assert len(passed_over) == 2
    assert passed_over[city] == ["死者2人"]


def test_an_old_figure_repeated_in_a_later_report_does_not_displace_a_newer_one(storm):
    city = storm.report("city", dead=2, evacuation_order_people=10)
    storm.report("sato", KUJI_CITY, dead=3, evacuation_order_people=30)
    storm.update("city", city, evacuees=40)
    assert storm.figure("dead").text == "3人"
    assert annex(storm.totals())[0].facts.number("evacuation_order_people") == 30
    storm.update("city", city, dead=1)
    assert storm.figure("dead").text == "1人"


def test_a_breakdown_is_not_kept_once_its_total_is_superseded(storm):
    storm.report("city", badly_wounded=5)
    storm.report("sato", KUJI_CITY, injured=2)
    assert (storm.figure("injured").text, storm.figure("badly_wounded").text) == ("2人", "未確認")


def test_two_incidents_of_one_city_are_added_only_when_the_desk_says_so(storm, world):
    first, second = storm.report("city", dead=1), storm.report("city", dead=2)
    assert storm.figure("dead").text == "2人"
    world.do(DESK, choose_treatment, first, Treatment.ADD)
    assert storm.figure("dead").shares == {"久慈市": "3人"}
    world.do(DESK, choose_treatment, second, Treatment.IGNORE)
    assert storm.figure("dead").text == "1人"


def test_a_departments_report_for_its_whole_area_is_never_added_to_its_towns(storm):
    city = storm.report("city", dead=2)
    storm.report("sato", dead=5)
    assert storm.figure("dead").shares == {"久慈広域連合消防本部管内": "5人"}
    assert storm.totals().by_municipality(["dead", "missing"])["久慈市"] == ["―", "未確認"]
    storm.update("city", city, dead=3)
    assert storm.figure("dead").text == "5人"
    storm.update("city", city, dead=6)
    assert (storm.figure("dead").text, storm.figure("dead").lacking) == ("6人", ["野田村"])
    storm.update("city", city, dead=3)
    storm.report("noda", dead=1)
    assert storm.figure("dead").shares == {"久慈市": "3人", "野田村": "1人"}


@given(
    st.lists(
        st.tuples(
            st.frozensets(st.sampled_from("abcd"), min_size=1), st.none() | st.integers(0, 9)
        ),
        max_size=7,
    )
)
def test_no_municipality_is_ever_counted_twice(reports):
    sources = [
        Source(
            str(age),
            "",
            area,
            Latest.model_construct(
                facts=Facts() if dead is None else Facts.of(dead=dead),
                since={},
                recorded_at=START - timedelta(minutes=age),
            ),
        )
        for age, (area, dead) in enumerate(reports)
    ]
    places = [place for source in chosen(sources, "dead") for place in source.area]
    assert len(places) == len(set(places))
    assert bool(places) == any(dead is not None for _, dead in reports)


def test_unknowns_are_named_and_a_partial_zero_is_not_zero(storm, world):
    storm.report("city", dead=0, missing=2)
    draft = world.draft({"disaster_type": "storm", "dead": 9}, municipality=NODA)
    world.do("sato", join_disaster, draft, storm.id)
    totals = storm.totals()
    assert (totals.awaited, totals.unheard) == (["野田村"], ["盛岡市"])
    assert (totals.figures["dead"].fact, totals.figures["injured"].fact) == (None, None)
    assert "野田村が未確認: 死者、行方不明者" in caveats(totals)
    storm.update("sato", draft, dead=0)
    assert storm.figure("dead").text == "0人"


def test_suspected_figures_say_so_and_areas_add_exactly(storm):
    storm.report("city", dead=2, paddy_lost_ha=0.1)
    storm.report("noda", dead=Fact(1, suspected=True), paddy_lost_ha=0.2)
    assert storm.figure("dead").text == "3人(うちおそれ1人)"
    assert storm.figure("dead").fact == Fact(3, suspected=True)
    assert storm.figure("paddy_lost_ha").fact == Fact(0.3)


def test_the_annex_has_one_line_a_municipality_and_never_blends_two_reports_of_a_level(storm):
    storm.report("city", evacuation_order_households=9, evacuation_elderly=True)
    storm.report("sato", KUJI_CITY, evacuation_order_people=30)
    storm.report("noda", dead=1)
    (line,) = annex(storm.totals())
    assert line.municipality == "久慈市"
    assert line.facts.to_json() == {"evacuation_order_people": 30, "evacuation_elderly": True}


def test_a_reconciled_figure_stands_and_shows_what_has_moved_since(storm, world):
    city = storm.report("city", dead=2, related_dead=1)
    storm.report("noda", dead=2)
    with pytest.raises(InvalidInput, match="理由"):
        world.do(DESK, reconcile, storm.id, "dead", 3, " ")
    with pytest.raises(InvalidInput):
        world.do(DESK, reconcile, storm.id, "injured", 3, "照合")
    with pytest.raises(Refused, match="災害関連死者"):
        world.do(DESK, reconcile, storm.id, "dead", 0, "照合")
    world.do(DESK, reconcile, storm.id, "dead", 3, "同じ方を両方が計上")
    assert (storm.figure("dead").text, storm.figure("dead").moved) == ("3人", [])
    storm.update("city", city, dead=4)
    assert (storm.figure("dead").text, storm.figure("dead").moved) == ("3人", ["久慈市 2人→4人"])
    world.do(DESK, reconcile, storm.id, "dead", None, "市の報告が正しい")
    assert storm.figure("dead").text == "6人"


@pytest.mark.parametrize(
    ("user", "facts", "standing"),
    [
        ("noda", {"households_destroyed": 10, "households_half_destroyed": 40}, "基準に到達"),
        ("noda", {"households_destroyed": 29, "households_flooded_above": 2}, "未確定"),
        ("noda", {"households_destroyed": Fact(30, suspected=True)}, "基準に到達のおそれ"),
        ("noda", {"homes_destroyed": 500}, "未確定(世帯数が未確認)"),
        ("noda", {"relief_act": True}, "基準に合致(市町村の報告)"),
        ("morioka", {"households_destroyed": 149}, "未確定(人口が未登録)"),
        ("morioka", {"households_destroyed": 150}, "基準に到達"),
    ],
)
def test_the_relief_act_is_shown_as_met_or_undecided(storm, user, facts, standing):
    storm.report(user, **facts)
    assert [relief.text for relief in storm.totals().relief] == [standing]


def test_the_totals_are_the_prefectures_alone(storm, world):
    storm.report("city", dead=1)
    assert storm.totals("iwate-auditor").figures["dead"].text == "1人"
    for user, refusal in (("miyagi-desk", NotFound), ("fdma-desk", Forbidden), ("city", Forbidden)):
        with pytest.raises(refusal):
            storm.totals(user)
    with pytest.raises(Forbidden):
        world.do("iwate-auditor", reconcile, storm.id, "dead", 3, "照合")


def test_when_nearly_everyone_lacks_a_figure_those_who_gave_it_are_named(storm):
    storm.report("city", dead=1)
    totals = storm.totals()
    figure = replace(totals.figures["dead"], lacking=[f"架空{n}町" for n in range(11)])
    assert "久慈市以外は未確認: 死者" in caveats(replace(totals, figures={"dead": figure}))
