from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from sokuho.acting import IncidentId, User, acting

app = typer.Typer(add_completion=False, no_args_is_help=True)

DisasterId = Annotated[str, typer.Argument(metavar="DISASTER")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
FormNumber = Annotated[
    Literal["4-1", "4-2"] | None, typer.Option(help="Default: as last filed, or 4-1.")
]


@app.callback()
def totals() -> None:
    """A prefecture's totals for one disaster."""


@app.command("list")
def list_disasters(user: User, as_json: AsJson = False) -> None:
    """List the latest disasters, and the form 4 reports that are under none."""
    from incidents.times import iso
    from projections.totals.listing import disasters_for, unassigned
    from sokuho.output import print_json, print_table
    from sokuho.viewing import viewing

    with viewing(user, "災害の一覧") as (tx, actor):
        strays, disasters = unassigned(tx, actor), disasters_for(tx, actor)
    if as_json:
        listed = [{**vars(one), "began_at": iso(one.began_at)} for one in disasters]
        print_json({"disasters": listed, "unassigned": [row.id for row in strays]})
        return
    rows = ([d.id, d.mode.label, d.name, str(d.incidents)] for d in disasters)
    print_table(["災害番号", "区分", "災害名", "事案数"], rows)
    if strays:
        print("\n災害が未分類の報告(どの集計にも入っていません)")
        print_table(["事案番号", "報告元", "内容"], ([r.id, r.org_name, r.title] for r in strays))


@app.command()
def show(disaster_id: DisasterId, user: User, as_json: AsJson = False) -> None:
    """Show the totals, with the token that `file` needs."""
    from projections.totals.adding import totals_for
    from projections.totals.filing import propose
    from projections.totals.summary import summary_lines, totals_json
    from sokuho.output import print_json, print_table, printable
    from sokuho.viewing import viewing

    with viewing(user, disaster_id) as (tx, actor):
        added = totals_for(tx, actor, disaster_id)
        proposal = propose(tx, added)
    if as_json:
        print_json(totals_json(added, proposal))
        return
    title = f"【{added.disaster.mode.label}】{added.disaster.name} {added.prefecture.name}の集計"
    print(printable("\n".join([title, *summary_lines(added, proposal), ""])))
    rows = ([m.id, m.reporter, added.why_not_counted(m) or "集計対象"] for m in added.members)
    print_table(["事案番号", "報告元", "扱い"], rows)
    print(f"\n確認番号: {proposal.token}" if proposal.is_news else "\n前の報から変更はありません。")


@app.command()
def preview(
    disaster_id: DisasterId,
    user: User,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE")],
    form: FormNumber = None,
) -> None:
    """Write the PDF that filing now would send, and print its token."""
    from incidents.terms import Form
    from projections.forms import draw
    from projections.totals.adding import totals_for
    from projections.totals.filing import propose
    from sokuho.viewing import viewing

    with viewing(user, disaster_id) as (tx, actor):
        proposal = propose(tx, totals_for(tx, actor, disaster_id), Form(form) if form else None)
        sheet = proposal.sheet(tx, actor)
    output.write_bytes(draw(sheet))
    print(f"確認番号: {proposal.token}")


@app.command()
def file(
    disaster_id: DisasterId,
    user: User,
    token: Annotated[str, typer.Option(help="The 確認番号 from `show` or `preview`.")],
    form: FormNumber = None,
    kind: Annotated[Literal["update", "correction", "final"], typer.Option()] = "update",
    reason: Annotated[str, typer.Option(help="Needed for a correction.")] = "",
) -> None:
    """File the totals to FDMA, unless they have changed since the token was printed."""
    from incidents.terms import Form, ReportKind
    from projections.totals.filing import file_totals

    chosen = Form(form) if form else None
    with acting(user) as act:
        tx, actor = act.tx, act.actor
        incident = file_totals(
            tx, actor, disaster_id, token, form=chosen, kind=ReportKind(kind), reason=reason
        )
        act.say_of(incident.id, f"{incident.report().filing.label}を受け付けました。")


@app.command()
def reconcile(
    disaster_id: DisasterId,
    key: Literal["dead", "related_dead", "missing"],
    user: User,
    reason: Annotated[str, typer.Option()],
    value: Annotated[int | None, typer.Argument(min=0)] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Go back to the sum.")] = False,
) -> None:
    """Put the prefecture's own count of the dead or missing in place of the sum."""
    from projections.totals import reconciling

    if clear == (value is not None):
        raise typer.BadParameter("give either VALUE or --clear")
    _do(user, reconciling.reconcile, disaster_id, key, value, reason)


@app.command()
def rename(disaster_id: DisasterId, name: str, user: User) -> None:
    """Name a disaster, for this prefecture only."""
    from incidents.compilation import commands

    _do(user, commands.rename, disaster_id, name)


@app.command()
def write(
    disaster_id: DisasterId,
    key: Literal[
        "summary", "prefecture_headquarters", "sdf_details", "relief_act_municipalities", "measures"
    ],
    text: str,
    user: User,
) -> None:
    """Fill in one of the prefecture's own cells. An empty text clears it."""
    from incidents.compilation.commands import write_own_texts

    _do(user, write_own_texts, disaster_id, {key: text})


@app.command()
def move(
    incident_id: IncidentId,
    to: Annotated[str, typer.Argument(help="A disaster's id, `new` or `none`.")],
    user: User,
    name: Annotated[str, typer.Option(help="The new disaster's name.")] = "",
) -> None:
    """Count an incident under another disaster."""
    from projections.totals import grouping

    if to != "new":
        _do(user, grouping.move, incident_id, None if to == "none" else to)
        return
    with acting(user) as act:
        act.say(grouping.move_to_new(act.tx, act.actor, incident_id, name))


@app.command()
def count(incident_id: IncidentId, how: Literal["rule", "add", "ignore"], user: User) -> None:
    """Count a report by the rule, add it as a separate site, or leave it out."""
    from incidents.compilation.commands import choose_treatment
    from incidents.compilation.state import Treatment

    _do(user, choose_treatment, incident_id, Treatment(how))


def _do(user: str, command: Callable[..., None], *args: object) -> None:

    with acting(user) as act:
        command(act.tx, act.actor, *args)
        act.say("記録しました。")
