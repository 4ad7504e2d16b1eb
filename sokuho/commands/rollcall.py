from pathlib import Path
from typing import Annotated, Literal

import typer

from sokuho.acting import User, acting

app = typer.Typer(add_completion=False, no_args_is_help=True)

CallId = Annotated[str, typer.Argument(metavar="ID")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.callback()
def rollcall() -> None:
    """Ask every fire department or municipality the same few questions."""


@app.command()
def start(
    user: User,
    template: Annotated[Literal["damage", "j-alert"] | None, typer.Option()] = None,
    question: Annotated[
        list[str] | None, typer.Option(help="Up to five. Each may end in its own options.")
    ] = None,
    title: Annotated[str, typer.Option(help="Needed with --question.")] = "",
    to: Annotated[Literal["departments", "municipalities"] | None, typer.Option()] = None,
    minutes: Annotated[int, typer.Option(help="Until the deadline.")] = 30,
    message: Annotated[str, typer.Option(help="Shown above the questions.")] = "",
    drill: Annotated[bool, typer.Option("--drill", help="Mark it 訓練.")] = False,
) -> None:
    """Send a roll call, and print its id."""
    from bot.drill_context import drill_played_by
    from incidents.rollcall import asking, questions
    from incidents.terms import Mode
    from projections.rollcalls.tally import tally_of

    if bool(template) == bool(question):
        raise typer.BadParameter("give either --template or --question")
    audience = questions.Audience(to) if to else None
    sheet = questions.questionnaire(template or "", title, question or [], audience)
    with acting(user) as act:
        tx, actor = act.tx, act.actor
        call = asking.draft_roll_call(
            tx,
            actor,
            sheet,
            Mode.DRILL if drill else Mode.LIVE,
            minutes=minutes,
            message=message,
            drill_id=drill_played_by(tx, tx.directory.user(user)) if drill else None,
        )
        tally = tally_of(tx, asking.send_roll_call(tx, actor, call.id))
        act.say(call.id)
    if unreachable := [line.name for line in tally.lines if not line.has_users]:
        typer.echo(f"利用者がいないため電話で確認してください: {'、'.join(unreachable)}", err=True)


@app.command("list")
def list_roll_calls(user: User, as_json: AsJson = False) -> None:
    """List the latest roll calls."""
    from incidents.times import day_and_time, iso
    from projections.rollcalls.listing import roll_calls_for
    from sokuho.output import print_json, print_table
    from sokuho.viewing import viewing

    with viewing(user, "一斉照会の一覧") as (tx, actor):
        calls = roll_calls_for(tx, actor)
    if as_json:
        print_json([{**vars(call), "deadline": iso(call.deadline)} for call in calls])
        return
    rows = (
        [c.id, c.title, day_and_time(c.deadline), f"{len(c.silent)}/{c.asked}", "終了" * c.closed]
        for c in calls
    )
    print_table(["照会番号", "件名", "期限", "未回答", "状態"], rows)


@app.command()
def show(call_id: CallId, user: User, as_json: AsJson = False) -> None:
    """Show the tally."""
    from projections.rollcalls.files import tally_json
    from projections.rollcalls.tally import tally_for
    from sokuho.output import print_json, print_table, printable
    from sokuho.viewing import viewing

    with viewing(user, f"一斉照会 {call_id}") as (tx, actor):
        tally = tally_for(tx, actor, call_id)
    if as_json:
        print_json(tally_json(tally))
        return
    print(printable(f"{tally.call.title} {tally.progress}"))
    headings = ["団体名", *(q.heading for q in tally.call.questions), "回答状況", "詳細"]
    print_table(headings, ([one.name, *one.cells, one.status, one.details] for one in tally.lines))


@app.command()
def answer(
    call_id: CallId,
    user: User,
    answers: Annotated[
        list[str] | None, typer.Argument(metavar="[N=OPTION[:DETAILS]]...", help="As 1=あり:詳細")
    ] = None,
    rest_calm: Annotated[
        bool, typer.Option("--rest-calm", help="報告なし to each question not given here.")
    ] = False,
    org: Annotated[str, typer.Option(help="Id or name, for an answer taken by telephone.")] = "",
    caller: Annotated[str, typer.Option(help="Who gave it on the telephone.")] = "",
    retract: Annotated[
        bool, typer.Option("--retract", help="Allow reported trouble to be taken back.")
    ] = False,
) -> None:
    """Answer for the user's organisation, or record an answer taken by telephone."""
    from incidents.rollcall import answering, asking
    from projections.rollcalls.tally import line_of

    with acting(user) as act:
        tx, actor = act.tx, act.actor
        call = asking.roll_call_for(tx, actor, call_id)
        who = answering.respondent_named(call, org) if org else actor.org
        choices = [answering.written_choice(call, text) for text in answers or ()]
        if rest_calm:
            choices += answering.calm_choices(call, except_for=[c.question for c in choices])
        answering.answer(tx, actor, call.id, who, choices, caller=caller, retract=retract)
        line = line_of(tx, call, who)
        act.say(f"{call.mark}{line.name}: {'、'.join(line.cells)}")


@app.command()
def chase(call_id: CallId, user: User) -> None:
    """Remind those who have not answered, now."""
    from incidents.rollcall import asking

    with acting(user) as act:
        call = asking.chase(act.tx, act.actor, call_id)
        act.say(f"催促しました(未回答{len(call.silent)}団体)。")


@app.command()
def close(call_id: CallId, user: User) -> None:
    """Stop taking answers."""
    from incidents.rollcall import asking

    with acting(user) as act:
        call = asking.close_roll_call(act.tx, act.actor, call_id)
        act.say(f"終了しました(未回答{len(call.silent)}団体)。")


@app.command()
def export(
    call_id: CallId,
    user: User,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help=".pdf or .xlsx")],
) -> None:
    """Write the tally as a PDF or a workbook."""
    from incidents.accesses import Viewed
    from projections.rollcalls.files import tally_pdf, tally_xlsx
    from projections.rollcalls.tally import tally_for
    from sokuho.viewing import viewing

    writer = {".pdf": tally_pdf, ".xlsx": tally_xlsx}.get(output.suffix.lower())
    if writer is None:
        raise typer.BadParameter("FILE must end in .pdf or .xlsx")
    with viewing(user, f"一斉照会 {call_id}", Viewed.EXPORT) as (tx, actor):
        tally = tally_for(tx, actor, call_id)
    output.write_bytes(writer(tally, actor.name))
