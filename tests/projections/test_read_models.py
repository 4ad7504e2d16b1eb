import pytest
import sqlalchemy as sa

from incidents.commands import opening, relating, users
from incidents.incident.state import Incident
from incidents.policy import Action, allows
from incidents.store.scanning import last_position
from incidents.terms import Mode
from projections import catching_up, follower
from projections.catching_up import catch_up, lag, rebuild
from projections.models.incidents import incident_list, visible_to
from projections.registry import projections
from tests.support.world import HOTEL_FIRE, SENDAI, USERS


def every_row(db):
    with db.read() as tx:
        tables = {projection.table for projection in projections()}
        return {t.name: sorted(map(repr, tx.execute(t.select()))) for t in tables}


@pytest.mark.parametrize("batch", [2, 2_000])
def test_a_rebuild_gives_the_live_rows_and_records_nothing(world, monkeypatch, batch):
    monkeypatch.setattr(catching_up, "_BATCH_EVENTS", batch)
    spread_over_batches = world.report()
    world.draft()
    world.report(HOTEL_FIRE, mode=Mode.DRILL)
    world.accept_all(spread_over_batches)
    live = every_row(world.db)
    with world.db.write() as tx:
        position = last_position(tx)
        tx.execute(incident_list.update().values(title="x"))
        tx.execute(
            incident_list.update().where(incident_list.c.reports == 0).values(source="x", id="x")
        )

    rebuild(world.db)

    assert every_row(world.db) == live
    with world.db.read() as tx:
        assert (last_position(tx), any(lag(tx).values())) == (position, False)


def test_a_broken_projection_never_stops_a_report(world, monkeypatch, passed_over_faults):
    with monkeypatch.context() as patch:
        patch.setattr(follower, "rows_of", lambda *_: 1 / 0)
        fire = world.report()
    passed_over_faults.clear()
    world.draft()
    with world.db.read() as tx:
        assert lag(tx)["outbox:incident"] > 0

    catch_up(world.db)

    assert any(fire in row for row in every_row(world.db)["outbox"])


def test_a_failed_transaction_leaves_nothing(world):
    before, actor = every_row(world.db), world.actor("fdma-admin")
    with pytest.raises(ZeroDivisionError), world.db.write() as tx:
        users.revoke_user(tx, actor, "sato")
        tx.flush()
        raise ZeroDivisionError
    with world.db.read() as tx:
        assert tx.directory.user("sato").active
    assert every_row(world.db) == before


def test_a_change_that_was_rolled_back_is_projected_when_it_is_made_again(world):
    fire, actor = world.draft(), world.actor("sato")
    with pytest.raises(ZeroDivisionError), world.db.write() as tx:
        opening.dismiss(tx, actor, fire, "誤報")
        tx.flush()
        raise ZeroDivisionError

    world.do("sato", opening.dismiss, fire, "誤報")

    with world.db.read() as tx:
        assert tx.execute(sa.select(incident_list.c.status)).scalar_one() == "dismissed"


def test_lists_show_exactly_what_the_policy_allows(world):
    ids = [world.draft(), world.report(HOTEL_FIRE), world.report(user="sendai"), world.report()]
    world.do("sato", relating.hand_over, ids[3], SENDAI, "応援")
    world.do("fdma-admin", users.revoke_user, "suzuki")
    for actor in [world.actor(user) for user in USERS]:
        with world.db.read() as tx:
            listed = sa.select(incident_list.c.id).where(visible_to(tx.directory, actor))
            subjects = {one: tx.get(Incident, one).subject for one in ids}
            allowed = {
                i for i, s in subjects.items() if allows(tx.directory, actor, Action.VIEW, s)
            }
            assert set(tx.execute(listed).scalars()) == allowed, actor.id
