"""Scenarios."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sokuho.drill_commands.shared import As, AsJson, Output, ScenarioId, acting

if TYPE_CHECKING:
    from incidents.drills.scenario import Scenario
    from incidents.drills.script import Inject
    from intake.scenario.files import Imported

app = typer.Typer(rich_help_panel="Prepare")
Owner = Annotated[str, typer.Option(metavar="ID", help="The organisation whose scenario it is.")]
Name = Annotated[str, typer.Option(metavar="TEXT", help="What to call the scenario.")]


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A 状況付与一覧表, as XLSX or CSV.")],
    truth: Annotated[Path | None, typer.Option(metavar="FILE", help="A 人的被害推計.")] = None,
    name: Name = "",
    org: Owner = "",
    replace: Annotated[str, typer.Option(metavar="SCENARIO", help="Revise this one.")] = "",
    user: As = None,
    as_json: AsJson = False,
) -> None:
    """Read a scenario. A bad row is named, and nothing is imported."""
    from incidents.drills.scenario import MAX_NAME_LENGTH
    from intake.scenario.files import import_scenario, replace_tables
    from sokuho.wiring import open_sokuho

    tables = _contents(file), _contents(truth) if truth else None
    with open_sokuho() as sokuho:
        actor, title = sokuho.actor(user), name or file.stem[:MAX_NAME_LENGTH].strip() or "訓練"
        if replace:
            imported = replace_tables(sokuho.db, actor, replace, *tables)
        else:
            imported = import_scenario(sokuho.db, actor, title, *tables, org=org)
    _print_imported(imported, as_json)


@app.command()
def truth(scenario: ScenarioId, file: Path, user: As = None, as_json: AsJson = False) -> None:
    """Add or replace a scenario's 人的被害推計."""
    from intake.scenario.files import replace_tables
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        imported = replace_tables(sokuho.db, sokuho.actor(user), scenario, None, _contents(file))
    _print_imported(imported, as_json)


@app.command()
def sample(org: Owner = "", user: As = None, as_json: AsJson = False) -> None:
    """Add the earthquake scenario that comes with Sokuho."""
    from intake.scenario.files import import_sample
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho:
        _print_imported(import_sample(sokuho.db, sokuho.actor(user), org=org), as_json)


@app.command("from-incident")
def from_incident(
    incident: Annotated[str, typer.Argument(metavar="ID")],
    name: Name = "",
    user: As = None,
    as_json: AsJson = False,
) -> None:
    """Make a scenario from a past incident, without personal details."""
    from projections.drills.from_incident import scenario_from

    with acting(user, write=True) as (tx, actor):
        scenario = scenario_from(tx, actor, incident, name)
    _print_scenario(scenario, as_json)


@app.command()
def show(scenario: ScenarioId, user: As = None, as_json: AsJson = False) -> None:
    """Print a scenario."""
    from incidents.drills.scenario import scenario_for

    with acting(user) as (tx, actor):
        _print_scenario(scenario_for(tx, actor, scenario), as_json)


@app.command()
def cards(scenario: ScenarioId, output: Output, user: As = None) -> None:
    """Write the 状況付与指示書 cards as one PDF."""
    from incidents.drills.scenario import scenario_for
    from projections.drills.cards import cards_pdf

    with acting(user) as (tx, actor):
        found = scenario_for(tx, actor, scenario)
    output.write_bytes(cards_pdf(found))


@app.command()
def export(scenario: ScenarioId, output: Output, user: As = None) -> None:
    """Write a scenario as an XLSX workbook, to edit and import again."""
    from incidents.drills.scenario import scenario_for
    from intake.scenario.files import as_workbook

    with acting(user) as (tx, actor):
        found = scenario_for(tx, actor, scenario)
    output.write_bytes(as_workbook(found.script))


@app.command()
def remove(scenario: ScenarioId, user: As = None) -> None:
    """Take a scenario off the list. Its past drills stay."""
    from incidents.drills.scenario import retire_scenario

    with acting(user, write=True) as (tx, actor):
        retire_scenario(tx, actor, scenario)
    print("シナリオを一覧から外しました。")


def _contents(file: Path) -> bytes:
    from intake.spreadsheet import MAX_BYTES

    with file.open("rb") as opened:
        return opened.read(MAX_BYTES + 1)


def _print_imported(imported: "Imported", as_json: bool) -> None:
    from sokuho.output import printable

    for warning in imported.warnings:
        print(f"注意: {printable(warning)}", file=sys.stderr)
    _print_scenario(imported.scenario, as_json)


def _print_scenario(scenario: "Scenario", as_json: bool) -> None:
    from incidents.drills.script import DAY, time_of_day
    from incidents.incident.describe import one_line
    from sokuho.output import print_json, print_table, printable

    script = scenario.script
    if as_json:
        truth = [
            {
                "at": time_of_day(t.minute),
                "day": t.minute // DAY + 1,
                **t.model_dump(exclude={"minute"}),
            }
            for t in script.truth
        ]
        injects = list(map(_inject_json, script.injects))
        print_json({"id": scenario.id, "name": scenario.name, "injects": injects, "truth": truth})
        return
    estimate = "人的被害推計あり" if script.truth else "人的被害推計なし"
    print(
        printable(
            f"シナリオ {scenario.id} {scenario.name}: 付与{len(script.injects)}件、{estimate}"
        )
    )
    rows = (
        (
            str(inject.number),
            inject.when + ("(条件付き)" if inject.condition else ""),
            inject.recipients,
            one_line(inject.text, 30),
            inject.expectation.content if inject.expectation else "",
        )
        for inject in script.injects
    )
    print_table(("No.", "時刻", "付与先", "付与内容", "期待する報告"), rows)


def _inject_json(inject: "Inject") -> dict[str, Any]:
    from incidents.drills.script import DAY, time_of_day

    minute, expected = inject.minute, inject.expectation
    return {
        "number": inject.number,
        "at": None if minute is None else time_of_day(minute),
        "day": None if minute is None else minute // DAY + 1,
        "text": inject.text,
        "to": inject.to,
        "from": inject.source,
        "condition": inject.condition or None,
        "expected": expected
        and expected.model_dump(mode="json")
        | {"by": None if expected.by is None else time_of_day(expected.by)},
    }
