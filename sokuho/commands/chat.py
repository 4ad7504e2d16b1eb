from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def chat(
    user: Annotated[str, typer.Option(help="Who is chatting.")],
    drill: Annotated[bool, typer.Option("--drill", help="Touch only 訓練 incidents.")] = False,
) -> None:
    """Talk to the bot: a message a line, until end of input. Type a button's label to press it."""
    from incidents.terms import Mode
    from sokuho.chatting import chat_in_terminal
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        chat_in_terminal(sokuho, user, Mode.DRILL if drill else None)
