from datetime import timedelta

import pytest
import sqlalchemy as sa
from hypothesis import given
from hypothesis import strategies as st

from incidents.actors import SYSTEM
from incidents.commands import drafting, filing, opening
from incidents.errors import HistoryAltered, SokuhoError, StorageError
from incidents.facts import Fact, Facts
from incidents.incident.draft_events import DraftDismissed
from incidents.incident.state import Incident
from incidents.store import chain, contents
from incidents.store.schema import contents as content_rows
from incidents.store.schema import stored_events, stream_heads
from incidents.store.verification import verify_history
from incidents.streams import replay
from incidents.terms import Mode, ReportKind
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.world import START, FakeClock, World

events = stored_events.c


def problems(world):
    with world.db.read() as tx:
        return verify_history(tx).problems


def rewrite(tx, where, old, new):
    state = tx.execute(sa.select(events.state).where(where)).scalar_one()
    assert old in state
    tx.execute(stored_events.update().where(where).values(state=state.replace(old, new)))


TAMPERING = {
    "a figure": lambda tx, at: rewrite(tx, at(3), b'"dead":3', b'"dead":2'),
    "a name": lambda tx, at: rewrite(tx, at(1), b'"name":"sato"', b'"name":"other"'),
    "a topic": lambda tx, at: tx.execute(
        stored_events.update().where(at(3)).values(topic="incident.withdrawal_filed")
    ),
    "the middle removed": lambda tx, at: tx.execute(stored_events.delete().where(at(2))),
    "the end removed": lambda tx, at: tx.execute(stored_events.delete().where(at(3))),
    "all removed": lambda tx, at: tx.execute(stored_events.delete().where(at(1) | at(2) | at(3))),
}


@pytest.mark.parametrize("tamper", TAMPERING.values(), ids=TAMPERING)
def test_an_altered_stream_is_named_and_never_served(world, cli, tamper):
    fire, untouched = world.report(), world.report()
    assert cli("verify").returncode == 0
    stream = events.originator_id == chain.stream_uuid("incident", fire)
    with world.db.write() as tx:
        tamper(tx, lambda version: stream & (events.originator_version == version))

    verified = cli("verify")
    assert (verified.returncode, fire in verified.stderr) == (1, True)
    with pytest.raises(HistoryAltered):
        world.incident(fire)
    assert world.incident(untouched).reports


def test_a_stream_struck_from_the_heads_is_found(world):
    fire = world.report()
    with world.db.write() as tx:
        tx.execute(stream_heads.delete().where(stream_heads.c.stream == fire))
    assert len(problems(world)) == 1


def test_a_changed_message_is_found(world):
    with world.db.write() as tx:
        digest = contents.keep_text(tx, "死者3名")
        tx.execute(content_rows.update().values(data="死者2名".encode()))
    assert [digest in problem for problem in problems(world)] == [True]


def test_an_older_shape_is_upcast_and_a_newer_one_refused(world, monkeypatch):
    fire = world.draft()
    world.do("sato", opening.dismiss, fire, "old")
    with monkeypatch.context() as later_release:
        later_release.setattr(DraftDismissed, "shape", 2)
        later_release.setattr(DraftDismissed, "upcast", lambda shape, data: {"reason": "upcast"})
        assert world.events(fire, DraftDismissed)[0].reason == "upcast"
        with world.db.write() as tx:
            tx.record(tx.get(Incident, fire), DraftDismissed(reason="new"), SYSTEM)
    with pytest.raises(StorageError, match="新しい版"):
        world.incident(fire)


@pytest.fixture(scope="module")
def shared_world(new_database):
    with open_sokuho(Settings(database_url=new_database()), FakeClock()) as sokuho:
        yield World(sokuho).populate()


CHANGES = st.fixed_dictionaries(
    {},
    optional={
        "dead": st.none() | st.builds(Fact, st.integers(0, 9), st.booleans()),
        "burned_floor_m2": st.builds(Fact, st.floats(0, 1e6)),
        "occurred_at": st.builds(Fact, st.just(START - timedelta(minutes=9))),
        "place": st.builds(Fact, st.text(min_size=1)),
    },
)
STEPS = st.one_of(
    st.tuples(st.just(drafting.state_facts), st.tuples(CHANGES)),
    st.tuples(st.just(filing.file_report), st.tuples(st.sampled_from([None, *ReportKind]))),
    st.tuples(st.sampled_from([drafting.undo, opening.reopen, opening.take_over]), st.just(())),
)


@given(st.lists(st.tuples(st.sampled_from(["sato", "suzuki"]), STEPS), max_size=12))
def test_replay_equals_live_state_and_filed_reports_never_change(shared_world, steps):
    actors = {user: shared_world.actor(user) for user in ("sato", "suzuki")}
    with shared_world.db.write() as tx:
        live = opening.open_incident(tx, actors["sato"], Mode.TEST)
        drafting.state_facts(tx, actors["sato"], live.id, Facts.of(fire_type="building"))
        for user, (command, args) in steps:
            version = live.version
            options = {"reason": "理由"} if command is filing.file_report else {}
            try:
                command(tx, actors[user], live.id, *args, **options)
            except SokuhoError:
                assert live.version == version
    with shared_world.db.read() as tx:
        history = tx.history(Incident, live.id)
    assert replay(Incident, live.id, history) == live
    for report in live.reports:
        assert replay(Incident, live.id, history[: report.version]).reports[-1] == report
