"""`sokuho verify`: check the history, an evidence bundle, or a recipient's digest."""

from pathlib import Path
from typing import Annotated

import typer

from incidents.errors import HistoryAltered, InvalidInput, StorageError

app = typer.Typer(add_completion=False)

_SHOWN_AT_MOST = 100


@app.command()
def verify(
    file: Annotated[
        Path | None, typer.Argument(help="An evidence bundle; no database is then needed.")
    ] = None,
    digest: Annotated[
        str | None, typer.Option(metavar="HEX", help="Look for this 照合値 from a mail or form.")
    ] = None,
    incident: Annotated[
        str, typer.Option(metavar="ID", help="The incident that the digest must belong to.")
    ] = "",
) -> None:
    """Check the history or an evidence bundle; the exit status is non-zero if it was altered."""
    from projections.evidence.sighting import pasted_digest, typed_incident
    from sokuho.output import printable

    if incident and digest is None:
        raise InvalidInput("--incident は --digest と一緒に指定してください。")
    sought, incident = "" if digest is None else pasted_digest(digest), typed_incident(incident)
    if file:
        lines = _bundle(file, sought, incident)
    else:
        lines = [_digest(sought, incident) if sought else _database()]
    print(printable("\n".join(lines)))


def _database() -> str:
    from projections.evidence.history import verify_database
    from sokuho.existing import open_existing

    with open_existing() as sokuho, sokuho.db.read() as tx:
        result = verify_database(tx)
    _refuse("履歴が改変されています。", result.problems)
    if not result.events:
        raise StorageError("このデータベースには記録が1件もないため、検証できません。")
    return f"履歴に改変はありません({result.streams:,}ストリーム、{result.events:,}件の記録)。"


def _digest(digest: str, incident: str) -> str:
    from incidents.actors import OPERATOR
    from projections.evidence.history import find_digest
    from sokuho.existing import open_existing

    with open_existing() as sokuho, sokuho.db.read() as tx:
        return _matched(find_digest(tx, OPERATOR, digest, incident))


def _bundle(file: Path, digest: str, incident: str) -> list[str]:
    from projections.evidence.checking import check_bundle

    checked = check_bundle(file, digest)
    _refuse("証拠一式が改変されています。", checked.problems)
    manifest, sighting = checked.manifest, checked.sighting
    caveats = {
        "送信時のバイト列と照合できない、描き直した様式": checked.forms_redrawn,
        "メールでの送信記録がなく、目録とだけ照合した様式": checked.forms_unsent,
        "消防庁へ送付されておらず、内容を収めていない記録": checked.withheld,
    }
    lines = [
        f"証拠一式に改変はありません(事案{len(manifest.incidents):,}件、記録{checked.events:,}件、"
        f"送信時と同一の様式{checked.forms_as_sent:,}件)。",
        f"対象: {manifest.scope}",
        f"作成: {manifest.made_at} {manifest.made_by}",
        f"一式の照合値: {checked.digest}",
        *(f"注意: {what}が{count:,}件あります。" for what, count in caveats.items() if count),
    ]
    if sighting and incident in ("", sighting.incident):
        lines.append(_matched(sighting, whole_chain=not checked.withheld))
    elif digest == checked.digest and incident in ("", *manifest.incidents):
        lines.append("照合値は、この一式の照合値と一致しました。")
    elif digest:
        raise HistoryAltered(
            "この照合値は証拠一式にありません。写し間違いや対象外の事案でなければ、"
            "履歴か一式が書き換えられたか、切り詰められています。"
        )
    return lines


def _matched(sighting: object, *, whole_chain: bool = True) -> str:
    proved = "ここまでの履歴" if whole_chain else "この記録"
    return f"照合値は一致しました: {sighting}。{proved}は、その時点から変わっていません。"


def _refuse(headline: str, problems: list[str]) -> None:
    from sokuho.output import printable

    if problems:
        rest = len(problems) - _SHOWN_AT_MOST
        lines = [headline, *problems[:_SHOWN_AT_MOST], *[f"ほか{rest:,}件"] * (rest > 0)]
        raise HistoryAltered(printable("\n".join(lines)))
