import json
import os
import pty
import select
import subprocess

import pytest

from incidents.store.scanning import last_position
from sokuho.demo.cast import populate
from sokuho.demo.clock import DemoClock
from sokuho.demo.drill import play_drill
from tests.projections.forms.sheets import page_texts
from tests.support.fixtures import SOKUHO
from tests.support.serving import eventually
from tests.support.world import MORIOKA, START


@pytest.fixture
def clock():
    return DemoClock(START)


def test_two_columns_are_enough_on_an_empty_database(cli, tmp_path):
    file = tmp_path / "付与.csv"
    file.write_text("付与時刻,付与内容\n9時00分,地震発生\n随時,火災発生\n", "cp932")
    imported = json.loads(cli("drill", "import", file, "--json").stdout)
    assert [(i["number"], i["at"], i["text"]) for i in imported["injects"]] == [
        (1, "09:00", "地震発生"),
        (2, None, "火災発生"),
    ]

    file.write_text("付与時刻,付与内容\n9:00,a\n9時99分,b\n", "utf-8")
    refused = cli("drill", "import", file, "--json")
    assert (refused.returncode, refused.stdout) == (1, "") and "3行目" in refused.stderr
    listed = json.loads(cli("drill", "list", "--json").stdout)
    assert [scenario["id"] for scenario in listed["scenarios"]] == [imported["id"]]


def test_a_drill_is_run_from_the_command_line(world, cli, tmp_path):
    def drill(*args):
        result = cli("drill", *args)
        assert result.returncode == 0, result.stderr
        return result.stdout

    scenario = json.loads(drill("sample", "--json", "--user", "iwate-controller"))["id"]
    assert "「A市」「B市」「C市」" in cli("drill", "start", scenario).stderr
    assert "見つかりません" in cli("drill", "show", scenario, "--user", "morioka").stderr
    cast = ("--map", f"A市={MORIOKA}", "--map", "B市=", "--map", "C市＝kuji")
    run = json.loads(drill("start", scenario, *cast, "--json"))["id"]
    assert "一時停止中" in drill("pause", run)
    assert "4倍速" in drill("speed", run, 4)
    drill("release", run, 10)
    drill("inject", run, "停電です", "--to", "kuji")
    assert json.loads(drill("status", run, "--json"))["given"] == [1, 10, 20]
    assert "手動 自衛隊" in drill("status", run)
    drill("resume", run)
    drill("end", run)
    drill("viewpoint", run, "受援", "応援を求めたか")
    assert "課題あり" in drill("evaluate", run, 9, "できた", "--finding", "課題あり")
    drill("improve", run, "手順の見直し", "--owner", "総務課", "--due", "2027-03-31")
    drill("improved", run, 1)

    review = json.loads(drill("review", run, "--json", "-o", tmp_path / "review.pdf"))

    assert [(one["inject"], one["org"]) for one in review["expected_reports"]] == [(10, "kuji")]
    assert review["improvements"][0]["done"]
    assert "手順の見直し" in "".join(page_texts((tmp_path / "review.pdf").read_bytes()))
    assert "変化なし" in drill("compare", run, run)


def test_the_demos_review_finds_the_late_report_and_the_wrong_figure(sokuho, clock, cli, tmp_path):
    populate(sokuho.db)
    review = play_drill(sokuho, clock, tmp_path, print)

    assert [(o.duty.inject.number, o.verdict, o.particulars) for o in review.findings] == [
        (11, "遅れ", "期限を12分超過"),
        (14, "数値違い", "負傷者42人のところ24人"),
    ]
    assert (review.sound, [inject.number for inject in review.drill.waiting]) == (8, [16])
    assert review.truth[-1].total - review.at_fdma[-1].total == 42 - 24
    cards = page_texts((tmp_path / "drill-cards.pdf").read_bytes())
    assert len(cards) == 19 and "原油タンク" in cards[9]
    assert "期限を12分超過" in page_texts((tmp_path / "drill-review.pdf").read_bytes())[0]

    with sokuho.db.read() as tx:
        before = last_position(tx)
    assert "訓練終了" in cli("replay", review.drill.id).stdout
    known = json.loads(cli("replay", review.drill.id, "--at", "10:02", "--json").stdout)["known"]
    injured = {lane: [one["facts"].get("injured") for one in held] for lane, held in known.items()}
    assert (injured[MORIOKA], injured["fdma"][0]) == ([18], 4)
    with sokuho.db.read() as tx:
        assert last_position(tx) == before


def test_replay_steps_with_the_keyboard_in_a_terminal(world, environment):
    command = [SOKUHO, "replay", world.report()]
    ours, theirs = pty.openpty()
    screen = bytearray()

    def shown_after(key):
        # A key that comes while the screen is being drawn is dropped, so it is pressed again.
        os.write(ours, key)
        while select.select([ours], [], [], 0.1)[0]:
            screen.extend(os.read(ours, 4096))
        return screen.decode(errors="replace")

    with subprocess.Popen(command, stdin=theirs, stdout=theirs, env=environment) as process:
        try:
            eventually(lambda: "1/2" in shown_after(b""))
            assert "第1報を送信" not in shown_after(b"")
            eventually(lambda: "第1報を送信" in shown_after(b"\x1b[C"))
            eventually(lambda: shown_after(b"q") and process.poll() is not None)
            assert process.returncode == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
