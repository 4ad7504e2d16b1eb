import json
from collections import Counter

import pytest
import sqlalchemy as sa

from benchmarks.bench import main
from benchmarks.rig.mail_sink import MailSink
from benchmarks.rig.nation import Nation
from benchmarks.rig.processes import Installation
from benchmarks.rig.waiting import TrialFailed
from benchmarks.speed import burst
from benchmarks.speed.fires import fires_in
from benchmarks.speed.history import History
from benchmarks.speed.one_day import play_one_day
from benchmarks.speed.plain_script import main as run_plain_script
from benchmarks.speed.targets import verdicts
from incidents.store.verification import verify_history
from intake.local_codes import prefecture_of, restored
from projections.models.incidents import incident_list


def test_a_small_run_gives_every_figure_and_ignores_the_caller_s_settings(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("SOKUHO_DATABASE_URL", f"sqlite:///{tmp_path}/real.db")
    monkeypatch.setenv("SOKUHO_MAIL_FROM", "not an address")
    file = tmp_path / "bench.json"

    main(["--small", "--only", "burst", "reply", "rebuild", "growth", "--output", str(file)])

    results, table = json.loads(file.read_text()), capsys.readouterr().out
    for figure in ("burst_ratio", "reply_p99_ms", "growth_ratio", "rebuild_events_per_s"):
        assert figure in results and figure in results["targets"] and figure in table
    raw = results["raw"]
    assert raw["burst"]["reports"] == 8
    assert (len(raw["reply"]["times_ms"]), raw["reply"]["mails"]) == (12, 6)
    assert raw["growth"]["incidents"] == [50, 500]
    assert results["growth_ratio"] == max(raw["growth"]["ratios"].values())
    assert list(tmp_path.iterdir()) == [file]


def test_a_lost_or_repeated_mail_fails_the_burst(tmp_path):
    fires, file = fires_in(Nation.of(2)), tmp_path / "fires.json"
    file.write_text(json.dumps(fires))
    with MailSink() as sink:
        run_plain_script(file, sink.port)

    burst.check_mail(sink.received, fires)
    with pytest.raises(TrialFailed, match="2 mails are missing, and 2 were repeated"):
        burst.check_mail([*sink.received[1:], sink.received[-1]], fires)


def test_the_copied_history_verifies(tmp_path):
    site, nation = Installation(tmp_path), Nation.of(3)
    with site.open() as sokuho:
        nation.enrol(sokuho.db)
    play_one_day(site, nation, 8)

    History(site).add(site, range(1, 3))

    with site.open() as sokuho, sokuho.db.read() as tx:
        assert not verify_history(tx).problems
        opened = tx.execute(sa.select(incident_list.c.opened_at)).scalars()
        assert Counter(moment.day for moment in opened) == {1: 8, 2: 8, 3: 8}


def test_the_nation_has_distinct_valid_codes():
    nation = Nation.of()
    assert (len(nation.prefectures), len({m.id for m in nation.municipalities})) == (47, 1741)
    for town in nation.municipalities:
        assert (restored(town.id), prefecture_of(town.id)) == (town.id, town.parent)


def test_a_target_is_met_at_its_limit_and_missed_beyond():
    judged = verdicts({"burst_ratio": 1.5, "reply_p99_ms": 150.1, "rebuild_events_per_s": 4999})
    assert [verdict["met"] for verdict in judged.values()] == [True, False, False]
