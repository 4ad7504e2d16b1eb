import json
from datetime import timedelta

import openpyxl

from tests.support.world import HOUSE_FIRE, START

MARCH = ("--since", "2026-03-01", "--until", "2026/3/31")


def test_the_statistics_are_printed_and_exported(world, cli, tmp_path):
    late = world.report(
        {**HOUSE_FIRE, "aware_at": START - timedelta(minutes=45), "place": "\x1b[2J"}
    )
    unfiled = world.draft(user="sendai")
    printed = cli("audit", *MARCH).stdout
    assert (late in printed, unfiled in printed, "45分で報告" in printed) == (True,) * 3
    assert "\x1b" not in printed
    own = json.loads(cli("audit", *MARCH, "--user", "iwate-auditor", "--json").stdout)
    assert (own["late"], own["never_filed"], own["first_report"]["median"]) == (1, 0, 2700)
    cli("audit", *MARCH, "-o", tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["未報告"]["A5"].value == unfiled
    cli("audit", *MARCH, "-o", tmp_path / "a.csv", "--table", "departments")
    assert "仙台市" in (tmp_path / "a.csv").read_text("utf-8-sig")
    for wrong in (("--user", "sato"), ("-o", tmp_path / "a.pdf"), ("--table", "late")):
        assert cli("audit", *wrong).stderr.startswith("エラー: ")


def test_a_bundle_and_digests_are_checked_with_no_database(world, cli, tmp_path, monkeypatch):
    incident, file = world.report(), tmp_path / "b.zip"
    digest = world.incident(incident).report().digest
    assert "第1報" in cli("verify", "--digest", digest, "--incident", incident.lower()).stdout
    assert cli("verify", "--digest", digest[::-1]).returncode == 1
    of_bundle = cli("audit", *MARCH, "-o", file).stdout.split()[-1]
    monkeypatch.delenv("SOKUHO_DATABASE_URL")
    monkeypatch.setenv("SOKUHO_DATA", str(tmp_path / "nowhere"))
    assert of_bundle in cli("verify", file).stdout
    for sought, status in ((digest, 0), (of_bundle, 0), (digest[::-1], 1), ("", 1)):
        assert cli("verify", file, "--digest", sought).returncode == status
    assert cli("verify", file, "--digest", digest, "--incident", "other").returncode == 1
    for refused in (cli("verify"), cli("audit"), cli("verify", tmp_path / "none.zip")):
        assert (refused.returncode, refused.stdout) == (1, "")
    assert not (tmp_path / "nowhere").exists()


def test_an_empty_database_is_not_called_intact(sokuho, cli):
    refused = cli("verify")
    assert (refused.returncode, "1件もない" in refused.stderr) == (1, True)
