import re

import pytest
import sqlalchemy as sa
from fastapi.openapi.models import OpenAPI

from incidents.catalogue import CATALOGUE
from incidents.commands import desk
from incidents.store.schema import stored_events
from incidents.terms import Mode
from projections.models.accesses import access_log
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE
from web.api import responses

INCIDENTS = "/api/v1/incidents"


def ids(client, **filters):
    return [one["id"] for one in client.get(INCIDENTS, params=filters).json()]


def follow(client, after=0, limit=100):
    events = []
    while True:
        page = client.get("/api/v1/events", params={"after": after, "limit": limit}).json()
        responses.Events.model_validate(page, extra="forbid")
        events, after = events + page["events"], page["cursor"]
        if not page["more"]:
            return events, after


def test_each_caller_reads_only_its_own_area(console, world):
    world.set_policy(IWATE, hold_minutes=10)
    held, direct = world.report(), world.report(HOTEL_FIRE)
    world.state(direct, place="未送信の場所")
    assert console.anonymous().get(INCIDENTS).status_code == 401
    for user, visible in [
        ("sato", {held, direct}),
        ("iwate-auditor", {held, direct}),
        ("fdma-desk", {direct}),
        ("morioka", set()),
        ("miyagi-desk", set()),
    ]:
        client = console.api(user)
        assert set(ids(client)) == {event["incident"] for event in follow(client)[0]} == visible
        for one in (held, direct):
            for path in (f"{INCIDENTS}/{one}", f"{INCIDENTS}/{one}/reports/1.pdf"):
                assert client.get(path).status_code == (200 if one in visible else 404)
    assert "未送信の場所" not in console.api("fdma-desk").get(f"{INCIDENTS}/{direct}").text


def test_the_list_is_paged_by_its_link_header_and_filtered(console, world, clock):
    opened = []
    for mode in (Mode.LIVE, Mode.DRILL, Mode.TEST, Mode.LIVE):
        opened.append(world.report(mode=mode))
        clock.advance(hours=1)
    draft = world.draft({**HOTEL_FIRE, "place": "100%通り"}, user="morioka")
    client, path, pages = console.api("iwate-desk"), f"{INCIDENTS}?limit=2", []
    while path:
        answer = client.get(path)
        pages.append(
            [responses.ListedIncident.model_validate(o, extra="forbid").id for o in answer.json()]
        )
        path = answer.links.get("next", {}).get("url")
    assert pages == [[draft, opened[3]], [opened[2], opened[1]], [opened[0]]]
    assert ids(client, mode="drill") == [opened[1]]
    assert (
        ids(client, status="draft")
        == ids(client, q="１００％")
        == ids(client, area="032018")
        == [draft]
    )
    assert ids(client, clause="2-1(1)ア", mode="live") == [opened[3], opened[0]]
    assert ids(client, since="2026-03-11T00:50:00 09:00", until="2026-03-11T01:00") == [opened[1]]
    for wrong in ({"mode": "x"}, {"mood": "live"}, {"cursor": "x"}, {"since": "x"}, {"limit": 0}):
        assert client.get(INCIDENTS, params=wrong).status_code == 422


def test_the_feed_resumes_without_gap_or_repeat(console, world, monkeypatch):
    client, incident = console.api("iwate-desk"), world.report()
    world.report(user="sendai")
    before, cursor = follow(client)
    assert [e["type"].partition(".")[2] for e in before] == [
        "opened",
        "facts_stated",
        "first_report_filed",
    ]
    assert follow(client, "now")[0] == []
    world.accept_all(incident)
    later, _ = follow(client, cursor)
    assert later[0]["reports"][0]["deliveries"][0]["status"] == "sent"
    monkeypatch.setattr("web.api.feed.SCANNED_AT_MOST", 3)
    assert follow(client, limit=2)[0] == before + later
    assert client.get("/api/v1/events?after=99999").status_code == 422


def test_fdma_gets_a_held_report_when_it_is_forwarded_and_never_a_draft(console, world):
    world.set_policy(IWATE, hold_minutes=10)
    client, incident = (
        console.api("fdma-desk"),
        world.report({**HOUSE_FIRE, "place": "第1報の場所"}),
    )
    nothing, cursor = follow(client)
    world.do("iwate-desk", desk.forward, incident)
    world.state(incident, place="保留中の場所")
    world.file(incident)
    events, _ = follow(client, cursor)
    assert (nothing, [e["type"] for e in events]) == ([], ["incident.passed_to_fdma"])
    assert events[0]["reports"][0]["facts"]["place"] == "第1報の場所"
    assert follow(client)[0] == events
    assert "保留中" not in str(events)


def test_an_altered_incident_does_not_stop_the_feed(console, world):
    altered = world.report()
    with world.db.write() as tx:
        last = sa.select(sa.func.max(stored_events.c.id)).scalar_subquery()
        tx.execute(stored_events.update().where(stored_events.c.id == last).values(state=b"x"))
    sound = world.report()
    events, _ = follow(console.api("sato"))
    assert (events[0]["incident"], events[0]["type"]) == (altered, "incident.history_altered")
    assert [e["incident"] for e in events[1:]] == [sound] * 3


def test_reads_are_put_on_record(console, world):
    incident, client = world.report(), console.api("iwate-desk")
    for path in ("", f"/{incident}", f"/{incident}/reports/1.pdf"):
        client.get(INCIDENTS + path)
    follow(client)
    with world.db.read() as tx:
        logged = {(r.what, r.channel, r.incident) for r in tx.execute(access_log.select())}
    assert logged == {
        ("list", "api", ""),
        ("incident", "api", incident),
        ("form", "api", incident),
        ("feed", "api", ""),
    }


def test_a_token_past_its_rate_waits_for_the_next_minute(console, clock, monkeypatch):
    monkeypatch.setattr("web.api.callers.REQUESTS_PER_MINUTE", 2)
    client = console.api("sato")
    answers = [client.get(INCIDENTS) for _ in range(3)]
    assert [a.status_code for a in answers] == [200, 200, 429]
    assert answers[2].headers["retry-after"] == "60"
    assert console.api("sato").get(INCIDENTS).status_code == 200
    clock.advance(minutes=1)
    assert client.get(INCIDENTS).status_code == 200


@pytest.mark.parametrize("path", ["/openapi.json", "/api/v1/openapi.json"])
def test_the_document_describes_every_route_and_fact(console, path):
    answer = console.anonymous().get(path)
    document = answer.json()
    OpenAPI.model_validate(document)
    served = {getattr(route, "path", "") for route in console.app.routes}
    assert {*document["paths"], "/api/v1/openapi.json"} == {
        p for p in served if p.startswith("/api/")
    }
    schemas = document["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/(\w+)"', answer.text)) == set(schemas)
    assert list(schemas["Facts"]["properties"]) == list(CATALOGUE)
    assert document["components"]["securitySchemes"]["token"]["scheme"] == "bearer"


@pytest.mark.parametrize(("user", "direct"), [("morioka", True), ("iwate-desk", False)])
def test_a_prefectures_own_report_is_nowhere_called_direct(console, world, user, direct):
    incident, api = world.report({"intensity": "5強"}, user=user), console.api(user)
    (listed,) = api.get("/api/v1/incidents").json()
    shown = api.get(f"/api/v1/incidents/{incident}").json()
    assert [one["direct"] for one in (listed, shown, *shown["reports"])] == [direct] * 3
