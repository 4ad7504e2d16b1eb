from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def invite(
    name: Annotated[str, typer.Argument(help="The user to invite.")],
    hours: Annotated[int, typer.Option(help="How long the code lasts.")] = 72,
) -> None:
    """Print a single-use code that links a Telegram or LINE WORKS account to a user."""
    from bot import enrolment
    from incidents.actors import OPERATOR
    from incidents.times import day_and_time
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.write() as tx:
        invitation = enrolment.invite(tx, OPERATOR, name, hours)
    typer.echo(invitation.code)
    typer.echo(
        "このコードを本人がボットとの1対1のトークに送ると登録されます。"
        f"1回限り、{day_and_time(invitation.expires_at)}まで有効です。",
        err=True,
    )
