import sys
from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def replay(
    subject: Annotated[str, typer.Argument(metavar="ID", help="A drill, incident or disaster.")],
    at: Annotated[str, typer.Option(metavar="TIME", help="What each desk knew then.")] = "",
    org: Annotated[str, typer.Option(metavar="ID", help="Only this area's incidents.")] = "",
    user: Annotated[str | None, typer.Option(metavar="NAME", help="As this user sees it.")] = None,
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Step through what happened. Through a pipe, print the whole timeline."""
    from projections.replay.subjects import timeline_of
    from sokuho import replay_screen
    from sokuho.output import print_json
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        actor = sokuho.actor(user)
        with sokuho.db.read() as tx:
            timeline = timeline_of(tx, actor, subject, org)
    step = replay_screen.step_named(timeline, at) if at else len(timeline.moments) - 1
    if as_json:
        print_json(replay_screen.as_json(timeline, step))
    elif sys.stdin.isatty() and sys.stdout.isatty() and not at:
        replay_screen.browse(timeline)
    else:
        replay_screen.print_until(timeline, step)
