import typer

from incidents.errors import HistoryAltered

app = typer.Typer(add_completion=False)


@app.command()
def verify() -> None:
    """Check the history; the exit status is non-zero if it was altered."""
    from incidents.store.verification import verify_history
    from sokuho.wiring import open_sokuho

    with open_sokuho() as sokuho, sokuho.db.read() as tx:
        result = verify_history(tx)
    if result.problems:
        raise HistoryAltered("\n".join(["履歴が改変されています。", *result.problems]))
    print(f"履歴に改変はありません({result.streams:,}ストリーム、{result.events:,}件の記録)。")
