from concurrent.futures import ThreadPoolExecutor

import pytest

from incidents.commands import drafting, opening
from incidents.commands.filing import ChangedMeanwhile, FormUnknown, NothingNew, Unsettled
from incidents.errors import Forbidden, InvalidInput, NotFound, Refused, TooLarge
from incidents.incident.draft_events import Reopened
from incidents.incident.report import Attachment
from incidents.terms import IncidentStatus, ReportKind
from tests.support.world import KUJI_CITY, MORIOKA, START


def test_reports_are_numbered_and_each_keeps_what_it_said(world):
    fire = world.report()
    world.state(fire, dead=4, minor=2)
    world.file(fire)
    world.state(fire, dead=3)
    world.file(fire, ReportKind.CORRECTION, reason="重複計上")
    world.file(fire, ReportKind.FINAL)

    filings = [report.filing for report in world.incident(fire).reports]
    assert [(f.number, f.kind.value, f.facts.number("dead")) for f in filings] == [
        (1, "first", 3),
        (2, "update", 4),
        (3, "correction", 3),
        (4, "final", 3),
    ]
    assert filings[1].changed == ("dead", "injured", "minor")
    assert (filings[2].reason, filings[2].amends) == ("重複計上", 2)


def test_the_first_message_stands_for_an_unstated_aware_time(world, clock):
    fire = world.draft()
    clock.advance(minutes=7)
    assert world.file(fire).filing.facts.time("aware_at") == START


def test_filing_twice_files_once(world):
    fire = world.report()
    with pytest.raises(NothingNew):
        world.file(fire)
    world.file(fire, ReportKind.FINAL)
    with pytest.raises(NothingNew):
        world.file(fire, ReportKind.FINAL)


@pytest.mark.parametrize("kind", [ReportKind.CORRECTION, ReportKind.WITHDRAWAL])
def test_a_correction_or_withdrawal_needs_a_reason_and_a_report(world, kind):
    with pytest.raises(InvalidInput, match="理由"):
        world.file(world.report(), kind, reason="　")
    with pytest.raises(Refused, match="まだ送信されていません"):
        world.file(world.draft(), kind, reason="誤り")


def test_a_withdrawal_repeats_what_was_filed_not_the_draft(world):
    fire = world.report()
    world.state(fire, dead=9)
    assert world.file(fire, ReportKind.WITHDRAWAL, reason="誤報").filing.facts.number("dead") == 3
    with pytest.raises(Refused, match="取消済み"):
        world.state(fire, dead=1)


def test_an_update_after_the_final_report_reopens(world):
    fire = world.report()
    world.file(fire, ReportKind.FINAL)
    world.state(fire, dead=4)
    assert world.file(fire).filing.kind is ReportKind.UPDATE
    assert world.incident(fire).status is IncidentStatus.OPEN
    assert len(world.events(fire, Reopened)) == 1


def test_an_incident_that_meets_no_clause_can_still_be_filed(world):
    report = world.file(world.draft({"fire_type": "building", "dead": 0}))
    assert (report.filing.number, report.filing.decision.report) == (1, False)


def test_no_form_is_guessed(world):
    with pytest.raises(FormUnknown):
        world.file(world.draft({"place": "本町"}))


def test_officers_updating_at_once_all_keep_their_facts(world):
    fire = world.report()
    seen = world.incident(fire).version
    statements = [("sato", {"serious": 1}), ("suzuki", {"minor": 2}), ("suzuki", {"rescued": 5})]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda s: world.state(fire, user=s[0], seen=seen, **s[1]), statements))
    facts = world.file(fire, seen=seen).filing.facts
    assert [facts.number(key) for key in ("injured", "rescued")] == [3, 5]


def test_a_clash_on_one_fact_is_shown_until_somebody_chooses(world):
    fire = world.report()
    seen = world.incident(fire).version
    world.state(fire, seen=seen, dead=4)
    incident = world.state(fire, user="suzuki", seen=seen, dead=5, minor=1)

    conflict = incident.draft.conflicts["dead"]
    assert (conflict.standing.value, conflict.standing_by) == (4, "sato")
    assert (conflict.proposed.value, conflict.proposed_by) == (5, "suzuki")
    assert incident.facts.number("minor") == 1
    with pytest.raises(Unsettled, match="死者"):
        world.file(fire)

    world.state(fire, user="suzuki", seen=incident.version, dead=5)
    assert world.file(fire).filing.facts.number("dead") == 5


def test_nobody_files_a_figure_that_was_replaced_behind_their_back(world):
    fire = world.draft()
    seen = world.incident(fire).version
    world.state(fire, user="suzuki", seen=seen, dead=4)
    with pytest.raises(ChangedMeanwhile, match="死者"):
        world.file(fire, seen=seen)


def test_undo_takes_back_only_ones_own_unfiled_words(world):
    fire = world.report()
    world.do("sato", drafting.state_facts, fire, {}, narrative=["黒煙あり"])
    world.state(fire, dead=4, minor=1)
    world.state(fire, user="suzuki", minor=2)

    world.do("sato", drafting.undo, fire)
    facts = world.incident(fire).facts
    assert (facts.number("dead"), facts.number("minor"), facts.text("summary")) == (
        3,
        2,
        "黒煙あり",
    )
    world.do("sato", drafting.undo, fire)
    assert "summary" not in world.incident(fire).facts
    with pytest.raises(Refused, match="訂正"):
        world.do("sato", drafting.undo, fire)


def test_photos_go_with_one_report_and_within_the_limit(world):
    fire, photo = world.draft(), Attachment(digest="d", media_type="image/jpeg", size=4_000_000)
    world.do("sato", drafting.state_facts, fire, {}, attachments=[photo])
    with pytest.raises(TooLarge, match="7MB"):
        world.do("sato", drafting.state_facts, fire, {}, attachments=[photo])
    assert world.file(fire).filing.attachments == (photo,)
    assert world.file(fire, ReportKind.FINAL).filing.attachments == ()


def test_a_department_names_one_of_its_own_municipalities(world):
    fire = world.draft()
    with pytest.raises(InvalidInput, match="管内"):
        world.do("sato", opening.set_municipality, fire, MORIOKA)
    world.do("sato", opening.set_municipality, fire, KUJI_CITY)
    assert world.file(fire).filing.origin.label == "久慈市(久慈広域連合消防本部)"


def test_dismissing_a_reportable_draft_needs_a_reason(world):
    fire = world.draft()
    with pytest.raises(InvalidInput, match="理由"):
        world.do("sato", opening.dismiss, fire)
    world.do("sato", opening.dismiss, fire, "誤報")
    assert world.incident(fire).status is IncidentStatus.DISMISSED


@pytest.mark.parametrize(
    ("user", "error"),
    [("morioka", NotFound), ("miyagi-desk", NotFound), ("iwate-desk", Forbidden)],
)
def test_only_its_own_organisation_reports_an_incident(world, user, error):
    with pytest.raises(error):
        world.file(world.draft(), user=user)


@pytest.mark.parametrize(("households", "met"), [(49, False), (60, True)])
def test_the_directorys_population_decides_the_relief_act(world, households, met):
    facts = {"disaster_type": "storm", "households_destroyed": households}
    storm = world.incident(world.draft(facts, municipality=KUJI_CITY))
    assert ("2-4(1)ア" in storm.decision.clauses(suspected=False)) is met


def test_a_prefectures_sum_of_households_never_meets_the_relief_act(world):
    facts = {"disaster_type": "storm", "households_destroyed": 200, "compiled": True}
    storm = world.incident(world.draft(facts, user="iwate-desk"))
    assert "2-4(1)ア" not in storm.decision.clauses(suspected=False)
