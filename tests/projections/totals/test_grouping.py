import pytest

from incidents.actors import SYSTEM
from incidents.commands.relating import join_disaster
from incidents.compilation.commands import rename
from incidents.disasters import open_disaster
from incidents.errors import Forbidden, NotFound, Refused
from incidents.terms import Mode
from projections.totals import grouping
from projections.totals.listing import disasters_for, unassigned
from tests.support.disasters import DESK

QUAKE, RAIN = {"intensity": "5強"}, {"disaster_type": "storm", "dead": 1}
UNTOLD = {"headquarters_set_up": True}


def disaster_of(world, facts, user="morioka", **options):
    return world.incident(world.report(facts, user=user, **options)).disaster_id


def names(world, user=DESK):
    return sorted(one.name for one in world.do(user, disasters_for))


def test_reports_of_one_earthquake_and_its_tsunami_meet_under_one_disaster(world):
    first = disaster_of(world, QUAKE)
    world.wait(hours=3)
    assert first
    assert disaster_of(world, {"tsunami_alert": "warning"}, "sato") == first
    assert names(world) == ["3月10日の地震"]


def test_a_fire_or_an_unfiled_draft_opens_no_disaster(world):
    world.report()
    world.draft(QUAKE)
    assert names(world) == []


def test_another_kind_mode_drill_or_prefecture_is_another_disaster(world):
    found = {
        disaster_of(world, QUAKE),
        disaster_of(world, RAIN),
        disaster_of(world, QUAKE, mode=Mode.DRILL),
        disaster_of(world, QUAKE, mode=Mode.DRILL, drill_id="autumn"),
        disaster_of(world, QUAKE, mode=Mode.TEST),
        disaster_of(world, QUAKE, "sendai"),
    }
    assert len(found - {None}) == 6


def test_a_name_ties_reports_together_however_it_is_written_and_however_late(world):
    first = disaster_of(world, {**RAIN, "disaster_name": "台風10号"})
    assert disaster_of(world, {**RAIN, "disaster_name": "大雨"}) == first
    world.wait(days=20)
    assert disaster_of(world, {**RAIN, "disaster_name": "令和8年 台風第１０号"}) == first
    assert names(world) == ["台風10号"]


@pytest.mark.parametrize(
    ("days", "facts"),
    [(0, {**RAIN, "disaster_name": "台風11号"}), (0, UNTOLD), (5, RAIN)],
    ids=["another name", "no kind", "days later"],
)
def test_a_doubtful_report_is_left_for_the_desk(world, days, facts):
    first = disaster_of(world, {**RAIN, "disaster_name": "台風10号"})
    world.wait(days=days)
    stray = world.report(facts)
    assert [row.id for row in world.do(DESK, unassigned)] == [stray]
    assert world.do("miyagi-desk", unassigned) == []
    world.do(DESK, grouping.move, stray, first)
    assert world.incident(stray).disaster_id == first
    assert world.do(DESK, unassigned) == []


def test_long_after_it_is_a_new_disaster(world):
    first = disaster_of(world, RAIN)
    world.wait(days=15)
    assert disaster_of(world, RAIN) not in (None, first)


def test_a_later_report_settles_a_doubt_but_never_overrules_the_desk(world):
    first = disaster_of(world, QUAKE)
    stray = world.report(UNTOLD)
    world.state(stray, intensity="5弱")
    world.file(stray)
    assert world.incident(stray).disaster_id == first
    world.do(DESK, grouping.move, stray, None)
    world.state(stray, dead=1)
    world.file(stray)
    assert world.incident(stray).disaster_id is None


def test_a_disaster_of_no_known_kind_learns_its_kind_and_then_gathers_reports(world):
    first = disaster_of(world, UNTOLD)
    stray = world.report(QUAKE)
    assert world.incident(stray).disaster_id is None
    world.do(DESK, grouping.move, stray, first)
    assert names(world) == ["3月10日の地震"]
    assert disaster_of(world, QUAKE) == first


def test_each_prefecture_has_its_own_name_for_a_shared_disaster(world):
    ours, theirs = world.draft(QUAKE), world.draft(QUAKE, user="sendai")
    with world.db.write() as tx:
        known = {"disaster_type": "earthquake", "mode": Mode.LIVE, "began_at": tx.now}
        shared = open_disaster(tx, SYSTEM, name="三陸沖の地震", **known).id
        for incident in (ours, theirs):
            join_disaster(tx, SYSTEM, incident, shared)
    assert disaster_of(world, QUAKE) == shared
    world.do(DESK, rename, shared, "県北沖地震")
    assert names(world) == ["県北沖地震"]
    assert names(world, "miyagi-desk") == names(world, "fdma-desk") == ["三陸沖の地震"]


def test_the_desk_moves_only_its_own_incidents_among_its_own_disasters(world):
    ours, theirs = world.report(RAIN), world.report(RAIN, user="sendai")
    drill = disaster_of(world, RAIN, mode=Mode.DRILL)
    with pytest.raises(NotFound):
        world.do(DESK, grouping.move, theirs, None)
    with pytest.raises(NotFound):
        world.do(DESK, grouping.move, ours, world.incident(theirs).disaster_id)
    with pytest.raises(Refused):
        world.do(DESK, grouping.move, ours, drill)
    with pytest.raises(Forbidden):
        world.do("iwate-auditor", grouping.move_to_new, ours)
    new = world.do(DESK, grouping.move_to_new, ours, "竜巻")
    assert world.incident(ours).disaster_id == new
    assert [one.name for one in world.do(DESK, disasters_for, mode=Mode.LIVE)] == ["竜巻"]
