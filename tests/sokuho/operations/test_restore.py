import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from bot.mailbox.letter import Letter
from bot.mailbox.outbox import tell
from bot.mailbox.receiving import receive
from bot.mailbox.transcript import take_unshown_notices
from bot.messages import Reply
from incidents.actors import OPERATOR
from incidents.commands import delivering, organisations, users
from incidents.drills.state import Drill, DrillStatus
from incidents.store.verification import verify_history
from incidents.terms import Channel, Role
from projections import leases
from sokuho.mailing import work_until_idle
from sokuho.operations.backup import back_up
from sokuho.operations.vitals import vitals_of
from tests.support.drills import Run
from tests.support.dumping import dump, tables_holding
from tests.support.smtp import MailServer
from tests.support.world import HOTEL_FIRE, IWATE, ORGANISATIONS
from web.access import tokens
from web.access.tokens import TokenKind

DESKS = ("iwate@example.org", "fdma@example.org")


@pytest.fixture
def server():
    with MailServer() as running:
        yield running


def mailed(world, server):
    """Let every timer and retry have its chance; returns the mails at each desk so far."""
    for _ in range(2):
        work_until_idle(server.serving(world.sokuho))
        world.db.clock.advance(hours=1)
    return [len(server.to(address)) for address in DESKS]


def statuses(world, incident_id):
    return [(mail.owed.to, mail.status.value) for mail in world.incident(incident_id).mails()]


def notices(world, user_id):
    with world.db.write() as tx:
        return [reply.text for reply in take_unshown_notices(tx, user_id)]


def test_nothing_is_mailed_again_whatever_state_it_was_in(world, restored, server):
    sent, pending, direct = world.report(), world.report(), world.report(HOTEL_FIRE)
    world.accept_all(sent)
    world.set_policy(IWATE, hold_minutes=20)
    under_review = world.report()
    world.attempt(under_review, 1)

    again, result = restored(minutes=5)

    assert mailed(again, server) == [0, 0]
    assert statuses(again, sent) == [(IWATE, "sent"), ("fdma", "sent")]
    assert statuses(again, under_review) == [(IWATE, "sent"), ("fdma", "unknown")]
    for held in (pending, direct):
        assert statuses(again, held) == [(IWATE, "unknown"), ("fdma", "unknown")]
    assert len(result.settled.held) == 5
    for one in (sent, pending, direct):
        assert again.incident(one).report().digest == world.incident(one).report().digest
    with again.db.read() as tx:
        assert verify_history(tx).problems == []


def test_a_held_report_stays_in_sight_until_a_person_settles_it(world, restored, server):
    fire = world.report()
    again, _ = restored(minutes=5)
    (told,) = notices(again, "sato")
    assert "岩手県あての第1報" in told and "消防庁あての第1報" in told

    def needing_a_person():
        with again.db.read() as tx:
            return vitals_of(tx).deliveries_needing_a_person

    assert needing_a_person() == 2
    again.do("sato", delivering.record_call, fire, 1, "当直")
    again.do("sato", delivering.retry, fire, 2)
    assert mailed(again, server) == [0, 1]
    assert needing_a_person() == 0


def test_new_reports_go_without_releasing_held_ones(world, restored, server):
    fire = world.report()
    again, _ = restored(minutes=5)
    again.state(fire, dead=4)
    again.file(fire)
    renamed = [org.model_copy(update={"phone": "000-000-0001"}) for org in ORGANISATIONS]
    again.do("fdma-admin", organisations.import_organisations, renamed)
    assert mailed(again, server) == [1, 1]
    assert all("第2報" in server.to(address)[0].subject for address in DESKS)


def test_old_chat_is_not_replayed_and_those_affected_are_told(world, restored):
    with world.db.write() as tx:
        users.add_user(tx, OPERATOR, "tanaka", "kuji", Role.OFFICER)
        users.link_account(tx, OPERATOR, "tanaka", Channel.TELEGRAM, "77")
        tell(tx, ["tanaka"], Reply("古い通知"))
    receive(world.db, Channel.TELEGRAM, [Letter(key="1", account="77", chat="77", text="送信")])
    world.accept_all(world.report(user="suzuki"))
    notices(world, "suzuki")
    world.draft()

    again, result = restored(hours=3)
    again.wait(seconds=1)

    assert (result.settled.unhandled_messages, result.settled.unsent_replies) == (1, 1)
    assert "chat_outbox" not in tables_holding(again.db, "古い通知".encode())
    with again.db.read() as tx:
        assert (vitals_of(tx).chat_inbox, vitals_of(tx).chat_outbox) == (0, 1)
    assert notices(again, "suzuki") == []
    assert ["未報告の状態" in text for text in notices(again, "sato")] == [True]
    assert ["反映されていません" in text for text in notices(again, "tanaka")] == [True]


def test_sessions_links_and_leases_end_but_api_tokens_last(world, restored):
    with world.db.write() as tx:
        secrets = {kind: tokens.issue(tx, "sato", kind, timedelta(days=1)) for kind in TokenKind}
        leases.hold(tx, "jma", "the old machine")
    again, _ = restored(seconds=1)
    with again.db.write() as tx:
        assert [k for k, secret in secrets.items() if tokens.holder_of(tx, k, secret)] == ["api"]
        assert leases.hold(tx, "jma", "the new machine")


def test_a_running_drill_is_paused_where_it_stood(world, restored):
    run = Run(world, "09:00,久慈広域連合消防本部,一つ目", "09:30,久慈広域連合消防本部,二つ目")
    with world.db.read() as tx:
        stood_at = tx.time_on(run.id)
    again, _ = restored(hours=5)
    with again.db.read() as tx:
        assert (tx.get(Drill, run.id).status, tx.time_on(run.id)) == (DrillStatus.PAUSED, stood_at)


def test_the_command_lists_what_it_held_and_refuses_a_database_in_use(
    world, cli, tmp_path, monkeypatch
):
    fire = world.report()
    file = back_up(world.db, tmp_path).path
    before, original = dump(world.db), file.read_bytes()
    assert "すでに記録があります" in cli("restore", file).stderr
    assert dump(world.db) == before

    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    done = cli("restore", file)
    assert (done.returncode, done.stdout.count(fire)) == (0, 2)
    assert [path.name for path in (tmp_path / "var").iterdir()] == ["sokuho.db"]
    assert file.read_bytes() == original


def test_a_bad_file_is_named_and_leaves_nothing_behind(world, cli, tmp_path, monkeypatch):
    file = back_up(world.db, tmp_path).path
    whole = file.read_bytes()
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    for data, cause in (
        (file.read_bytes(), "より新しい版"),
        (whole[: len(whole) // 2], "bad.backup"),
        (whole[:40960] + bytes(8192) + whole[49152:], "bad.backup"),
        (b"id,kind,name\n" * 100, "bad.backup"),
        (b"", "bad.backup"),
    ):
        (tmp_path / "bad.backup").write_bytes(data)
        done = cli("restore", tmp_path / "bad.backup")
        assert (done.returncode, cause in done.stderr) == (1, True), done.stderr
        assert list((tmp_path / "var").iterdir()) == []
