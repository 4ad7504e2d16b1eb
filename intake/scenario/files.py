"""A scenario from its files, and back into one that can be edited."""

from dataclasses import dataclass
from importlib.resources import files

from incidents.actors import Actor
from incidents.drills.scenario import Scenario, add_scenario, revise_scenario, scenario_for
from incidents.drills.script import (
    Inject,
    Script,
    Toll,
    form_name,
    listed,
    route_name,
    written_time,
)
from incidents.errors import InvalidInput
from incidents.policy import Action, require
from incidents.store.database import Database
from intake.scenario.injects import COLUMNS, read_injects
from intake.scenario.truth import NoTruthTable, read_truth
from projections.spreadsheets import Worksheet, to_xlsx

SAMPLE_NAME = "直下型地震(見本)"


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    warnings: list[str]


def import_scenario(
    db: Database,
    actor: Actor,
    name: str,
    injects: bytes,
    truth: bytes | None = None,
    *,
    org: str = "",
) -> Imported:
    """Everything or nothing. A workbook may hold both tables."""
    with db.read() as tx:
        require(tx.directory, actor, Action.CONTROL_DRILL)
    script, warnings = _read(injects, truth)
    with db.write() as tx:
        return Imported(add_scenario(tx, actor, name, script, org=org), warnings)


def replace_tables(
    db: Database, actor: Actor, scenario_id: str, injects: bytes | None, truth: bytes | None
) -> Imported:
    with db.read() as tx:
        before = scenario_for(tx, actor, scenario_id).script
    if injects is not None:
        script, warnings = _read(injects, truth)
    elif truth is not None:
        script, warnings = Script(truth=read_truth(truth, before.first_minute)), []
    else:
        raise InvalidInput("ファイルを指定してください。")
    with db.write() as tx:
        revised = revise_scenario(
            tx, actor, scenario_id, injects=script.injects, truth=script.truth
        )
    return Imported(revised, warnings)


def import_sample(db: Database, actor: Actor, *, org: str = "") -> Imported:
    folder = files(__package__) / "sample"
    tables = ((folder / name).read_bytes() for name in ("injects.csv", "truth.csv"))
    return import_scenario(db, actor, SAMPLE_NAME, *tables, org=org)


def as_workbook(script: Script) -> bytes:
    """Importing it gives the same script."""
    headings = [column.headings[0] for column in COLUMNS]
    cells = map(_cells, script.injects)
    rows = [[row.get(column.key) or None for column in COLUMNS] for row in cells]
    widths = [60 if c.key == "text" else 6 if c.key == "number" else 18 for c in COLUMNS]
    sheets = [Worksheet("状況付与一覧表", headings, rows, widths=widths)]
    return to_xlsx(*sheets, *([_truth_sheet(script.truth)] if script.truth else []))


def _read(injects: bytes, truth: bytes | None) -> tuple[Script, list[str]]:
    rows, warnings = read_injects(injects)
    start = Script(injects=rows).first_minute
    tolls: tuple[Toll, ...] = ()
    if truth is not None:
        tolls = read_truth(truth, start)
    elif injects.startswith(b"PK"):
        try:
            tolls = read_truth(injects, start)
        except NoTruthTable:
            pass
        except InvalidInput as error:
            # Nobody asked for that sheet, so it must not keep the injects out.
            cause = getattr(error, "problems", [str(error)])[0]
            warnings.append(f"人的被害推計のシートは取り込んでいません。{cause}")
    return Script(injects=rows, truth=tolls), warnings


def _cells(inject: Inject) -> dict[str, str | int]:
    cells = inject.model_dump(exclude={"expectation"}) | {
        "at": inject.when,
        "condition": inject.condition or "定時付与",
        "to": inject.recipients,
    }
    if expected := inject.expectation:
        cells |= {
            "reporter": "、".join(expected.reporters),
            "form": expected.form and form_name(expected.form),
            "route": "" if expected.direct is None else route_name(expected.direct),
            "kind": "続報" if expected.follow_up else "",
            "figures": " ".join(listed(expected.figures)),
            "due": expected.deadline,
        }
    return cells


def _truth_sheet(truth: tuple[Toll, ...]) -> Worksheet:
    minutes = sorted({toll.minute for toll in truth})
    places: dict[str, dict[int, Toll]] = {}
    for toll in truth:
        places.setdefault(toll.place or "全体", {})[toll.minute] = toll
    rows: list[list[str | int | None]] = []
    for place, tolls in places.items():
        ordered = [tolls.get(minute) for minute in minutes]
        rows.append([place, "合計", *(toll.total if toll else None for toll in ordered)])
        if any(toll.dead is not None for toll in tolls.values()):
            rows.append([place, "死者", *(toll.dead if toll else None for toll in ordered)])
    return Worksheet("人的被害推計", ["市町村", "死傷者", *map(written_time, minutes)], rows)
