"""`sokuho user`: who may use Sokuho, and their secrets."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from incidents.errors import InvalidInput
from incidents.terms import Channel, Role

if TYPE_CHECKING:
    from incidents.store.transaction import Transaction

app = typer.Typer(add_completion=False, no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The sign-in name.")]
FullName = Annotated[str | None, typer.Option("--name", help="As printed under 報告者名.")]
TelegramId = Annotated[int | None, typer.Option(min=1, help="Their numeric Telegram user id.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.callback()
def user() -> None:
    """Add users, and manage their passwords and tokens."""


@app.command()
def add(
    name: Name,
    org: Annotated[str, typer.Option(help="The organisation's id in the directory.")],
    role: Annotated[Role, typer.Option()],
    telegram_id: TelegramId = None,
    full_name: FullName = None,
) -> None:
    """Add a user. There is no default password: follow with `password` or `link`."""
    from incidents.actors import OPERATOR
    from incidents.commands import users

    with _writing() as tx:
        added = users.add_user(tx, OPERATOR, name, org, role, name=full_name or "")
        if telegram_id:
            users.link_account(tx, OPERATOR, added.id, Channel.TELEGRAM, str(telegram_id))
        org_name = tx.directory.org(added.org).name
    print(f"{added.id} を{org_name}の{role.label}として登録しました。")


@app.command()
def change(
    name: Name,
    org: Annotated[str | None, typer.Option(help="Move them to this organisation.")] = None,
    role: Annotated[Role | None, typer.Option()] = None,
    telegram_id: TelegramId = None,
    full_name: FullName = None,
) -> None:
    """Change a user's details. A revoked user becomes active again."""
    from incidents.actors import OPERATOR
    from incidents.commands import users

    with _writing() as tx:
        users.change_user(tx, OPERATOR, name, name=full_name, org_id=org, role=role)
        if telegram_id:
            users.link_account(tx, OPERATOR, name, Channel.TELEGRAM, str(telegram_id))
    print(f"{name} の登録内容を保存しました。")


@app.command("list")
def list_users(as_json: AsJson = False) -> None:
    """List every user."""
    from sokuho.output import print_json, print_table
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        everyone = sorted(tx.directory.users.values(), key=lambda one: (one.org, one.id))
    if as_json:
        print_json([one.model_dump(mode="json") for one in everyone])
        return
    print_table(
        ("利用者名", "氏名", "所属", "役割", "状態"),
        ((u.id, u.name, u.org, u.role.value, "有効" if u.active else "停止") for u in everyone),
    )


@app.command()
def revoke(name: Name) -> None:
    """Stop a user at once, and delete their password, tokens and messenger links."""
    from incidents.actors import OPERATOR
    from incidents.commands import users

    with _writing() as tx:
        users.revoke_user(tx, OPERATOR, name)
    print(f"{name} を停止しました。")


@app.command()
def password(name: Name) -> None:
    """Set a password. It is asked for, or read from standard input when that is a pipe."""
    from incidents.actors import OPERATOR
    from web.access import passwords

    if sys.stdin.isatty():
        typed = typer.prompt("新しいパスワード", hide_input=True, confirmation_prompt="もう一度")
    else:
        typed = sys.stdin.readline(passwords.MAX_LENGTH * 4).lstrip("\ufeff").rstrip("\r\n")
    password_hash = passwords.hashed(typed, name)
    with _writing() as tx:
        passwords.set_password(tx, OPERATOR, name, password_hash)
    print(f"{name} のパスワードを設定しました。")


@app.command()
def link(name: Name) -> None:
    """Print a link at which the user sets their own password. It works once, for 72 hours."""
    from incidents.actors import OPERATOR
    from sokuho.settings import load_settings
    from web.access import tokens

    with _writing() as tx:
        path = tokens.issue_setup_link(tx, OPERATOR, name)
    print((load_settings().public_url or "http://127.0.0.1:8000").rstrip("/") + path)


@app.command()
def token(
    name: Name,
    days: Annotated[int, typer.Option(help="How long it is valid.")] = 365,
    label: Annotated[str, typer.Option(help="What it is for.")] = "",
) -> None:
    """Print a new API token. Only its digest is stored, so it cannot be shown again."""
    from incidents.actors import OPERATOR
    from web.access import tokens

    with _writing() as tx:
        secret = tokens.issue_api_token(tx, OPERATOR, name, days=days, label=label)
    print(secret)


@app.command("tokens")
def list_tokens(name: Name) -> None:
    """List a user's valid API tokens, sessions and links: id, kind, expiry and label."""
    from incidents.times import iso
    from sokuho.output import print_table
    from sokuho.wiring import open_sokuho
    from web.access import tokens

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        held = tokens.tokens_of(tx, tx.directory.user(name).id)
    rows = ((one.id, one.kind.label, iso(one.expires_at), one.label) for one in held)
    print_table(("ID", "種類", "期限", "端末・用途"), rows)


@app.command()
def revoke_token(
    name: Name,
    token_id: Annotated[str | None, typer.Argument(help="An id from `tokens`.")] = None,
    every: Annotated[bool, typer.Option("--all", help="Every token, session and link.")] = False,
) -> None:
    """Revoke an API token or a session at once."""
    from incidents.actors import OPERATOR
    from web.access import tokens

    if every == (token_id is not None):
        raise InvalidInput("トークンのIDか --all のどちらかを指定してください。")
    with _writing() as tx:
        count = tokens.revoke(tx, OPERATOR, name, token_id)
    print(f"{count}件を失効させました。")


@app.command()
def reset_totp(name: Name) -> None:
    """Turn off a user's second step, as when their phone is lost."""
    from incidents.actors import OPERATOR
    from web.access import totp

    with _writing() as tx:
        totp.turn_off(tx, OPERATOR, name)
    print(f"{name} の2段階認証を解除しました。")


@contextmanager
def _writing() -> Iterator["Transaction"]:
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.write() as tx:
        yield tx
