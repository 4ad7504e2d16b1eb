"""The review, the 評価表 and the improvement plan."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from sokuho.drill_commands.shared import As, AsJson, DrillId, acting

app = typer.Typer(rich_help_panel="Review")


@app.command()
def review(
    drill: DrillId,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also write the PDF.")
    ] = None,
    user: As = None,
    as_json: AsJson = False,
) -> None:
    """Show how each expected report turned out, and where time was lost."""
    from projections.drills import review_tables as tables
    from projections.drills.review import review_of
    from projections.drills.review_pdf import review_pdf
    from sokuho.output import print_json, print_table

    with acting(user) as (tx, actor):
        found = review_of(tx, actor, drill)
    if output:
        output.write_bytes(review_pdf(found))
    if as_json:
        print_json(tables.review_json(found))
        return
    print(tables.headline(found))
    for table in (
        tables.outcome_table(found.outcomes),
        tables.delay_table(found),
        tables.evaluation_table(found.evaluation),
        tables.improvement_table(found.evaluation),
    ):
        if table.rows:
            print()
            print_table(table.header, table.rows)


@app.command()
def compare(first: str, second: str, user: As = None) -> None:
    """Set two drills side by side."""
    from projections.drills.comparison import measures, pairs
    from projections.drills.review import review_of
    from sokuho.output import print_table

    with acting(user) as (tx, actor):
        reviews = review_of(tx, actor, first), review_of(tx, actor, second)
    rows = ((m.label, m.first, m.second, m.change) for m in measures(*reviews))
    print_table(("項目", first, second, "変化"), rows)
    if both := pairs(*reviews):
        print()
        print_table(
            ("No.", "報告者", first, second),
            (
                (str(p.number), p.org_name, *(o.verdict if o else "―" for o in (p.first, p.second)))
                for p in both
            ),
        )


@app.command()
def evaluate(
    drill: DrillId,
    number: Annotated[int | None, typer.Argument(help="A line of the 評価表.")] = None,
    grade: Annotated[
        str, typer.Argument(help="よくできた, できた, あまりできていない, できていない or 未実施.")
    ] = "",
    finding: Annotated[str, typer.Option(help="発見された課題.")] = "",
    summary: Annotated[str | None, typer.Option(help="訓練全体の総括.")] = None,
    user: As = None,
) -> None:
    """Fill in a line of the 評価表, and print the sheet."""
    from incidents.drills import evaluating
    from incidents.drills.evaluation import Mark, grade_named
    from projections.drills.review_tables import evaluation_table
    from sokuho.output import print_table

    marks = {} if number is None else {number: Mark(grade=grade_named(grade), finding=finding)}
    with acting(user, write=True) as (tx, actor):
        evaluating.fill_in(tx, actor, drill, marks, summary)
        table = evaluation_table(evaluating.evaluation_for(tx, actor, drill))
    print_table(table.header, table.rows)


@app.command()
def viewpoint(drill: DrillId, topic: str, question: str, user: As = None) -> None:
    """Add a line to the 評価表: its 検証項目 and 評価の観点."""
    from incidents.drills.evaluating import add_viewpoint

    with acting(user, write=True) as (tx, actor):
        number = add_viewpoint(tx, actor, drill, topic, question)
    print(f"評価の観点 {number} を追加しました。")


@app.command()
def improve(
    drill: DrillId,
    text: str,
    owner: Annotated[str, typer.Option()],
    due: Annotated[datetime, typer.Option(formats=["%Y-%m-%d", "%Y/%m/%d"])],
    user: As = None,
) -> None:
    """Add an improvement, with who will make it and by when."""
    from incidents.drills.evaluating import plan_improvement

    with acting(user, write=True) as (tx, actor):
        number = plan_improvement(tx, actor, drill, text, owner, due.date())
    print(f"改善事項 {number} を登録しました。")


@app.command()
def improved(drill: DrillId, number: int, user: As = None) -> None:
    """Mark an improvement as made."""
    from incidents.drills.evaluating import mark_improvement

    with acting(user, write=True) as (tx, actor):
        mark_improvement(tx, actor, drill, number, done=True)
    print(f"改善事項 {number} を完了にしました。")
