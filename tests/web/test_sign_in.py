import re

import pyotp
import pytest
import sqlalchemy as sa
from argon2 import PasswordHasher

from incidents.actors import OPERATOR
from incidents.commands import users
from projections.credentials import access_tokens, passwords
from sokuho.wiring import Sokuho
from tests.support.console import Console, text_of
from web.access import tokens
from web.access.passwords import hashed, set_password

PASSWORD = "雨の日の 3 つの合言葉です"


@pytest.fixture(autouse=True)
def with_password(world, monkeypatch):
    """Real Argon2 at its lowest cost. The command's test pays the full one."""
    cheap = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    monkeypatch.setattr("web.access.passwords._hasher", cheap)
    monkeypatch.setattr("web.access.passwords._decoy", lambda: cheap.hash("decoy"))
    password_hash = hashed(PASSWORD, "sato")
    with world.db.write() as tx:
        set_password(tx, OPERATOR, "sato", password_hash)


def sign_in(client, username="sato", password=PASSWORD, **fields):
    csrf = re.search(r'name="csrf" value="(\w+)"', client.get("/login").text)[1]
    form = {"csrf": csrf, "username": username, "password": password, **fields}
    return client.post("/login", data=form)


def secret_in(response):
    return re.search(r'class="secret">(.*?)<', response.text)[1]


def test_signing_in_returns_to_the_page_that_was_asked_for(console):
    client = console.anonymous()
    assert client.get("/?mode=drill").headers["location"] == "/login?next=%2F%3Fmode%3Ddrill"
    response = sign_in(client, " ｓａｔｏ ", PASSWORD.replace("3", "３"), next="/?mode=drill")
    assert response.headers["location"] == "/?mode=drill"
    assert "HttpOnly" in response.headers["set-cookie"]
    assert client.get("/").status_code == 200


def test_the_page_to_return_to_is_always_our_own(console):
    client = console.anonymous()
    for elsewhere in ("//example.org", "https://example.org", "/\\example.org", "/\t/example.org"):
        assert 'name="next" value="/"' in client.get("/login", params={"next": elsewhere}).text


def test_a_failure_tells_nothing_about_who_exists(console):
    client = console.anonymous()
    answers = [sign_in(client, name, "wrong password") for name in ("sato", "suzuki", "nobody")]
    assert {(answer.status_code, text_of(answer)) for answer in answers} == {
        (401, text_of(answers[0]))
    }


def test_the_sign_in_form_needs_its_own_csrf_token(console):
    form = {"username": "sato", "password": PASSWORD}
    assert console.anonymous().post("/login", data=form).status_code == 403


@pytest.mark.parametrize(("name", "afterwards"), [("sato", 303), ("nobody", 401)])
def test_guessing_stops_for_fifteen_minutes(console, clock, name, afterwards):
    client = console.anonymous()
    assert [sign_in(client, name, "guess").status_code for _ in range(5)] == [401] * 5
    assert sign_in(client, name).status_code == 429
    clock.advance(minutes=15)
    assert sign_in(client, name).status_code == afterwards


def test_a_session_lasts_a_shift_or_thirty_days(console, clock):
    shift, remembered = console.anonymous(), console.anonymous()
    sign_in(shift)
    sign_in(remembered, remember="1")
    clock.advance(hours=26)
    assert [client.get("/").status_code for client in (shift, remembered)] == [303, 200]
    clock.advance(days=29)
    assert remembered.get("/").status_code == 303


def test_signing_out_ends_the_session_on_the_server(console):
    client, copy = console.client("sato"), console.anonymous()
    copy.cookies.update(dict(client.cookies))
    assert copy.get("/").status_code == 200
    assert "ログアウトしました" in client.post("/logout", follow_redirects=True).text
    assert copy.get("/").status_code == 303


def test_revocation_is_immediate_and_reactivation_revives_no_secret(console, world):
    client = console.client("sato")
    world.do("iwate-admin", users.revoke_user, "sato")
    assert client.get("/").status_code == 303
    world.do("iwate-admin", users.change_user, "sato")
    assert client.get("/").status_code == 303
    assert sign_in(console.anonymous()).status_code == 401


def test_cookies_are_secure_when_the_public_address_is_https(world):
    settings = world.sokuho.settings.model_copy(update={"public_url": "https://example.org"})
    with Console(Sokuho(settings, world.db)) as console:
        headers = console.anonymous().get("/login").headers
    assert re.match(r"__Host-.*; Secure", headers["set-cookie"])
    assert "max-age" in headers["strict-transport-security"]


def test_a_setup_link_works_once_and_expires(console, world, clock):
    client = console.anonymous()
    link, unused = (world.do("iwate-admin", tokens.issue_setup_link, u) for u in ("suzuki", "sato"))
    for password, again in (("short", "short"), ("a" * 12, "a" * 12), (PASSWORD, "different")):
        assert client.post(link, data={"password": password, "again": again}).status_code == 400
    form = {"password": PASSWORD, "again": PASSWORD}
    assert [client.post(link, data=form).status_code for _ in range(2)] == [303, 404]
    assert sign_in(client, "suzuki").status_code == 303
    assert client.get(unused).status_code == 200
    clock.advance(hours=72)
    assert "期限が切れて" in client.get(unused).text


def test_changing_the_password_signs_other_devices_out(console):
    here, there = console.client("sato"), console.client("sato")
    new = {"password": "another long password", "again": "another long password"}
    assert here.post("/account/password", data={"current": "wrong", **new}).status_code == 400
    assert here.post("/account/password", data={"current": PASSWORD, **new}).status_code == 303
    assert [client.get("/").status_code for client in (here, there)] == [200, 303]


def test_a_one_time_code_is_needed_once_confirmed_and_never_works_twice(console, clock):
    client = console.client("sato")
    app = pyotp.TOTP(secret_in(client.post("/account/totp/begin", data={"current": PASSWORD})))
    assert sign_in(console.anonymous()).status_code == 303
    assert client.post("/account/totp/confirm", data={"code": "x"}).status_code == 400
    assert client.post("/account/totp/confirm", data={"code": app.at(clock())}).status_code == 303
    clock.advance(minutes=5)
    code = app.at(clock())
    tries = [sign_in(console.anonymous(), code=typed).status_code for typed in ("", code, code)]
    assert tries == [401, 303, 401]


def test_an_api_token_is_stored_hashed_expires_and_can_be_revoked(console, world, clock):
    client = console.client("sato")
    form = {"current": PASSWORD, "label": "指令システム", "days": "３０"}
    kept, revoked = (secret_in(client.post("/account/tokens", data=form)) for _ in range(2))

    def holders():
        with world.db.read() as tx:
            return [bool(tokens.holder_of(tx, tokens.TokenKind.API, s)) for s in (kept, revoked)]

    with world.db.read() as tx:
        stored = str([tx.execute(sa.select(t)).all() for t in (access_tokens, passwords)])
    assert kept not in stored
    assert "$argon2id$" in stored
    someone_else = console.client("suzuki")
    target = {"token": tokens.id_of(revoked)}
    assert someone_else.post("/account/tokens/revoke", data=target).status_code == 404
    client.post("/account/tokens/revoke", data=target)
    assert holders() == [True, False]
    clock.advance(days=30)
    assert holders() == [False, False]
