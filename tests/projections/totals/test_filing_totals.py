import pytest

from incidents.commands.filing import NothingNew
from incidents.compilation.commands import write_own_texts
from incidents.errors import Forbidden
from incidents.terms import Form, ReportKind
from projections.forms import draw
from projections.report_sheets import filed_sheet
from projections.totals.filing import FiguresMoved, file_totals
from tests.projections.forms.sheets import page_texts
from tests.support.disasters import DESK


def test_the_totals_go_to_fdma_as_previewed_and_are_never_added_to_themselves(storm, world):
    storm.report("city", dead=2, evacuation_order_households=1200)
    noda = storm.report("noda", dead=1, homes_destroyed=4)
    preview = storm.proposal().filing
    incident = storm.file()
    first = incident.report().filing
    assert (first.facts, first.annex, first.form) == (preview.facts, preview.annex, Form.DISASTER)
    assert (first.facts.number("dead"), first.facts.number("missing")) == (3, None)
    assert world.routes(incident.id) == [(1, "fdma", "forwarded")]
    with pytest.raises(NothingNew):
        storm.file()

    storm.update("noda", noda, dead=2)
    assert storm.proposal().moves == ["死者 3人→4人"]
    again = storm.file(form=Form.DAMAGE)
    second = again.report().filing
    assert (again.id, second.kind, second.form) == (incident.id, ReportKind.UPDATE, Form.DAMAGE)
    text = "".join("".join(page_texts(draw(filed_sheet(again, again.report())))).split())
    for words in ("死者の内訳:久慈市2人、野田村2人", "久慈市が未確認:全壊", "盛岡市", "1,200世帯"):
        assert words in text


def test_figures_that_moved_after_the_preview_are_not_filed(storm, world):
    city = storm.report("city", dead=2)
    seen = storm.proposal().token
    world.wait(minutes=5)
    assert storm.proposal(Form.DAMAGE).token == seen
    with pytest.raises(Forbidden):
        world.do("iwate-auditor", file_totals, storm.id, seen)
    storm.update("city", city, dead=3)
    with pytest.raises(FiguresMoved):
        world.do(DESK, file_totals, storm.id, seen)
    assert len(storm.totals().members) == 1


def test_a_withdrawn_report_leaves_the_next_totals_and_their_annex(storm, world):
    city = storm.report("city", dead=2, evacuation_order=True, activity="救助活動中")
    storm.report("noda", injured=1)
    storm.file()
    world.file(city, ReportKind.WITHDRAWAL, user="city", reason="誤報")
    filing = storm.file(kind=ReportKind.CORRECTION, reason="市の取消").report().filing
    assert not {"dead", "activity"} & set(filing.facts)
    assert (filing.annex, filing.label) == ((), "第2報(訂正)")


def test_the_totals_continue_the_prefectures_own_report_and_keep_its_words(storm, world):
    own = storm.report(DESK, dead=9, missing=1, notes="県警から入手")
    city = storm.report("city", dead=2)
    world.do(DESK, write_own_texts, storm.id, {"prefecture_headquarters": "0時10分 設置"})
    assert storm.proposal().moves == ["死者 9人→2人"]
    assert storm.proposal().own_figures == ["行方不明者1人"]
    storm.file()
    storm.update("city", city, dead=3)
    incident = storm.file()
    facts = incident.report().filing.facts
    assert (incident.id, len(incident.reports), facts.number("missing")) == (own, 3, 1)
    assert facts.text("prefecture_headquarters") == "0時10分 設置"
    assert facts.text("notes").startswith("県警から入手\n【市町村報告の集計】")
    assert facts.text("notes").count("死者の内訳") == 1


def test_the_relief_act_is_met_by_a_municipality_and_not_by_the_sum(storm):
    storm.report("morioka", households_destroyed=140)
    noda = storm.report("noda", households_destroyed=29)
    assert "2-4(1)ア" not in storm.proposal().filing.decision.clauses(suspected=False)
    storm.update("noda", noda, households_destroyed=30)
    assert "2-4(1)ア" in storm.proposal().filing.decision.clauses(suspected=False)


@pytest.mark.parametrize("flag", ["some_dead", "some_missing", "many_dead", "many_trapped"])
def test_people_whom_nobody_has_counted_yet_reach_the_totals(storm, flag):
    storm.report("city", **{flag: True})
    assert storm.proposal().filing.facts.flag(flag) is True
