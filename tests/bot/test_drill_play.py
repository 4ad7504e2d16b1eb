import pytest

from incidents.commands.users import change_user
from incidents.drills import giving, running
from incidents.errors import Forbidden, InvalidInput, NotFound, Refused
from incidents.incident.draft_events import Reminded
from incidents.terms import Role
from projections.catching_up import rebuild
from projections.drills import control
from projections.models.incidents import incident_list
from tests.support.drills import CONTROLLER, QUAKE, Run, heard, notices, say
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE


def incidents(world):
    with world.db.read() as tx:
        return {
            (row.mode, row.drill_id, row.casualties) for row in tx.execute(incident_list.select())
        }


def test_timed_injects_follow_the_drills_clock_across_midnight(world):
    run = Run(
        world, "23:50,盛岡市,一", "0:10,盛岡市,二", "0:30,盛岡市,三", "0:10,久慈市,他", speed=10
    )
    world.wait(seconds=119)
    assert list(run.drill.given) == [1]
    world.wait(seconds=1)
    run.control(running.pause)
    world.wait(hours=1)
    run.control(running.change_speed, 2)
    world.wait(hours=1)
    assert list(run.drill.given) == [1, 2, 4]
    run.control(running.resume)
    world.wait(minutes=10)

    assert "状況付与 00:30\n訓練統制 → 盛岡市\n三" in heard(world, "morioka")
    assert "他" not in heard(world, "morioka")
    assert all(notice.text.startswith("【訓練】") for notice in notices(world, "morioka"))


def test_a_conditional_inject_waits_for_its_report_and_then_its_time(world):
    run = Run(
        world,
        "9:00,久慈市,始め",
        ",盛岡市,甲,盛岡市から直接即報があった場合",
        "9:20,盛岡市,乙,第1報があった場合",
        "9:01,盛岡市,丙,応援を要請した場合",
    )
    world.report(HOTEL_FIRE, user="morioka")
    run.report(HOTEL_FIRE, "sato")
    run.report(HOUSE_FIRE)
    assert list(run.drill.given) == [1]
    run.report(HOTEL_FIRE)
    assert list(run.drill.given) == [1, 2]
    world.wait(minutes=20)
    assert list(run.drill.given) == [1, 2, 3]
    run.control(giving.release, 4)
    with pytest.raises(Refused, match="付与済み"):
        run.control(giving.release, 4)
    assert heard(world, "morioka").count("丙") == 1


def test_a_player_can_reread_only_what_they_were_given(world):
    run = Run(world, "9:00,盛岡市,届いた話", "9:00,久慈市,よその話", "9:30,盛岡市,先の話")
    run.control(giving.improvise, "臨時の話")
    answer = say(world, "morioka", "付与")
    assert "届いた話" in answer and "臨時の話" in answer
    assert "よその話" not in answer and "先の話" not in answer


@pytest.mark.parametrize(
    ("user", "error"), [("morioka", Forbidden), ("iwate-auditor", Forbidden), ("sendai", NotFound)]
)
def test_only_a_controller_controls(world, user, error):
    run = Run(world, "9:00,盛岡市,a", "9:30,盛岡市,b")
    for command, *args in (
        [running.pause],
        [running.change_speed, 2],
        [giving.release, 2],
        [control.end],
    ):
        with pytest.raises(error):
            world.do(user, command, run.id, *args)
    say(world, user, payload=f"drill_abort|{run.id}")
    assert run.drill.status == "running"


def test_a_player_who_is_promoted_still_cannot_look_ahead(world):
    run = Run(world, "9:00,岩手県,a")
    world.do("iwate-admin", change_user, "iwate-desk", role=Role.ADMIN)
    with pytest.raises(Forbidden):
        run.review("iwate-desk")


@pytest.mark.parametrize("speed", [0, -1, 601, float("nan")])
def test_an_impossible_speed_is_refused(world, speed):
    with pytest.raises(InvalidInput, match="速さは"):
        Run(world, "9:00,盛岡市,a", speed=speed)


def test_a_real_incident_mid_drill_is_real_and_alerts_the_controller(world):
    run = Run(world, "9:00,盛岡市,a")
    assert say(world, "morioka", "住宅火災 死者3人", "送信").startswith("【訓練】")
    assert not notices(world, CONTROLLER)
    assert say(world, "morioka", "本番 ホテル火災 負傷者1人", "送信").startswith("【本番】")

    assert incidents(world) == {("drill", run.id, "死者3人"), ("live", None, "負傷者1人")}
    (alert,) = notices(world, CONTROLLER)
    assert "盛岡市で、本番の事案" in alert.text
    say(world, CONTROLLER, payload=alert.buttons[0].payload)
    assert run.drill.status == "paused"


def test_deadlines_run_on_the_drills_clock_and_stop_with_it(world):
    run = Run(world, "9:00,盛岡市,a", speed=15)
    draft = run.draft(QUAKE)
    world.wait(minutes=1)
    run.control(control.abort, "実災害のため")
    world.wait(days=2)
    assert [event.reminder for event in world.events(draft, Reminded)] == ["15min"]
    assert "中止しました(実災害のため)" in heard(world, "morioka")
    with pytest.raises(Refused, match="訓練は終了"):
        world.file(draft, user="morioka")
    with pytest.raises(Refused, match="中止しています"):
        run.control(running.resume)


@pytest.mark.parametrize("last_word", ["送信", "新規", "負傷者1人"])
def test_after_the_end_a_player_is_back_to_real_reports(world, last_word):
    run = Run(world, "9:00,盛岡市,a")
    say(world, "morioka", "住宅火災 死者3人", last_word)
    run.control(control.end)
    assert "【本番】として扱います" in notices(world, "morioka")[-1].text
    say(world, "morioka", "住宅火災 死者4人", "送信")
    assert ("live", None, "死者4人") in incidents(world)


def test_a_player_who_leaves_gets_no_more_injects_and_reports_for_real(world):
    Run(world, "9:00,久慈市,a", "9:10,久慈市,後の話")
    say(world, "sato", "住宅火災 死者3人", "新規", "訓練離脱")
    world.wait(minutes=10)
    say(world, "sato", "ホテル火災 死者4人", "送信")
    assert "後の話" in heard(world, "suzuki") and "後の話" not in heard(world, "sato")
    assert ("live", None, "死者4人") in incidents(world)
    assert "離脱しました" in heard(world, CONTROLLER)


def test_a_rebuild_gives_no_inject_twice_and_loses_none(world):
    Run(world, "9:00,盛岡市,甲", "9:10,盛岡市,乙")
    rebuild(world.db)
    world.wait(minutes=10)
    assert [heard(world, "morioka").count(text) for text in "甲乙"] == [1, 1]
