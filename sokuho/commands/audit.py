"""`sokuho audit`: the console's statistics and exports, from the command line."""

import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from incidents.errors import InvalidInput
from sokuho.acting import UserOrOperator

if TYPE_CHECKING:
    from incidents.actors import Actor
    from incidents.store.database import Database
    from projections.audit.figures import Audit
    from projections.audit.scope import Scope

app = typer.Typer(add_completion=False)

_TABLES = (
    "incidents, summary, distribution, departments, desks, late, unfiled, amendments, accesses"
)


@app.command()
def audit(
    since: Annotated[str, typer.Option(metavar="DATE", help="By default, 30 days.")] = "",
    until: Annotated[str, typer.Option(metavar="DATE", help="Included; by default, today.")] = "",
    area: Annotated[str, typer.Option(metavar="ID", help="An organisation.")] = "",
    user: UserOrOperator = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write .xlsx, .csv, or an evidence bundle as .zip."),
    ] = None,
    table: Annotated[str, typer.Option(metavar="NAME", help=f"For .csv: {_TABLES}.")] = "",
    incident: Annotated[str, typer.Option(metavar="ID", help="For .zip: only this one.")] = "",
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """How promptly live incidents were reported, forwarded and acknowledged."""
    from incidents.accesses import Viewed
    from projections.access_logging import log_access
    from projections.audit import figures
    from projections.audit.as_json import audit_json
    from projections.evidence.sighting import typed_incident
    from sokuho.existing import open_existing
    from sokuho.output import print_json
    from web.audit.period import typed_scope

    kind = output.suffix.lower() if output else ""
    if output and (kind not in (".xlsx", ".csv", ".zip") or as_json):
        raise InvalidInput(
            "-o には .xlsx、.csv、.zip のファイルを、--json なしで指定してください。"
        )
    if (table and kind != ".csv") or (incident and kind != ".zip"):
        raise InvalidInput(
            "--table は -o の .csv と、--incident は .zip と一緒に指定してください。"
        )
    with open_existing() as sokuho:
        db, actor = sokuho.db, sokuho.actor(user)
        scope = typed_scope(since, until, area, db.clock())
        if output and kind == ".zip":
            return _write_bundle(db, actor, typed_incident(incident) or scope, output)
        if output:
            return _write_table(db, actor, scope, table or "incidents", output)
        with db.read() as tx:
            found = figures.audit(tx, actor, scope)
        log_access(db, actor, Viewed.AUDIT, detail=found.label)
    return print_json(audit_json(found)) if as_json else _print(found)


def _write_table(db: "Database", actor: "Actor", scope: "Scope", table: str, output: Path) -> None:
    from projections.audit.exports import export_csv, export_xlsx

    is_csv = output.suffix.lower() == ".csv"
    export = export_csv(db, actor, scope, table) if is_csv else export_xlsx(db, actor, scope)
    output.write_bytes(export.data)
    print(f"{output} に書き出しました。")


def _write_bundle(db: "Database", actor: "Actor", of: "Scope | str", output: Path) -> None:
    from projections.evidence.bundling import write_bundle

    # A bundle that fails half-way must not replace an earlier one.
    with tempfile.TemporaryFile() as whole:
        bundled = write_bundle(db, actor, of, whole)
        whole.seek(0)
        with output.open("wb") as file:
            shutil.copyfileobj(whole, file)
    print(f"{output} に書き出しました(事案{bundled.incidents:,}件)。")
    print(f"一式の照合値: {bundled.digest}")
    if bundled.redrawn:
        print(
            f"注意: 様式{bundled.redrawn:,}件は送信時と同じバイト列にならず、描き直したものです。"
        )


def _print(found: "Audit") -> None:
    from incidents.times import day_and_time
    from projections.audit.spread import interval
    from projections.audit.wording import remarks, summary, unfiled_state
    from sokuho.output import print_table

    total = found.total
    print(f"即報の監査 {found.label}(本番のみ)\n")
    print_table(("項目", "値"), ((k, "―" if v is None else str(v)) for k, v in summary(found)))
    departments = []
    for department in found.departments:
        own = department.figures
        unfiled = "―" if found.routed_only else len(own.never_filed)
        counts = (own.due, len(own.late), unfiled, own.corrections, own.withdrawals)
        departments.append((department.name, *map(str, counts), interval(own.first_report.median)))
    listed = [(one, f"{interval(one.seconds_from_aware)}で報告") for one in total.late]
    listed += [(one, unfiled_state(one, found.at)) for one in total.never_filed]
    incidents = [
        (
            one.id,
            day_and_time(one.aware_at),
            one.org_name,
            one.title,
            "。".join([how, *remarks(one)]),
        )
        for one, how in listed
    ]
    for headings, rows in (
        (("報告元", "対象", "30分超過", "未報告", "訂正", "取消", "中央値"), departments),
        (("30分超過・未報告", "覚知", "報告元", "内容", "経過"), incidents),
    ):
        if rows:
            print()
            print_table(headings, rows)
