import asyncio

import httpx
import pytest
from fastapi import FastAPI
from prometheus_client.parser import text_string_to_metric_families

from incidents.terms import Mode
from intake.jma.backlog import set_feed
from projections.catching_up import catch_up
from projections.follower import projection_positions
from sokuho import supervisor
from sokuho.operations.health_routes import health_router
from sokuho.operations.readiness import Readiness
from sokuho.supervisor import Supervisor
from tests.support.world import HOUSE_FIRE


def get(db, path, workers=(), **headers):
    async def ask():
        app = FastAPI()
        app.include_router(health_router(db, workers))
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app)) as client:
            return await client.get(f"http://127.0.0.1{path}", headers=headers)

    return asyncio.run(ask())


def figures(world):
    text = get(world.db, "/metrics").text
    assert "架空" not in text
    samples = (s for family in text_string_to_metric_families(text) for s in family.samples)
    return {
        " ".join([s.name.removeprefix("sokuho_"), *s.labels.values()]): s.value for s in samples
    }


def set_projections(world, position):
    with world.db.write() as tx:
        tx.execute(projection_positions.update().values(position=position))


def test_metrics_follow_the_oldest_live_report_until_it_is_delivered(world, clock):
    world.report(mode=Mode.DRILL)
    clock.advance(minutes=5)
    fire = world.report({**HOUSE_FIRE, "place": "架空町"})
    with world.db.write() as tx:
        set_feed(tx, "eqvol.xml", read_at=tx.now)
    clock.advance(seconds=70)
    now = figures(world)
    assert (now["oldest_undelivered_seconds"], now["deliveries_waiting"]) == (70, 2)
    assert (now["overdue_timers"], now["oldest_overdue_timer_seconds"]) == (3, 325)
    assert (now["jma_feed_age_seconds eqvol.xml"], now["database_up"]) == (70, 1)
    assert now["projection_lag_events outbox:incident"] == 0
    world.accept_all(fire)
    set_projections(world, 0)
    now = figures(world)
    assert (now["oldest_undelivered_seconds"], now["deliveries_waiting"]) == (0, 1)
    assert now["projection_lag_events outbox:incident"] > 0


def test_metrics_are_not_given_through_a_proxy(sokuho):
    assert get(sokuho.db, "/metrics", **{"X-Forwarded-For": "192.0.2.1"}).status_code == 404


def test_a_projection_makes_it_unready_only_once_it_stops_moving(world, clock):
    readiness = Readiness(world.db, ())
    for position in (0, 1, 2):
        clock.advance(seconds=90)
        set_projections(world, position)
        assert readiness.database_problems() == []
    clock.advance(seconds=90)
    assert "projection outbox:incident: behind" in readiness.database_problems()
    catch_up(world.db)
    assert readiness.database_problems() == []


def test_a_stuck_worker_fails_readiness_but_not_liveness(sokuho):
    (worker,) = workers = Supervisor(sokuho, {"delivery": None}).workers
    assert get(sokuho.db, "/readyz", workers).status_code == 200
    worker.shift.last_beat -= supervisor.STUCK_AFTER_SECONDS + 1
    answer = get(sokuho.db, "/readyz", workers)
    assert (answer.status_code, answer.json()["problems"]) == (503, ["worker delivery: stuck"])
    assert get(sokuho.db, "/healthz", workers).status_code == 200


@pytest.mark.parametrize(("failures", "problems"), [(2, []), (3, ["worker flaky: keeps failing"])])
def test_a_worker_is_restarted_and_reported_while_it_keeps_failing(
    sokuho, monkeypatch, failures, problems
):
    monkeypatch.setattr(supervisor, "_RESTART_SECONDS", 0)

    async def run():
        left, working = iter(range(failures, -1, -1)), asyncio.Event()

        async def flaky(shift):
            if next(left):
                raise ValueError
            working.set()
            await shift.stopped()

        chief = Supervisor(sokuho, {"flaky": flaky})
        readiness = Readiness(sokuho.db, chief.workers)
        async with chief.running():
            await working.wait()
            assert readiness.worker_problems() == problems
            monkeypatch.setattr(supervisor, "_RECOVERED_AFTER_SECONDS", 0)
            assert readiness.worker_problems() == []

    asyncio.run(run())
