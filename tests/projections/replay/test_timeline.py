import pytest

from incidents.commands import desk
from incidents.errors import NotFound
from incidents.incident.delivery import Outcome
from projections.drills import control
from projections.replay.subjects import held_sheet, timeline_of
from tests.support.drills import CONTROLLER, QUAKE, Run
from tests.support.world import HOUSE_FIRE, IWATE, MORIOKA, SENDAI


@pytest.fixture
def fire(world):
    """FDMA has the 第1報, the prefecture holds the 第2報, and the officer is drafting a third."""
    world.set_policy(IWATE, hold_minutes=60)
    incident_id = world.report()
    world.attempt(incident_id, 1, Outcome.DEFERRED)
    world.wait(seconds=30)
    world.accept_all(incident_id)
    world.do("iwate-desk", desk.forward, incident_id, addition="県の補足")
    world.wait(minutes=1)
    world.accept_all(incident_id)
    world.state(incident_id, dead=4)
    world.file(incident_id)
    world.accept_all(incident_id)
    world.state(incident_id, dead=5, place="下書きの場所")
    return incident_id


def dead_known(timeline):
    """For each lane in order, whenever it changes."""
    steps = (timeline.known_at(step).values() for step in range(len(timeline.moments)))
    seen = (
        tuple(held[0].facts.number("dead") if held else None for held in step) for step in steps
    )
    return list(dict.fromkeys(seen))


def test_each_desk_knows_only_what_has_reached_it(world, fire):
    timeline = world.do("iwate-desk", timeline_of, fire)
    assert list(timeline.lanes) == ["kuji", IWATE, "fdma"]
    assert dead_known(timeline) == [
        (3, None, None), (3, 3, None), (3, 3, 3), (4, 3, 3), (4, 4, 3), (5, 4, 3),
    ]  # fmt: skip
    assert timeline.known_at(timeline.step_at(timeline.moments[0].at))[IWATE] == []


def test_the_form_that_a_desk_held_is_its_own_copy(world, fire):
    timeline = world.do("sato", timeline_of, fire)
    with world.db.read() as tx:
        remarks = {
            (span.lane, span.holding.report): held_sheet(tx, timeline, span.since)[1].remarks
            for span in timeline.spans()
            if span.holding.report
        }
    assert not remarks[IWATE, 1] and "県の補足" in remarks["fdma", 1][0]


def test_fdma_sees_neither_drafts_nor_held_reports(world, fire):
    timeline = world.do("fdma-desk", timeline_of, fire)
    assert dead_known(timeline)[-1] == (3, 3, 3)
    assert "下書き" not in repr(timeline)


def test_another_area_finds_nothing(world, fire):
    with pytest.raises(NotFound):
        world.do("miyagi-desk", timeline_of, fire)


def test_a_disaster_shows_each_viewer_their_own_part(world):
    first = world.report(QUAKE)
    world.report(QUAKE, user="morioka")
    world.report(QUAKE, user="sendai")
    disaster = world.incident(first).disaster_id
    assert set(world.do("iwate-desk", timeline_of, disaster).lanes) == {"kuji", MORIOKA}
    assert set(world.do("iwate-desk", timeline_of, disaster, "kuji").lanes) == {"kuji"}
    assert SENDAI not in world.do("morioka", timeline_of, disaster).lanes
    with pytest.raises(NotFound):
        world.do("fdma-desk", timeline_of, disaster)


def test_a_players_replay_never_shows_what_is_to_come(world):
    run = Run(world, "9:00,盛岡市,自分の話", "9:00,久慈市,よその話", "9:30,盛岡市,先の話")
    run.report({**HOUSE_FIRE, "place": "よその現場"}, "sato")

    def shown(user):
        text = repr(world.do(user, timeline_of, run.id))
        return [word for word in ("自分の話", "よその話", "よその現場", "先の話") if word in text]

    assert shown("morioka") == ["自分の話"]
    assert shown(CONTROLLER) == ["自分の話", "よその話", "よその現場"]
    run.control(control.end)
    assert shown("morioka") == ["自分の話", "よその話"]
