import pytest

from sokuho.operations.backup import back_up
from sokuho.operations.restore import restore
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.world import World


@pytest.fixture
def elsewhere(new_database, tmp_path):
    """The settings of a second, empty installation."""
    return Settings(data=tmp_path / "elsewhere", database_url=new_database())


@pytest.fixture
def restored(world, elsewhere, clock, tmp_path):
    """Call it to back the world up, let time pass, and get the restored world and the result."""

    def run(**later):
        file = back_up(world.db, tmp_path).path
        clock.advance(**later)
        result = restore(file, elsewhere, clock=clock)
        return World(second), result

    with open_sokuho(elsewhere, clock) as second:
        yield run
