from datetime import timedelta

from incidents.actors import SYSTEM
from incidents.commands import opening
from incidents.drill_clock import ClockSet, DrillClock
from incidents.incident.delivery_events import Escalated
from incidents.incident.draft_events import Reminded
from incidents.terms import IncidentStatus, Mode, ReportKind
from tests.support.world import HOUSE_FIRE, IWATE, START


def reminders(world, incident_id):
    return [event.reminder for event in world.events(incident_id, Reminded)]


def test_an_unsent_draft_is_chased_at_15_25_and_30_minutes(world):
    fire = world.draft()
    seen = []
    for minutes in (14, 1, 9, 1, 4, 1, 600):
        world.wait(minutes=minutes)
        seen.append(len(reminders(world, fire)))
    assert seen == [0, 1, 1, 2, 2, 3, 3]
    assert reminders(world, fire) == ["15min", "25min", "overdue"]


def test_filing_stops_the_reminders(world):
    fire = world.draft()
    world.wait(minutes=15)
    world.file(fire)
    world.wait(minutes=30)
    assert reminders(world, fire) == ["15min"]


def test_after_downtime_only_the_latest_reminder_comes(world):
    fire = world.draft()
    world.wait(minutes=45)
    assert reminders(world, fire) == ["overdue"]


def test_reminders_count_from_the_stated_aware_time(world):
    fire = world.draft({**HOUSE_FIRE, "aware_at": START - timedelta(minutes=20)})
    world.wait(minutes=5)
    assert reminders(world, fire) == ["25min"]


def test_a_draft_that_meets_no_clause_is_left_alone_and_lapses(world):
    fire = world.draft({"fire_type": "building", "dead": 0})
    world.wait(hours=24)
    assert (reminders(world, fire), world.incident(fire).status) == ([], IncidentStatus.DISMISSED)


def test_a_silent_incident_is_asked_once_and_not_after_the_final_report(world):
    fire = world.report()
    world.wait(hours=2)
    world.wait(hours=2)
    world.do("sato", opening.confirm_no_change, fire)
    world.wait(hours=2)
    world.file(fire, ReportKind.FINAL)
    world.wait(hours=9)
    assert reminders(world, fire) == ["silent"]


def test_facts_typed_but_never_sent_are_chased(world):
    fire = world.report()
    world.wait(minutes=1)
    world.state(fire, dead=4)
    world.wait(minutes=10)
    assert reminders(world, fire) == ["unsent"]


def test_the_five_hour_rescue_clause_fires_by_itself(world):
    rescue = world.draft({"rescue_type": "rescue", "rescue_targets": 1, "rescue_finished": False})
    world.wait(hours=4, minutes=59)
    assert not world.incident(rescue).owes_first_report
    world.wait(minutes=1)
    assert world.incident(rescue).decision.clauses(suspected=False) == ("2-2(4)",)
    world.wait(minutes=2)
    assert reminders(world, rescue) == ["overdue"]


def test_a_drills_deadlines_run_on_its_own_clock(world):
    def set_clock(speed):
        with world.db.write() as tx:
            clock = tx.get_or_start(DrillClock, "drill")
            to = tx.time_on("drill") if clock.version else START - timedelta(hours=14)
            tx.record(clock, ClockSet(to=to, speed=speed), SYSTEM)

    set_clock(10)
    fire = world.draft(mode=Mode.DRILL, drill_id="drill")
    assert world.incident(fire).aware_at == START - timedelta(hours=14)
    world.wait(seconds=90)
    set_clock(0)
    world.wait(hours=1)
    assert reminders(world, fire) == ["15min"]


def test_every_escalation_that_fell_due_during_downtime_is_made(world):
    world.set_policy(IWATE, escalate_to=("iwate-chief", "iwate-admin"), escalate_minutes=5)
    fire = world.report()
    world.accept_all(fire)
    world.wait(minutes=20)
    assert [event.user for event in world.events(fire, Escalated)] == ["iwate-chief", "iwate-admin"]
