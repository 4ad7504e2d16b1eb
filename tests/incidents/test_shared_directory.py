"""Each process keeps the directory in memory, and replays only what others have added."""

import pytest

from incidents.actors import OPERATOR
from incidents.commands import users
from incidents.directory.state import DIRECTORY_ID, Directory
from incidents.errors import HistoryAltered
from incidents.store.scanning import last_position
from incidents.store.schema import stored_events
from incidents.streams import replay
from incidents.terms import Role
from sokuho.wiring import open_sokuho


@pytest.fixture
def elsewhere(world, settings, clock):
    with open_sokuho(settings, clock) as other:
        yield other.db


def revoke(db, user):
    with db.write() as tx:
        users.revoke_user(tx, OPERATOR, user)


def test_another_process_s_changes_are_seen_and_equal_a_whole_replay(world, elsewhere):
    with world.db.read() as tx:
        before = tx.directory
        org = before.user("sato").org
        assert "sato" in [user.id for user in before.staff(org)]
    revoke(elsewhere, "sato")
    with elsewhere.write() as tx:
        users.add_user(tx, OPERATOR, "newcomer", org, Role.OFFICER)

    with world.db.read() as tx:
        assert tx.directory == replay(Directory, DIRECTORY_ID, tx.history(Directory, DIRECTORY_ID))
        assert {"sato", "newcomer"} & {user.id for user in tx.directory.staff(org)} == {"newcomer"}
    assert before.user("sato").active


def test_an_altered_addition_is_refused(world, elsewhere):
    revoke(elsewhere, "sato")
    with elsewhere.write() as tx:
        newest = stored_events.c.id == last_position(tx)
        tx.execute(stored_events.update().where(newest).values(topic="directory.user_changed"))

    with pytest.raises(HistoryAltered), world.db.read() as tx:
        tx.directory.user("suzuki")
