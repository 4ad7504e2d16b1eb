import pytest

from incidents.commands import delivering, desk
from incidents.errors import NotFound, Refused
from incidents.incident import routing
from incidents.incident.delivery import Outcome
from incidents.incident.delivery_events import Escalated, TroubleRaised
from incidents.terms import Medium, Mode, ReportKind
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE


def update(world, incident_id, **facts):
    world.state(incident_id, **(facts or {"minor": 1}))
    world.file(incident_id)


def test_a_report_is_forwarded_once_the_prefecture_has_it(world):
    fire = world.report()
    assert world.routes(fire) == [(1, IWATE, "prefecture")]
    world.accept_all(fire)
    assert world.routes(fire) == [(1, IWATE, "prefecture"), (1, "fdma", "forwarded")]


def test_only_the_first_direct_report_goes_straight_to_fdma(world):
    fire = world.report(HOTEL_FIRE)
    update(world, fire)
    world.accept_all(fire)
    assert world.routes(fire) == [
        (1, IWATE, "prefecture"),
        (1, "fdma", "direct"),
        (2, IWATE, "prefecture"),
        (2, "fdma", "forwarded"),
    ]


def test_a_later_direct_report_takes_the_earlier_ones_with_it_in_order(world):
    fire = world.report()
    update(world, fire, building_use="hotel")
    assert [r for r in world.routes(fire) if r[1] == "fdma"] == [
        (1, "fdma", "forwarded"),
        (2, "fdma", "direct"),
    ]


@pytest.mark.parametrize("kind", [ReportKind.CORRECTION, ReportKind.WITHDRAWAL])
@pytest.mark.parametrize(("facts", "route"), [(HOUSE_FIRE, "forwarded"), (HOTEL_FIRE, "direct")])
def test_an_amendment_reaches_everyone_and_is_never_held(world, kind, facts, route):
    fire = world.report(facts)
    world.accept_all(fire)
    world.set_policy(IWATE, hold_minutes=30)
    world.file(fire, kind, reason="誤り")
    world.accept_all(fire)
    assert world.routes(fire)[2:] == [(2, IWATE, "prefecture"), (2, "fdma", route)]


def test_a_flood_of_calls_goes_to_both_at_once(world):
    storm = world.report({"disaster_type": "storm", "calls_flooding": True})
    assert world.routes(storm) == [(1, IWATE, "prefecture"), (1, "fdma", "direct")]


def test_a_prefecture_files_its_own_report_to_fdma(world):
    assert world.routes(world.report(user="iwate-desk")) == [(1, "fdma", "forwarded")]


def test_a_held_report_is_forwarded_anyway_after_the_set_time(world):
    world.set_policy(IWATE, hold_minutes=10)
    fire = world.report()
    world.accept_all(fire)
    world.wait(minutes=9)
    assert len(world.routes(fire)) == 1
    world.wait(minutes=1)
    assert world.routes(fire)[1] == (1, "fdma", "forwarded")


def test_a_report_withdrawn_while_held_never_reaches_fdma(world):
    world.set_policy(IWATE, hold_minutes=10)
    fire = world.report()
    world.accept_all(fire)
    world.file(fire, ReportKind.WITHDRAWAL, reason="重複")
    world.accept_all(fire)
    world.wait(hours=1)
    assert {to for _, to, _ in world.routes(fire)} == {IWATE}


def test_the_desk_forwards_once_but_may_add_to_what_fdma_has(world):
    world.set_policy(IWATE, hold_minutes=10)
    fire = world.report()
    world.do("iwate-desk", desk.forward, fire)
    with pytest.raises(Refused, match="送付済み"):
        world.do("iwate-desk", desk.forward, fire)
    world.do("iwate-desk", desk.forward, fire, addition="県警と突合済み")
    additions = [mail.owed.addition for mail in world.incident(fire).mails(to="fdma")]
    assert additions == ["", "県警と突合済み"]


def test_fdma_sees_only_what_was_routed_to_it_and_can_ask_for_direct_updates(world):
    fire = world.report()
    with pytest.raises(NotFound):
        world.do("fdma-desk", desk.request_direct_reports, fire)
    world.accept_all(fire)
    world.do("fdma-desk", desk.request_direct_reports, fire)
    update(world, fire)
    assert world.routes(fire)[-1] == (2, "fdma", "direct")


def test_a_refusal_falls_back_to_fdma_at_once_and_is_raised(world):
    fire = world.report()
    world.attempt(fire, 1, Outcome.REFUSED)
    assert world.routes(fire)[1] == (1, "fdma", "fallback")
    assert [event.delivery for event in world.events(fire, TroubleRaised)] == [1]


def test_after_two_minutes_fdma_gets_it_and_the_prefecture_catches_up_in_order(world):
    fire = world.report()
    update(world, fire)
    world.attempt(fire, 1, Outcome.DEFERRED)
    assert [d.owed.id for d in routing.next_in_line(world.incident(fire))] == [1]
    world.wait(seconds=59)
    assert len(world.events(fire, TroubleRaised)) == 2
    world.wait(seconds=61)
    world.accept_all(fire)
    assert world.routes(fire)[2:] == [(1, "fdma", "fallback"), (2, "fdma", "fallback")]
    assert {mail.status.value for mail in world.incident(fire).mails()} == {"sent"}


def test_a_telephone_call_stands_as_the_delivery_and_the_mail_still_follows(world):
    fire = world.report()
    world.attempt(fire, 1, Outcome.DEFERRED)
    world.do("sato", delivering.record_call, fire, 1, "県当直")
    mail = world.incident(fire).delivery(1)
    assert (mail.status.value, mail.receipt.by_phone, bool(mail.due_at)) == (
        "acknowledged",
        True,
        True,
    )
    assert world.routes(fire)[1] == (1, "fdma", "forwarded")


def test_fdmas_name_is_printed_on_later_reports_only(world):
    fire = world.report(HOTEL_FIRE)
    assert world.do("fdma-desk", delivering.acknowledge, fire, name="当直 甲")
    assert not world.do("fdma-desk", delivering.acknowledge, fire, name="当直 乙")
    world.do("iwate-desk", delivering.acknowledge, fire)
    update(world, fire)
    assert [r.filing.receiver for r in world.incident(fire).reports] == ["", "当直 甲"]


def test_escalation_goes_person_by_person_and_stops_on_acknowledgement(world):
    world.set_policy(IWATE, escalate_to=("iwate-chief", "iwate-admin"), escalate_minutes=5)
    fire = world.report()
    world.accept_all(fire)
    world.wait(minutes=5)
    world.do("iwate-desk", delivering.acknowledge, fire)
    world.wait(minutes=30)
    assert [event.user for event in world.events(fire, Escalated)] == ["iwate-chief"]


@pytest.mark.parametrize(("mode", "hooks"), [(Mode.LIVE, 1), (Mode.DRILL, 0), (Mode.TEST, 0)])
def test_only_live_reports_are_owed_to_a_webhook(world, mode, hooks):
    world.set_policy(IWATE, webhook_url="https://example.org/hook")
    deliveries = world.incident(world.report(mode=mode)).deliveries
    assert sum(delivery.owed.medium is Medium.WEBHOOK for delivery in deliveries) == hooks


def test_a_retried_report_does_not_overtake_an_earlier_one_that_failed(world):
    fire = world.report()
    update(world, fire)
    for delivery in (1, 2):
        world.attempt(fire, delivery, Outcome.REFUSED)
    world.do("sato", delivering.retry, fire, 2)
    ready = routing.next_in_line(world.incident(fire))
    assert [one.owed.report for one in ready if one.owed.to == IWATE] == [1]


def test_a_saved_report_that_then_fails_to_go_is_raised(world):
    fire = world.report()
    world.attempt(fire, 1, Outcome.SAVED)
    world.do("sato", delivering.retry, fire, 1)
    world.attempt(fire, 1, Outcome.DEFERRED)
    assert world.events(fire, TroubleRaised) == [TroubleRaised(delivery=1)]


def test_a_prefectures_own_report_is_owed_but_is_no_direct_report(world):
    incident = world.incident(world.draft(HOTEL_FIRE, user="iwate-desk"))
    assert (incident.owes_first_report, incident.direct) == (True, False)
