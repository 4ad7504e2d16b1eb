import json
import threading

import pytest

from incidents.errors import StorageError
from incidents.store import contents, schema
from sokuho.operations import backup
from sokuho.operations.backup import back_up
from sokuho.settings import Settings
from sokuho.wiring import open_sokuho
from tests.support.dumping import dump


def reading(file):
    return open_sokuho(Settings(database_url=f"sqlite:///{file}"))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "backups").mkdir()
    return tmp_path / "backups"


def test_it_is_one_private_file_that_holds_every_row(world, cli, folder):
    world.report()
    with world.db.write() as tx:
        contents.keep(tx, bytes(range(256)))
    assert cli("backup", folder).returncode == 0
    (file,) = folder.iterdir()
    assert file.stat().st_mode & 0o777 == 0o600
    with reading(file) as copy:
        assert dump(copy.db) == dump(world.db)


def test_it_is_one_moment_even_while_reports_are_filed(world, folder):
    finished, filing = threading.Event(), threading.Event()

    def keep_filing():
        while not finished.wait(0.01):
            world.report()
            filing.set()

    officer = threading.Thread(target=keep_filing)
    officer.start()
    try:
        filing.wait(60)
        made = back_up(world.db, folder)
    finally:
        finished.set()
        officer.join()
    with reading(made.path) as copy:
        rows = dump(copy.db)
    assert made.history.problems == []
    assert made.history.events < len(dump(world.db)["stored_events"])
    assert len(rows["incident_list"]) == sum(head[0] == "incident" for head in rows["stream_heads"])


def test_a_failure_leaves_no_file(world, folder, monkeypatch):
    def damaged(engine):
        raise StorageError("壊れています。")

    monkeypatch.setattr(backup, "checked_file", damaged)
    with pytest.raises(StorageError):
        back_up(world.db, folder)
    assert list(folder.iterdir()) == []


def test_it_overwrites_nothing_and_never_backs_up_a_mistyped_folder(
    world, cli, folder, monkeypatch
):
    (folder / "old").write_text("kept")
    assert "すでにあります" in cli("backup", folder / "old").stderr
    assert "がありません" in cli("backup", folder / "no" / "new").stderr
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    monkeypatch.setenv("SOKUHO_DATA", str(folder / "mistyped"))
    assert "データベースがありません" in cli("backup", folder).stderr
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("old", "kept")]


def test_a_backup_can_be_read_but_not_run(world, cli, folder, monkeypatch):
    fire = world.report()
    monkeypatch.setenv("SOKUHO_DATABASE_URL", f"sqlite:///{back_up(world.db, folder).path}")
    assert json.loads(cli("show", fire, "--json").stdout)["id"] == fire
    for command in (("work", "--once"), ("serve", "--port", 0), ("desk", "retry", fire)):
        done = cli(*command)
        assert (done.returncode, "sokuho restore" in done.stderr) == (1, True)


def test_an_altered_history_is_kept_as_evidence_and_restored_only_on_request(
    world, cli, folder, elsewhere, monkeypatch
):
    with world.db.write() as tx:
        contents.keep_text(tx, "死者3名")
        tx.execute(schema.contents.update().values(data="死者1名".encode()))
    done = cli("backup", folder / "altered")
    assert (done.returncode, "改変" in done.stderr) == (1, True)
    monkeypatch.setenv("SOKUHO_DATABASE_URL", elsewhere.resolved_database_url)
    assert "--allow-altered" in cli("restore", folder / "altered").stderr
    assert cli("restore", folder / "altered", "--allow-altered").returncode == 0
    assert cli("verify").returncode == 1
