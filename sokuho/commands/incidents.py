from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def incidents(
    as_json: Annotated[bool, typer.Option("--json")] = False,
    active: Annotated[bool, typer.Option("--open", help="Only drafts and open ones.")] = False,
) -> None:
    """List the incidents of every mode, oldest first."""
    from incidents.terms import IncidentStatus, Mode
    from incidents.times import day_and_time, iso
    from projections.models.incidents import incident_list
    from sokuho.output import print_json, print_table
    from sokuho.wiring import open_sokuho

    query = incident_list.select().order_by(incident_list.c.opened_at, incident_list.c.updated_at)
    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        rows = tx.execute(query.where(incident_list.c.active) if active else query).all()
    if as_json:
        plain = ("id", "mode", "form", "status", "org", "prefecture", "title", "direct")
        print_json(
            [
                {name: getattr(row, name) for name in plain}
                | {"aware_at": iso(row.aware_at), "report_count": row.reports}
                for row in rows
            ]
        )
    elif rows:
        print_table(
            ("事案", "区分", "状態", "覚知", "報告元", "内容"),
            (
                (
                    row.id,
                    Mode(row.mode).label,
                    IncidentStatus(row.status).label,
                    day_and_time(row.aware_at),
                    row.org_name,
                    f"{row.title} {row.casualties}",
                )
                for row in rows
            ),
        )
    else:
        print("事案はありません。")
