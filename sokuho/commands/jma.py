from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from incidents.directory.state import Directory
    from intake.jma.ingest import Applied
    from intake.jma.telegram import Telegram

app = typer.Typer(add_completion=False, no_args_is_help=True)

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.callback()
def jma() -> None:
    """The Japan Meteorological Agency's telegrams (防災情報XML)."""


@app.command()
def ingest(
    file: Annotated[Path, typer.Argument(help="One telegram, as XML.")], as_json: AsJson = False
) -> None:
    """Apply a telegram, however old: open the drafts that it obliges, and tell their officers."""
    from intake.jma.ingest import Applied, apply_bulletin
    from intake.jma.telegram import MAX_TELEGRAM_BYTES, read_telegram
    from sokuho.output import print_json, printable
    from sokuho.wiring import open_sokuho

    with file.open("rb") as source:
        telegram = read_telegram(source.read(MAX_TELEGRAM_BYTES + 1))
    with open_sokuho() as sokuho, sokuho.db.write() as tx:
        applied = apply_bulletin(tx, telegram.bulletin) if telegram.bulletin else Applied()
        result = _result(telegram, applied, tx.directory)
    if as_json:
        print_json(result)
        return
    mark = "" if result["mode"] == "live" else f"【{telegram.mode.label}】"
    print(printable(f"{mark}{telegram.title}: 報告義務{len(applied.obligations)}件"))
    for one in result["obligations"]:
        route = "直接即報" if one["direct"] else "即報"
        print(f"{one['org']} {one['name']} {one['cause']} {route} 事案番号 {one['incident']}")
    for note in result["notes"]:
        print(printable(note))


@app.command()
def status(as_json: AsJson = False) -> None:
    """Show whether polling is up to date, and the areas that the directory lacks."""
    from incidents.actors import OPERATOR
    from incidents.times import full_time, iso
    from intake.jma.status import feed_status
    from sokuho.output import print_json, printable
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        state = feed_status(tx, OPERATOR, polling=bool(sokuho.settings.jma_url))
    last = state.last_success
    if as_json:
        areas = [{**asdict(area), "at": iso(area.at)} for area in state.unknown_areas]
        print_json({**asdict(state), "last_success": last and iso(last), "unknown_areas": areas})
        return
    if not state.polling:
        print("フィードは取得していません(SOKUHO_JMA_URL が未設定です)。")
    elif last:
        print(f"最終取得 {full_time(last)}、取得待ちの電文{state.waiting}件")
    if state.problem:
        print(printable(state.problem))
    for area in state.unknown_areas:
        print(printable(f"名簿にない区域: {area.area} {area.name} {area.label}"))


def _result(telegram: "Telegram", applied: "Applied", directory: "Directory") -> dict[str, Any]:
    gaps = [(gap.is_region, gap.model_dump()) for gap in applied.gaps]
    return {
        "title": telegram.title,
        "mode": telegram.mode.value,
        "repeated": applied.repeated,
        "disaster": applied.disaster_id,
        "obligations": [
            {
                "org": one.org,
                "name": directory.org(one.org).name,
                "direct": one.decision.direct,
                "mode": telegram.mode.value,
                "suspected": all(cause.suspected for cause in one.causes),
                "cause": "、".join(cause.label for cause in one.causes),
                "clauses": [ground.clause for ground in one.decision.grounds],
                "incident": one.incident,
                "new": one.new,
            }
            for one in applied.obligations
        ],
        "changes": [
            {"org": duty.org, "incident": duty.incident, "outcome": duty.outcome.value}
            for duty in applied.changed
        ],
        "unknown_areas": [gap for is_region, gap in gaps if not is_region],
        "regions": [gap for is_region, gap in gaps if is_region],
        "notes": _notes(telegram, applied, directory),
    }


def _notes(telegram: "Telegram", applied: "Applied", directory: "Directory") -> list[str]:
    from incidents.jma.duty import Outcome

    notes = []
    if not directory.organisations:
        notes.append("名簿が空です。先に sokuho org import で取り込んでください。")
    if telegram.bulletin is None:
        notes.append("この種類の電文は、即報基準の判定に使いません。")
    if applied.repeated:
        notes.append("取り込み済みの電文です。")
    for outcome, what in (
        (Outcome.EASED, "解除・切替・訂正を反映した事案"),
        (Outcome.DISMISSED, "取消・訂正により終了した下書き"),
        (Outcome.VOID, "取消・訂正について担当者の確認が必要な事案"),
    ):
        if count := sum(duty.outcome is outcome for duty in applied.changed):
            notes.append(f"{what}: {count}件")
    for gap in applied.gaps:
        if gap.is_region:
            notes.append(f"{gap.name} {gap.label}: 市町村が分からないため、下書きは作りません。")
        else:
            notes.append(f"名簿にない区域: {gap.area} {gap.name} {gap.label}")
    return notes
