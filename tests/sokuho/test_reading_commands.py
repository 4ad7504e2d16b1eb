import json

import pytest

from incidents.terms import Mode
from tests.support.world import HOTEL_FIRE, IWATE


def test_incidents_lists_every_mode(world, cli, clock):
    live = world.report()
    clock.advance(minutes=1)
    drill = world.draft({**HOTEL_FIRE, "place": "[red]\x1b[2J"}, mode=Mode.DRILL)
    listed = json.loads(cli("incidents", "--json").stdout)
    assert [(one["id"], one["mode"]) for one in listed] == [(live, "live"), (drill, "drill")]
    assert "[red]\ufffd[2J" in cli("incidents").stdout


def test_show_follows_the_contract(world, cli):
    fire = world.report(HOTEL_FIRE)
    world.attempt(fire, 2)
    shown = json.loads(cli("show", fire, "--json").stdout)
    (report,) = shown["reports"]
    assert (shown["id"], shown["mode"], shown["form"]) == (fire, "live", "1")
    assert (report["number"], report["kind"]) == (1, "first")
    assert report["facts"]["aware_at"] == "2026-03-10T23:50:00+09:00"
    assert [(d["to"], d["route"], d["status"]) for d in report["deliveries"]] == [
        (IWATE, "prefecture", "pending"),
        ("fdma", "direct", "sent"),
    ]
    assert report["digest"] in cli("show", fire).stdout


def test_an_earlier_report_draws_to_the_same_bytes_whatever_follows(world, cli, tmp_path):
    fire = world.report()
    cli("form", fire, "-o", tmp_path / "then.pdf")
    world.state(fire, dead=5)
    world.file(fire)
    cli("form", fire, "--report", 1, "-o", tmp_path / "again.pdf")
    cli("form", fire, "-o", tmp_path / "latest.pdf")
    then, again, latest = (
        (tmp_path / f"{n}.pdf").read_bytes() for n in ("then", "again", "latest")
    )
    assert then == again != latest


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["show", "nothing"], "「nothing」は見つかりません"),
        (["form", "{id}", "--report", "0", "-o", "x.pdf"], "第0報はありません"),
        (["form", "{id}", "-o", "/no/such/folder/x.pdf"], "/no/such/folder"),
    ],
)
def test_an_error_is_one_message_that_names_its_cause(world, cli, args, cause):
    fire = world.report()
    result = cli(*(arg.format(id=fire) for arg in args))
    assert (result.returncode, result.stdout, cause in result.stderr) == (1, "", True)
