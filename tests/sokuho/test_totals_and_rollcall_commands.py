import json

from tests.support.disasters import DESK, Storm

AS_DESK = ("--user", DESK)


def test_totals_are_read_reconciled_previewed_and_filed(world, cli, tmp_path):
    storm = Storm(world)
    storm.report("city", dead=2)
    noda = storm.report("noda", dead=2)
    assert storm.id in cli("totals", "list", *AS_DESK).stdout
    stale = json.loads(cli("totals", "show", storm.id, *AS_DESK, "--json").stdout)
    assert stale["facts"]["dead"] == 4
    for command in (
        ("reconcile", storm.id, "dead", 3, "--reason", "重複"),
        ("rename", storm.id, "春の大雨"),
        ("write", storm.id, "prefecture_headquarters", "設置済み"),
        ("count", noda, "add"),
    ):
        assert cli("totals", *command, *AS_DESK).returncode == 0
    refused = cli("totals", "file", storm.id, *AS_DESK, "--token", stale["token"])
    assert (refused.returncode, "集計が変わりました" in refused.stderr) == (1, True)
    pdf = tmp_path / "totals.pdf"
    token = cli("totals", "preview", storm.id, *AS_DESK, "-o", pdf).stdout.split()[-1]
    assert pdf.read_bytes().startswith(b"%PDF")
    assert token in cli("totals", "show", storm.id, *AS_DESK).stdout
    assert "第1報" in cli("totals", "file", storm.id, *AS_DESK, "--token", token).stdout
    filed = storm.proposal().incident.report().filing.facts
    assert (filed.number("dead"), filed.text("disaster_name")) == (3, "春の大雨")
    moved = cli("totals", "move", noda, "new", *AS_DESK).stdout.strip()
    assert world.incident(noda).disaster_id == moved != storm.id


def test_a_roll_call_is_sent_answered_and_exported(world, cli, tmp_path):
    call = cli("rollcall", "start", *AS_DESK, "--template", "damage", "--drill").stdout.strip()
    cli("rollcall", "answer", call, "--user", "sato", "2=あり:10:05 金属片", "--rest-calm")
    wrong = cli("rollcall", "answer", call, *AS_DESK, "--org", "盛岡", "1=たぶん")
    assert "報告なし、あり のいずれか" in wrong.stderr
    assert "未回答1団体" in cli("rollcall", "chase", call, *AS_DESK).stdout
    shown = json.loads(cli("rollcall", "show", call, *AS_DESK, "--json").stdout)
    kuji, morioka = shown["respondents"]
    assert (shown["mode"], kuji["answers"][1]["detail"]) == ("drill", "10:05 金属片")
    assert morioka["answers"] == [None, None, None]
    cli("rollcall", "answer", call, *AS_DESK, "--org", "32018", "--rest-calm")
    assert "未回答0" in cli("rollcall", "show", call, *AS_DESK).stdout
    for name, start in (("t.pdf", b"%PDF"), ("t.XLSX", b"PK")):
        cli("rollcall", "export", call, *AS_DESK, "-o", tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    cli("rollcall", "close", call, *AS_DESK)
    assert json.loads(cli("rollcall", "list", *AS_DESK, "--json").stdout)[0]["closed"]
