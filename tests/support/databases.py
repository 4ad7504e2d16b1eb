"""Fresh, migrated databases of either kind."""

import shutil

import pytest
import sqlalchemy as sa

from benchmarks.rig.postgres import Postgres
from incidents.store import engines
from sokuho.schema import migrate


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        server.run("ALTER SYSTEM SET fsync = off")
        server.run("SELECT pg_reload_conf()")
        yield server


@pytest.fixture(scope="session")
def new_database(request, tmp_path_factory):
    """Call it for the URL of a new migrated database, of the kind chosen by --database."""
    if request.config.getoption("--database") == "postgres":
        server = request.getfixturevalue("postgres")
        template = sa.make_url(_migrated(server.create())).database
        return lambda: server.create(template)

    template = tmp_path_factory.mktemp("template") / "sokuho.db"
    _migrated(f"sqlite:///{template}")
    return lambda: f"sqlite:///{shutil.copy(template, tmp_path_factory.mktemp('db'))}"


@pytest.fixture
def database_url(new_database, request):
    url = new_database()
    server = request.getfixturevalue("postgres") if url.startswith("postgres") else None
    yield url
    if server:
        server.drop(url)


def _migrated(url):
    engine = engines.connect(url)
    migrate(engine)
    engine.dispose()
    return url
