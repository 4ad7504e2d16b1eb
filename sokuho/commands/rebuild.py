import typer

app = typer.Typer(add_completion=False)


@app.command()
def rebuild() -> None:
    """Derive every list, board and total again from the history. It sends nothing."""
    from rich.console import Console
    from rich.progress import Progress

    from projections import catching_up
    from sokuho.existing import open_existing

    with open_existing() as sokuho, Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task("再構築", total=None)
        catching_up.rebuild(
            sokuho.db, lambda reached, last: bar.update(task, completed=reached, total=last)
        )
    print("すべての一覧と集計を、履歴から作り直しました。")
