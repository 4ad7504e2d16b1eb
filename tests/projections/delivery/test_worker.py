import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
import sqlalchemy as sa

from incidents.errors import StorageError
from incidents.incident.delivery import Outcome
from incidents.incident.delivery_events import TroubleRaised
from incidents.store.chain import stream_uuid
from incidents.store.schema import stored_events
from incidents.terms import Mode
from projections.catching_up import rebuild
from projections.delivery import dispatcher, drawn_forms, ledger, packing
from projections.delivery.claims import Job, Key, claims, due_jobs, holds
from projections.delivery.lanes import LANES_PER_DESTINATION, Lanes
from projections.delivery.ledger import Ledger
from projections.delivery.progress import Progress
from projections.shift import Shift
from sokuho.mailing import work_until_idle
from sokuho.services.delivery import service
from sokuho.wiring import open_sokuho
from tests.projections.delivery.desks import (
    FDMA,
    MIYAGI_DESK,
    PREFECTURE,
    attempts,
    detail,
    statuses,
)
from tests.support.smtp import HANG
from tests.support.world import HOTEL_FIRE


@contextmanager
def working(sokuho):
    """The long-running worker, in a thread. Yields a function that tells it to stop."""
    shift, loop = Shift(), asyncio.new_event_loop()
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(loop.run_until_complete, service(sokuho)(shift))
        try:
            yield lambda: loop.call_soon_threadsafe(shift.stop)
        finally:
            loop.call_soon_threadsafe(shift.stop)
            running.result(60)
            loop.close()


def claimed(world):
    with world.db.read() as tx:
        return tx.execute(sa.select(claims)).all()


def test_first_and_direct_reports_go_ahead_of_updates_and_drills(world):
    drill = world.report(HOTEL_FIRE, mode=Mode.DRILL)
    old = world.report()
    world.accept_all(old)
    world.state(old, dead=4)
    world.file(old)
    world.db.clock.advance(seconds=1)
    new = world.report()
    with world.db.read() as tx:
        assert [job.key.incident for job in due_jobs(tx, 9, None)] == [new, old, drill, drill]


def test_a_destination_with_nothing_under_way_always_has_room():
    def jobs(desk, count):
        return [Job(Key(desk, n), 0, (desk, "mail", "live")) for n in range(count)]

    lanes, crowd = Lanes(), [job for desk in "abcdefghij" for job in jobs(desk, 10)]
    lanes.add(lanes.chooser()(crowd))
    started = lanes.start()
    assert len(started) < len(lanes.busy) < len(crowd)
    assert sum(job.key.incident == "a" for job in started) == LANES_PER_DESTINATION
    lanes.add(lanes.chooser()(jobs("healthy", 5)))
    assert lanes.start() == jobs("healthy", 1)


def test_a_hanging_desk_does_not_hold_up_a_healthy_one(world, server):
    server.at_rcpt[PREFECTURE] = HANG
    stuck = [world.report() for _ in range(8)]
    with working(server.serving(world.sokuho)):
        server.wait_until(lambda: server.hanging == LANES_PER_DESTINATION)
        for _ in range(3):
            world.report(user="sendai")
        server.wait_until(lambda: len(server.to(FDMA)) == 3)
        assert len(server.to(MIYAGI_DESK)) == 3
        assert [attempts(world, one) for one in stuck] == [[]] * 8
        server.release()
        server.wait_until(lambda: len(server.to(FDMA)) == 11)
    assert len(server.mails) == 22


def test_two_workers_never_send_the_same_mail(world, server, settings, clock):
    for user in ["sato", "sendai"] * 20:
        world.report(user=user)
    with open_sokuho(settings, clock) as other, ThreadPoolExecutor() as threads:
        list(threads.map(work_until_idle, map(server.serving, (world.sokuho, other))))
    assert len({mail.message["Message-ID"] for mail in server.mails}) == len(server.mails) == 80


def test_a_dead_workers_claim_is_recorded_as_unknown_before_the_repeat(
    world, server, deliver, clock
):
    fire, dead = world.report(), Ledger(world.db)
    (job,) = dead.settle({}, set(), list).claimed
    clock.advance(seconds=19)
    deliver()
    assert server.mails == []
    clock.advance(seconds=1)
    deliver()
    assert attempts(world, fire) == [["unknown"], ["accepted"]]

    late, before = Progress(), world.incident(fire)
    late.note([PREFECTURE], Outcome.DEFERRED)
    dead.settle({job.key: late}, set(), None)
    assert (world.incident(fire), claimed(world)) == (before, [])


def test_a_worker_that_lost_its_claim_leaves_the_new_holder_alone(world, clock):
    fire, slow, taker = world.report(), Ledger(world.db), Ledger(world.db)
    (job,) = slow.settle({}, set(), list).claimed
    clock.advance(seconds=20)
    assert taker.settle({}, set(), list).claimed == [job]
    late = Progress()
    late.note([PREFECTURE], Outcome.REFUSED)
    slow.settle({}, {job.key}, list)
    slow.settle({job.key: late}, set(), list)
    assert attempts(world, fire) == [["unknown"]]
    with world.db.read() as tx:
        assert [holds(tx, one.worker, job.key) for one in (slow, taker)] == [False, True]


def test_a_live_worker_keeps_its_claim_and_finishes_its_send_at_shutdown(
    world, server, deliver, clock, monkeypatch
):
    monkeypatch.setattr(dispatcher, "RENEW_EVERY_SECONDS", 0)
    server.at_data[PREFECTURE] = HANG
    fire, committed = world.report(), threading.Semaphore(0)
    world.db.after_commit.append(committed.release)
    with working(server.serving(world.sokuho)) as stop:
        server.wait_until(lambda: server.hanging)
        for _ in range(2):
            clock.advance(seconds=15)
            while (claimed(world)[0].expires_at - clock.now).seconds < 20:
                assert committed.acquire(timeout=30)
        deliver()
        stop()
        server.release()
    assert (attempts(world, fire), claimed(world)) == ([["accepted"]], [])


@pytest.mark.parametrize(("step", "outcome"), [("at_rcpt", "deferred"), ("at_data", "unknown")])
def test_a_send_that_is_cut_short_is_recorded(world, server, step, outcome):
    getattr(server, step)[PREFECTURE] = HANG
    fire = world.report()

    async def interrupted():
        worker = asyncio.create_task(service(server.serving(world.sokuho))(Shift()))
        await asyncio.to_thread(server.wait_until, lambda: server.hanging)
        worker.cancel()
        await asyncio.wait([worker])

    asyncio.run(interrupted())
    assert (attempts(world, fire), claimed(world)) == ([[outcome]], [])


def test_a_time_bound_ends_the_run_and_leaves_no_claim(world, server):
    server.at_data[PREFECTURE] = HANG
    fire = world.report()
    work_until_idle(server.serving(world.sokuho), seconds=0.3)
    assert world.incident(fire).delivery(1).due_at is not None
    assert claimed(world) == []


def test_a_report_that_cannot_be_read_just_now_is_tried_later(world, deliver, monkeypatch):
    def failing(*_):
        raise StorageError("down")

    monkeypatch.setattr(packing, "holds", failing)
    fire = world.report()
    deliver()
    assert attempts(world, fire) == [["deferred"]]


def test_a_storage_failure_repeats_the_recording_not_the_sending(
    world, server, deliver, monkeypatch
):
    failures, record = [True, True], ledger.record_attempt

    def failing(*args, **options):
        record(*args, **options)
        if failures and failures.pop():
            raise sa.exc.OperationalError("", {}, OSError("disk I/O error"))

    monkeypatch.setattr(ledger, "record_attempt", failing)
    fire = world.report()
    deliver()
    assert not failures
    assert (attempts(world, fire), len(server.mails)) == ([["accepted"]], 2)


def test_a_form_that_cannot_be_drawn_is_raised_and_blocks_nothing(
    world, server, deliver, monkeypatch, caplog
):
    bad, good, draw = world.report(), world.report(), drawn_forms.draw
    words = "words from the report"

    def failing(sheet):
        if (sheet.incident_id, sheet.number) == (bad, 1):
            raise ValueError(words)
        return draw(sheet)

    monkeypatch.setattr(drawn_forms, "draw", failing)
    world.state(bad, dead=4)
    world.file(bad)
    deliver()
    assert [status for _, status in statuses(world, bad)] == ["failed", "sent", "failed", "sent"]
    assert [status for _, status in statuses(world, good)] == ["sent", "sent"]
    assert len(world.events(bad, TroubleRaised)) == 2
    assert "ValueError" in detail(world, bad)
    assert words not in caplog.text + detail(world, bad)


def test_an_altered_incident_is_never_sent_and_blocks_nothing(world, server, deliver, caplog):
    bad, good = world.report(), world.report()
    with world.db.write() as tx:
        its_events = stored_events.c.originator_id == stream_uuid("incident", bad)
        tx.execute(stored_events.update().where(its_events).values(topic="altered"))
    assert str(deliver()) == "送信 2件、履歴の異常で送信不可 1件"
    assert [good in mail.body for mail in server.mails] == [True, True]
    assert f"delivery {bad}/1 is set aside" in caplog.text


def test_a_rebuild_sends_nothing(world, server, deliver):
    world.report(HOTEL_FIRE)
    deliver()
    rebuild(world.db)
    assert str(deliver()) == "いま処理するものはありません。"
    assert len(server.mails) == 2
