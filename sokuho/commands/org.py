import json
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(add_completion=False, no_args_is_help=True)


@app.callback()
def org() -> None:
    """The directory: FDMA, prefectures, municipalities and fire departments."""


@app.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(help="CSV, TSV or XLSX.")],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would change, and change nothing.")
    ] = False,
) -> None:
    """Load or update the directory. A file with a bad row changes nothing."""
    from incidents.actors import OPERATOR
    from incidents.directory.differences import differences
    from intake.directory_file import import_directory, preview_directory
    from intake.spreadsheet import MAX_BYTES
    from sokuho.wiring import open_sokuho

    with file.open("rb") as source:
        data = source.read(MAX_BYTES + 1)
    with open_sokuho() as sokuho:
        result = (preview_directory if dry_run else import_directory)(sokuho.db, OPERATOR, data)
    plan = result.plan
    for added in plan.added if dry_run else ():
        print(f"追加 {added.id} {added.name}")
    for before, after in plan.changed:
        for column, old, new in differences(before, after):
            print(f"変更 {after.id} {after.name} {column}: {old} → {new}")
    for warning in result.warnings:
        print(f"注意: {warning}")
    done = "確認のみで、取り込んでいません" if dry_run else "名簿を取り込みました"
    print(
        f"{done}(追加{len(plan.added)}件、変更{len(plan.changed)}件、変更なし{plan.unchanged}件)。"
    )


@app.command("list")
def list_organisations(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the directory, prefecture by prefecture."""
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        everyone = tx.directory.organisations.values()
        orgs = sorted(everyone, key=lambda o: (o.prefecture, not o.receives, o.id))
    if as_json:
        print(json.dumps([o.model_dump(mode="json") for o in orgs], ensure_ascii=False, indent=2))
        return
    for o in orgs:
        print("\t".join((o.id, o.kind.label, o.name, " ".join(o.email))).rstrip())
    if not orgs:
        print("名簿は空です。sokuho org import で取り込んでください。")
