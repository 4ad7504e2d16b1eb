from datetime import date

import pytest

from incidents.commands import delivering, desk, relating
from incidents.drills import evaluating
from incidents.drills.evaluation import Grade, Mark
from incidents.errors import Forbidden, NotFound
from incidents.terms import ReportKind
from incidents.times import clock_time
from projections.drills import control
from projections.drills.comparison import measures, pairs
from projections.drills.review_pdf import review_pdf
from tests.projections.forms.sheets import page_texts
from tests.support.drills import CONTROLLER, QUAKE, Run
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE

FIRE = "9:00,盛岡市,火災,,1,都道府県経由,死者3"


@pytest.mark.parametrize(
    ("minutes", "facts", "verdict", "particulars"),
    [
        (30, HOUSE_FIRE, "適切", ""),
        (31, HOUSE_FIRE, "遅れ", "期限を1分超過"),
        (5, {**HOUSE_FIRE, "dead": 4}, "数値違い", "死者3人のところ4人"),
        (5, {"fire_type": "building"}, "数値違い", "死者3人のところ未確認"),
        (5, {**HOTEL_FIRE, "dead": 3}, "経路違い", "都道府県経由のところ直接即報"),
        (5, {"rescue_type": "rescue", "dead": 3}, "様式違い", "第1号様式のところ第3号様式"),
        (40, {**HOUSE_FIRE, "dead": 4}, "遅れ・数値違い", "期限を10分超過。死者3人のところ4人"),
    ],
)
def test_a_report_is_judged_on_time_form_route_and_figures(
    world, minutes, facts, verdict, particulars
):
    run = Run(world, FIRE)
    world.wait(minutes=minutes)
    run.report(facts)
    (outcome,) = run.review().outcomes
    assert (outcome.verdict, outcome.particulars) == (verdict, particulars)


def test_a_report_is_missing_only_once_its_time_has_run_out(world):
    run = Run(world, FIRE, "9:00,久慈市,別の話", "12:00,盛岡市,先の話,,1")
    world.report(user="morioka")
    run.report(HOUSE_FIRE, "sato")
    run.draft(HOUSE_FIRE)
    assert run.verdicts() == ["期限前"]
    world.wait(minutes=31)
    assert run.verdicts() == ["未報告"]


def test_a_first_report_with_blanks_is_fine_if_the_figure_follows_in_time(world):
    run = Run(world, FIRE)
    fire = run.report({"fire_type": "building"})
    world.wait(minutes=10)
    run.update(fire, dead=3)
    assert run.verdicts() == ["適切"]


def test_a_wrong_figure_counts_even_after_it_is_corrected(world):
    run = Run(world, FIRE)
    fire = run.report({**HOUSE_FIRE, "dead": 30})
    world.wait(minutes=10)
    run.update(fire, dead=3)
    (outcome,) = run.review().outcomes
    assert outcome.particulars == "死者3人のところ30人。09:10の第2報で正しい内容になりました"


def test_a_withdrawn_report_answers_nothing(world):
    run = Run(world, FIRE)
    world.file(run.report(HOUSE_FIRE), ReportKind.WITHDRAWAL, user="morioka", reason="誤報")
    assert run.verdicts() == ["未報告"]


@pytest.mark.parametrize("second", ["死者5", ""])
def test_one_fires_report_does_not_stand_for_another(world, second):
    run = Run(world, "9:00,盛岡市,甲,,1,,死者3", f"9:00,盛岡市,乙,,1,,{second}")
    run.update(run.report(HOUSE_FIRE), injured=1)
    world.wait(minutes=31)
    assert run.verdicts() == ["適切", "未報告"]


def test_a_later_fire_does_not_excuse_an_earlier_one(world):
    run = Run(world, FIRE, "9:05,盛岡市,乙,,1,,死者5")
    world.wait(minutes=5)
    run.report({**HOUSE_FIRE, "dead": 5})
    world.wait(minutes=31)
    assert run.verdicts() == ["未報告", "適切"]


def test_a_disasters_newer_figure_answers_the_older_inject_too(world):
    run = Run(world, "9:00,盛岡市,甲,,4,,死者1", "9:05,盛岡市,乙,,4,,死者4")
    world.wait(minutes=5)
    run.report({**QUAKE, "dead": 4})
    assert run.verdicts() == ["適切", "適切"]


def test_a_figure_that_is_merely_behind_is_not_wrong(world):
    run = Run(world, "9:00,盛岡市,甲,,4,,死者1", "9:05,盛岡市,乙,,4,,死者4")
    world.wait(minutes=5)
    run.update(run.report({**QUAKE, "dead": 1}), dead=4)
    assert run.verdicts() == ["適切", "適切"]


def test_a_wrong_figure_is_not_hidden_by_the_next_injects_right_one(world):
    run = Run(world, "9:00,盛岡市,甲,,4,,死者1", "9:10,盛岡市,乙,,4,,死者4")
    quake = run.report({**QUAKE, "dead": 7})
    world.wait(minutes=10)
    run.update(quake, dead=4)
    assert run.verdicts() == ["数値違い", "適切"]


def test_a_fire_may_be_reported_within_its_disaster(world):
    run = Run(world, FIRE)
    quake = run.draft(QUAKE)
    world.do("morioka", relating.attach, run.draft(HOUSE_FIRE), quake)
    world.file(quake, user="morioka")
    (outcome,) = run.review().outcomes
    assert (outcome.verdict, outcome.note) == ("適切", "第4号様式(その1)に含めて報告")


def test_time_and_casualties_are_followed_from_desk_to_desk(world):
    world.set_policy(IWATE, hold_minutes=60)
    truth = "市町村,死傷者,9:00,9:15,11:00\n盛岡市,死者,3,4,9\n,負傷者,0,2,2".encode()
    run = Run(world, FIRE, truth=truth)
    world.wait(minutes=10)
    fire = run.report(HOUSE_FIRE)
    world.wait(minutes=1)
    world.accept_all(fire)
    world.wait(minutes=7)
    world.do("iwate-desk", delivering.acknowledge, fire)
    world.do("iwate-desk", desk.forward, fire)
    world.wait(minutes=1)
    world.accept_all(fire)

    review = run.review()

    assert (review.overall_delay.stages, review.overall_delay.acknowledging) == (
        (600, 60, 480),
        420,
    )
    assert [
        [(clock_time(count.at), count.dead, count.total) for count in counts]
        for counts in (review.truth, review.at_prefecture, review.at_fdma)
    ] == [[("09:00", 3, 3), ("09:15", 4, 6)], [("09:11", 3, 3)], [("09:19", 3, 3)]]


def test_a_fire_is_added_to_a_disasters_toll_only_when_it_cannot_be_in_it(world):
    run = Run(world, FIRE)
    for facts in (HOUSE_FIRE, {**QUAKE, "dead": 5}, {**HOUSE_FIRE, "dead": 1}):
        world.wait(minutes=1)
        world.accept_all(run.report(facts))
    assert [count.dead for count in run.review().at_prefecture] == [3, 5, 6]


def test_players_see_the_review_only_between_runs(world):
    run = Run(world, FIRE)
    with pytest.raises(Forbidden):
        run.review("morioka")
    run.control(control.end)
    assert len(run.review("morioka").outcomes) == 1
    with pytest.raises(NotFound):
        run.review("sendai")
    Run(world, again=run.scenario_id)
    with pytest.raises(Forbidden, match="同じシナリオ"):
        run.review("morioka")


def test_each_evaluators_marks_and_the_improvements_are_printed(world):
    run = Run(world, FIRE)
    run.control(
        evaluating.fill_in, {1: Mark(grade=Grade.NOT_DONE, finding="判断なし")}, "総じて遅い"
    )
    world.do("iwate-auditor", evaluating.fill_in, run.id, {1: Mark(grade=Grade.POOR)})
    run.control(evaluating.plan_improvement, "手順を貼る", "総務課", date(2026, 6, 30))
    with pytest.raises(Forbidden):
        world.do("morioka", evaluating.fill_in, run.id, {1: Mark(grade=Grade.VERY_GOOD)})

    review = run.review()

    marks = [(name, mark.grade.label) for name, mark in review.evaluation.marks_on(1)]
    assert marks == [(CONTROLLER, "未実施"), ("iwate-auditor", "できていない")]
    text = "".join(page_texts(review_pdf(review)))
    assert all(
        part in text for part in ("判断なし", "総じて遅い", "手順を貼る", "総務課", "2026-06-30")
    )


def test_two_runs_are_compared(world):
    runs = []
    for minutes in (40, 10):
        runs.append(run := Run(world, FIRE, again=runs[0].scenario_id if runs else None))
        world.wait(minutes=minutes)
        run.report(HOUSE_FIRE)
        run.control(control.end)
    both = [run.review() for run in runs]
    changes = {measure.label: measure.change for measure in measures(*both)}
    assert (changes["遅れ"], changes["付与から送信まで(平均)"]) == ("-1件(改善)", "-30.0分(改善)")
    assert [(pair.first.verdict, pair.second.verdict) for pair in pairs(*both)] == [
        ("遅れ", "適切")
    ]
