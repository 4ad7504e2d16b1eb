import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from sokuho.schema import every_table
from tests.support.dumping import dump

# All are loaded and waiting before any begins, so that they truly race.
RACER = """
import alembic.command
from sokuho.wiring import open_sokuho
print(flush=True)
input()
with open_sokuho():
    pass
"""


@pytest.fixture
def empty_database(database_url, request, tmp_path):
    if database_url.startswith("sqlite"):
        return f"sqlite:///{tmp_path}/empty.db"
    return request.getfixturevalue("postgres").create()


def test_the_migrations_make_exactly_the_declared_tables(sokuho):
    with sokuho.db.read() as tx:
        context = MigrationContext.configure(tx.connection, opts={"compare_type": same_in_sqlite})
        assert compare_metadata(context, every_table()) == []


def same_in_sqlite(context, found, declared, *_):
    """SQLite reports the UUID's BINARY(16) as a number. None leaves the verdict to Alembic."""
    return False if context.dialect.name == "sqlite" and found.name == "originator_id" else None


def test_several_processes_can_start_at_once_on_an_empty_database(environment, empty_database):
    settings = {**environment, "SOKUHO_DATABASE_URL": empty_database}
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    racers = [subprocess.Popen([sys.executable, "-c", RACER], env=settings, **pipes) for _ in "abc"]
    for racer in racers:
        racer.stdout.readline()
    for racer in racers:
        racer.stdin.write(b"\n")
        racer.stdin.flush()
    assert [(racer.communicate(timeout=120)[1], racer.returncode) for racer in racers] == [
        (b"", 0)
    ] * 3


def test_migrate_creates_the_database_and_can_be_repeated(cli, empty_database, monkeypatch):
    monkeypatch.setenv("SOKUHO_DATABASE_URL", empty_database)
    assert "を作成しました" in cli("migrate").stdout
    assert "は最新です" in cli("migrate").stdout


def test_a_newer_release_s_database_is_refused_untouched(world, cli, tmp_path):
    with world.db.write() as tx:
        tx.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    before = dump(world.db)
    for command in (["migrate"], ["incidents"], ["backup", tmp_path], ["serve", "--port", 0]):
        done = cli(*command)
        assert (done.returncode, "より新しい版" in done.stderr) == (1, True)
    assert dump(world.db) == before


@pytest.mark.parametrize(
    ("made_by", "cause"),
    [
        ("CREATE TABLE recipes (name)", "Sokuhoのデータベースではありません"),
        ("CREATE TABLE alembic_version AS SELECT 'ab12' AS version_num", "ではありません"),
        (None, "壊れています"),
    ],
)
def test_a_file_that_is_not_ours_is_named_and_left_as_it_is(
    cli, tmp_path, monkeypatch, made_by, cause
):
    file = tmp_path / "other.db"
    if made_by:
        with closing(sqlite3.connect(file)) as connection:
            connection.execute(made_by)
    else:
        file.write_text("これは表計算のファイルです。\n" * 100)
    before = file.read_bytes()
    monkeypatch.setenv("SOKUHO_DATABASE_URL", f"sqlite:///{file}")
    done = cli("migrate")
    assert (done.returncode, cause in done.stderr, str(file) in done.stderr) == (1, True, True)
    assert (file.read_bytes(), list(tmp_path.iterdir())) == (before, [file])
