from projections.models.incidents import incident_list
from projections.models.outbox import outbox
from tests.support.dumping import dump


def test_it_mends_the_read_models_and_touches_nothing_else(world, cli):
    world.accept_all(world.report())
    world.report()
    before = dump(world.db)
    with world.db.write() as tx:
        tx.execute(incident_list.delete())
        tx.execute(outbox.update().values(desk="wrong"))
    done = cli("rebuild")
    assert (done.returncode, "100%" in done.stderr) == (0, True)
    assert dump(world.db) == before
