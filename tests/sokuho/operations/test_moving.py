import pytest

from bot.mailbox.outbox import tell
from bot.mailbox.tables import chat_lines
from bot.mailbox.transcript import lines_after
from bot.messages import Reply
from incidents.errors import InvalidInput, Refused, StorageError
from incidents.store import contents
from sokuho.mailing import work_until_idle
from sokuho.operations.moving import move_database
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.dumping import dump
from tests.support.smtp import MailServer
from tests.support.world import World

pytestmark = pytest.mark.postgres


@pytest.fixture
def on_sqlite(tmp_path):
    return Settings(data=tmp_path)


def test_everything_moves_and_pending_work_carries_on(on_sqlite, postgres, clock):
    with open_sokuho(on_sqlite, clock) as old:
        world = World(old).populate()
        world.accept_all(world.report())
        pending = world.report()
        old.db.signing_key("links")
        with old.db.write() as tx:
            contents.keep(tx, bytes(range(256)))
            tell(tx, ["morioka"], Reply("読んだあと消える通知"))
            cursor = lines_after(tx, "morioka")[-1].id
            tx.execute(chat_lines.delete())
        before = dump(old.db)
    url = postgres.create()

    moved = move_database(on_sqlite, url)

    assert (moved.rows, moved.history.problems) == (sum(map(len, before.values())) - 1, [])
    with open_sokuho(Settings(database_url=url), clock) as new, MailServer() as server:
        assert dump(new.db) == before
        work_until_idle(server.serving(new))
        assert [pending in mail.body for mail in server.to("iwate@example.org")] == [True]
        with new.db.write() as tx:
            tell(tx, ["morioka"], Reply("移行後"))
            assert len(lines_after(tx, "morioka", cursor)) == 1
    with open_sokuho(on_sqlite, clock) as old:
        assert dump(old.db) == before
        with pytest.raises(StorageError, match="移行済み"):
            World(old).report()


def test_a_refused_move_changes_neither_side(on_sqlite, postgres, clock, tmp_path):
    url = postgres.create()
    with open_sokuho(on_sqlite, clock) as old:
        World(old).populate()
        with pytest.raises(Refused, match="使用中"):
            move_database(on_sqlite, url)
    with pytest.raises(InvalidInput, match="SQLiteからPostgreSQL"):
        move_database(on_sqlite, f"sqlite:///{tmp_path}/other.db")
    with open_sokuho(Settings(database_url=url), clock) as new:
        before = dump(World(new).populate().db)
        with pytest.raises(Refused, match="すでに記録があります"):
            move_database(on_sqlite, url)
        assert dump(new.db) == before
    with open_sokuho(on_sqlite, clock) as old:
        assert World(old).report()
