"""Every route of the built application, whoever added it, called by everybody who should not."""

import re

import pytest
from fastapi import APIRouter
from fastapi.routing import iter_route_contexts

from incidents.policy import allows
from incidents.terms import Role
from tests.support.world import HOTEL_FIRE, USERS
from web.access.tokens import TokenKind
from web.app import create_app
from web.guards import SAFE_METHODS, guards_of

PUBLIC_ROUTES = {
    "/healthz": "says only that the server runs",
    "/readyz": "says only which part of the server is not working",
    "/metrics": "counts and ages, and not through a proxy",
    "/static/{name:path}": "stylesheets and scripts",
    "/login": "is how one signs in",
    "/setup/{token}": "the single-use link is the credential",
    "/ack/{token}": "the signed link is the credential",
    "/openapi.json": "describes the API, and holds nothing of any incident",
    "/api/v1/openapi.json": "the same",
}
EVERY_ROLE = [
    "sato", "iwate-desk", "iwate-auditor", "iwate-controller", "iwate-admin", "miyagi-desk",
    "fdma-desk",
]  # fmt: skip
FILED, UNFILED = "報告済みの場所", "未報告の場所"


@pytest.fixture
def calls(console, world):
    """(method, path, guards) for each route that is not public."""
    incident = world.report({**HOTEL_FIRE, "place": FILED})
    world.accept_all(incident)
    world.state(incident, place=UNFILED)
    world.draft({**HOTEL_FIRE, "place": UNFILED})
    found = [
        (method, re.sub(r"{.*?}", "1", route.path.replace("{incident_id}", incident)), guards)
        for route in iter_route_contexts(console.app.routes)
        if (guards := guards_of(route))
        for method in route.methods
    ]
    assert len(found) > 40
    return sorted(found, key=lambda call: (call[1] == "/logout", call[0] not in SAFE_METHODS))


def by_token(guards):
    return guards[0].kind is TokenKind.API


def is_turned_away(response):
    return response.status_code == 401 or response.headers.get("location", "").startswith("/login")


def test_only_the_listed_routes_are_public(console):
    routes = iter_route_contexts(console.app.routes)
    assert {route.path for route in routes if not guards_of(route)} <= set(PUBLIC_ROUTES)


def test_the_application_refuses_to_start_with_an_undeclared_route(console, monkeypatch):
    forgotten = APIRouter()
    forgotten.get("/forgotten")(lambda: "open")
    monkeypatch.setattr("web.static_files.router", forgotten)
    with pytest.raises(RuntimeError, match="/forgotten must declare"):
        create_app(console.app.state.site)


def test_nothing_opens_without_the_right_kind_of_credential(console, calls):
    nobody, cookie, token = (
        console.anonymous(),
        console.client("iwate-admin"),
        console.api("iwate-admin"),
    )
    for method, path, guards in calls:
        assert is_turned_away(nobody.request(method, path)), (method, path)
        mismatched = cookie if by_token(guards) else token
        assert is_turned_away(mismatched.request(method, path)), (method, path)


def test_no_form_is_accepted_without_this_sessions_csrf_token(console, calls):
    client = console.client("iwate-admin", csrf=False)
    another_sessions = console.client("iwate-admin").headers["x-csrf-token"]
    for method, path, guards in calls:
        if method not in SAFE_METHODS and not by_token(guards):
            for form in ({}, {"csrf": another_sessions}):
                response = client.request(method, path, data=form)
                assert (response.status_code, "画面が古く" in response.text) == (403, True), path


def test_the_walk_covers_every_role():
    assert {USERS[user][1] for user in EVERY_ROLE} == set(Role)


@pytest.mark.parametrize("user", EVERY_ROLE)
def test_each_role_gets_only_what_the_policy_allows(console, world, calls, user):
    cookie, token, actor = console.client(user), console.api(user), world.actor(user)
    with world.db.read() as tx:
        directory, events_before = tx.directory, _incident_events(tx)
    hidden = {"miyagi-desk": (FILED, UNFILED), "fdma-desk": (UNFILED,)}.get(user, ())
    for method, path, guards in calls:
        response = (token if by_token(guards) else cookie).request(method, path)
        where = (method, path, response.status_code)
        if all(allows(directory, actor, guard.action) for guard in guards):
            assert response.status_code < 500, where
            assert response.status_code != 401, where
        else:
            assert response.status_code == 403, where
        assert not any(text in response.text for text in hidden), where
    if user in ("iwate-auditor", "miyagi-desk"):
        with world.db.read() as tx:
            assert _incident_events(tx) == events_before


def _incident_events(tx):
    heads = "SELECT sum(version) FROM stream_heads WHERE kind = 'incident'"
    return tx.connection.exec_driver_sql(heads).scalar()
