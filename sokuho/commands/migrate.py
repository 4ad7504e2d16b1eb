import typer

app = typer.Typer(add_completion=False)


@app.command()
def migrate() -> None:
    """Create the database, or bring it to this release's format."""
    from sokuho import schema
    from sokuho.operations.opening import engine_for
    from sokuho.settings import load_settings
    from sokuho.wiring import open_sokuho

    settings, latest = load_settings(), schema.known_revisions()[-1]
    with engine_for(settings.resolved_database_url) as engine:
        before = schema.revision_of(engine)
    with open_sokuho(settings):
        done = {None: "を作成しました", latest: "は最新です"}.get(before, "を更新しました")
    print(f"{schema.name_of(engine)} {done}(形式 {latest})。")
