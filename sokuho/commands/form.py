from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def form(
    incident_id: Annotated[str, typer.Argument(metavar="ID")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE")],
    report: Annotated[int | None, typer.Option(metavar="N", help="Default: the latest.")] = None,
) -> None:
    """Write a report's PDF, exactly as it was filed."""
    from incidents.incident.state import Incident
    from projections.forms import draw
    from projections.report_sheets import filed_sheet
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        incident = tx.get(Incident, incident_id)
    output.write_bytes(draw(filed_sheet(incident, incident.report(report))))
