"""No container runs here: the files are read, and their commands run as plain processes."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import sqlalchemy as sa
import yaml

from sokuho.settings import Settings
from tests.support.fixtures import SOKUHO
from tests.support.serving import eventually, free_port
from tests.support.smtp import MailServer

ROOT = Path(__file__).parents[1]
DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
EXAMPLE = dict(re.findall(r"^(\w+)=(.*)$", (ROOT / ".env.example").read_text(), re.MULTILINE))
SETTINGS = {f"SOKUHO_{name.upper()}" for name in Settings.model_fields}


def services(**values):
    """compose.yaml with .env.example and these values put in, by Compose's rules."""

    def value_of(found):
        name, sign, otherwise = found.groups()
        value = {**EXAMPLE, **values}[name]
        if not value and sign == "?":
            raise LookupError(otherwise)
        return value or otherwise

    def filled(node):
        if isinstance(node, dict):
            return {key: filled(value) for key, value in node.items()}
        if isinstance(node, list):
            return list(map(filled, node))
        return re.sub(r"\$\{(\w+):([-?])(.*?)\}", value_of, node) if isinstance(node, str) else node

    return filled(yaml.safe_load((ROOT / "compose.yaml").read_text())["services"])


def instruction(name):
    return re.findall(rf"^{name} (.*)$", DOCKERFILE, re.MULTILINE)[-1]


def test_there_is_no_default_password():
    with pytest.raises(LookupError, match="POSTGRES_PASSWORD"):
        services()


def test_it_starts_in_order_as_a_plain_user_and_publishes_only_on_loopback():
    found = services(POSTGRES_PASSWORD="x")
    assert found["migrate"]["depends_on"] == {"db": {"condition": "service_healthy"}}
    assert found["sokuho"]["depends_on"]["migrate"]["condition"] == "service_completed_successfully"
    assert [name for name, one in found.items() if one.get("profiles") == ["trial"]] == ["mail"]
    published = [port for one in found.values() for port in one.get("ports", ())]
    assert published == ["127.0.0.1:8000:8000", "127.0.0.1:8025:8025"]
    assert int(instruction("USER").partition(":")[0]) > 0


def test_every_setting_is_passed_on_and_documented():
    passed = services(POSTGRES_PASSWORD="x")["sokuho"]["environment"]
    assert {name for name in passed if name.startswith("SOKUHO_")} == SETTINGS - {"SOKUHO_DATA"}
    manual = (ROOT / "docs/operations.md").read_text()
    assert [name for name in SETTINGS if f"`{name}`" not in manual] == []


def test_the_image_is_built_from_the_packages_and_nothing_else():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    allowed = re.findall(r"^!(.*)$", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert set(allowed) == {*packages, "pyproject.toml", "constraints.txt", "README.md"}


@pytest.mark.postgres
def test_the_services_commands_deliver_a_report(postgres, tmp_path):
    port, real = str(free_port()), sa.make_url(postgres.create())
    with MailServer() as mail:
        found = services(POSTGRES_PASSWORD="p@ss/word", SOKUHO_SMTP_URL=mail.url)
        # Only what a container would provide is replaced: addresses, and the volume.
        url = sa.make_url(found["sokuho"]["environment"]["SOKUHO_DATABASE_URL"])
        assert (url.host, url.username) == ("db", found["db"]["environment"]["POSTGRES_USER"])
        postgres.run(f"CREATE ROLE {url.username} LOGIN")
        postgres.run(f"ALTER DATABASE {real.database} OWNER TO {url.username}")
        here = {
            "SOKUHO_DATABASE_URL": real.set(username=url.username).render_as_string(False),
            "SOKUHO_DATA": str(tmp_path),
        }
        settings = {**os.environ, **found["sokuho"]["environment"], **here}

        def local(words):
            return [w.replace("0.0.0.0", "127.0.0.1").replace("8000", port) for w in words]

        def run(*words, input=""):
            command = [SOKUHO, *words]
            subprocess.run(command, env=settings, input=input.encode(), check=True, timeout=120)

        def healthy():
            _, *check = local(json.loads(instruction("HEALTHCHECK").partition("CMD")[2]))
            return subprocess.run([sys.executable, *check], capture_output=True).returncode == 0

        run(*found["migrate"]["command"])
        assert not healthy()
        with subprocess.Popen([SOKUHO, *local(found["sokuho"]["command"])], env=settings) as server:
            try:
                run("org", "import", ROOT / "examples/directory.csv")
                run("user", "add", "sato", "--org", "kuji", "--role", "officer")
                eventually(healthy)
                run("chat", "--user", "sato", input="久慈市で住宅火災 死者3名\n送信\n")
                mail.wait_until(lambda: mail.to("fdma@example.org"))
                server.terminate()
                assert server.wait(60) == 0
            finally:
                server.kill()
    assert "死者3人" in mail.to("iwate@example.org")[0].subject
