import io
import json

from web.access import passwords, tokens, totp


def test_a_user_is_added_listed_and_revoked(cli, world):
    options = ("--org", "30007", "--role", "desk", "--telegram-id", 42, "--name", "見本 四郎")
    assert cli("user", "add", "yama", *options).returncode == 0
    assert "すでに登録" in cli("user", "add", "yama", *options).stderr

    def listed():
        return next(
            u for u in json.loads(cli("user", "list", "--json").stdout) if u["id"] == "yama"
        )

    assert listed() == {
        "id": "yama",
        "name": "見本 四郎",
        "org": "030007",
        "role": "desk",
        "active": True,
        "accounts": {"telegram": "42"},
    }
    cli("user", "revoke", "yama")
    assert (listed()["active"], listed()["accounts"]) == (False, {})
    assert cli("user", "token", "yama").returncode == 1


def test_a_taken_telegram_id_adds_nobody(cli, world):
    cli("user", "change", "sato", "--telegram-id", 42)
    refused = cli("user", "add", "yama", "--org", "kuji", "--role", "officer", "--telegram-id", 42)
    assert "別の利用者" in refused.stderr
    assert "yama" not in cli("user", "list").stdout


def test_a_token_is_printed_alone_and_revoked_by_its_id(cli, world):
    secret, rest = cli("user", "token", "sato", "--label", "指令台").stdout.split("\n", 1)
    assert rest == ""

    def holder():
        with world.db.read() as tx:
            return tokens.holder_of(tx, tokens.TokenKind.API, secret)

    assert holder().id == "sato"
    assert tokens.id_of(secret) in cli("user", "tokens", "sato").stdout
    assert cli("user", "revoke-token", "sato").returncode == 1
    cli("user", "revoke-token", "sato", tokens.id_of(secret))
    assert holder() is None


def test_a_password_comes_from_standard_input_and_the_second_step_can_be_reset(
    cli, world, monkeypatch
):
    monkeypatch.setattr("sys.stdin", io.StringIO("short\n"))
    assert "12文字以上" in cli("user", "password", "sato").stderr
    monkeypatch.setattr("sys.stdin", io.StringIO("a long enough password\r\n"))
    cli("user", "password", "sato")
    with world.db.write() as tx:
        totp.begin(tx, "sato")
    cli("user", "reset-totp", "sato")
    with world.db.read() as tx:
        stored, second_step = passwords.stored_hash(tx, "sato"), totp.unconfirmed_secret(tx, "sato")
    assert passwords.matches(stored, "a long enough password")
    assert second_step is None
    assert cli("user", "link", "sato").stdout.startswith("http://127.0.0.1:8000/setup/")
