from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from incidents.catalogue import CATALOGUE
from incidents.facts import shown
from incidents.times import day_and_time

if TYPE_CHECKING:
    from incidents.incident.state import Incident

app = typer.Typer(add_completion=False)


@app.command()
def show(
    incident_id: Annotated[str, typer.Argument(metavar="ID")],
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Show one incident with its reports and deliveries."""
    from incidents.incident.state import Incident
    from projections.incident_json import incident_json
    from sokuho.output import print_json, printable
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        incident = tx.get(Incident, incident_id)
    if as_json:
        print_json(incident_json(incident))
    else:
        print(printable("\n".join(_lines(incident))))


def _lines(incident: "Incident") -> Iterator[str]:
    from incidents.criteria import clause_title
    from incidents.incident.describe import title

    facts, origin = incident.facts, incident.origin
    yield f"{incident.id} [{incident.mode.label}] {title(incident.form, facts)}"
    yield f"{origin.prefecture_name} {origin.label} / {incident.status.label}"
    for key, spec in CATALOGUE.items():
        if key in facts:
            yield f"  {spec.label}: {shown(key, facts[key])}"
    for ground in incident.decision.grounds:
        standing = "おそれ" if ground.suspected else "該当"
        yield f"  [{standing}] {ground.clause} {clause_title(ground.clause)}"
    for report in incident.reports:
        filing, stamp = report.filing, report.stamp
        yield f"\n{filing.label} {day_and_time(stamp.at)} {stamp.name} {filing.reason}".rstrip()
        yield f"  照合値 {report.digest}"
        for delivery in incident.deliveries:
            if (owed := delivery.owed).report == filing.number:
                how = f"{owed.route.label}・{owed.medium.label}"
                yield f"  送信{owed.id} {owed.to_name}({how}): {delivery.status.label}"
