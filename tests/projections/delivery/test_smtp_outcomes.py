from dataclasses import replace

import pytest

from incidents.commands import delivering
from incidents.incident.delivery_events import TroubleRaised
from incidents.terms import Mode
from projections.delivery import smtp
from sokuho import mailing
from tests.projections.delivery.desks import (
    FDMA,
    PREFECTURE,
    attempts,
    detail,
    readdress,
    statuses,
)
from tests.support.smtp import ANYONE, DROP, HANG
from tests.support.world import IWATE

BOTH_SENT = [("prefecture", "sent"), ("forwarded", "sent")]


@pytest.mark.parametrize(
    ("step", "reply"),
    [
        ("at_mail", "451 later"),
        ("at_mail", "530 sign in first"),
        ("at_mail", DROP),
        ("at_rcpt", "450 greylisted"),
        ("at_rcpt", "421 closing"),
        ("at_rcpt", DROP),
        ("at_data", "452 disk full"),
    ],
)
def test_a_passing_fault_is_retried_when_its_time_comes(world, server, deliver, clock, step, reply):
    getattr(server, step)[ANYONE] = [reply]
    fire = world.report()
    assert str(deliver()) == "再送待ち 1件"
    deliver()
    assert (statuses(world, fire), server.mails) == ([("prefecture", "pending")], [])
    clock.advance(seconds=2)
    deliver()
    assert attempts(world, fire) == [["deferred"], ["accepted"]]
    assert statuses(world, fire) == BOTH_SENT


@pytest.mark.parametrize("step", ["at_rcpt", "at_data"])
def test_a_refusal_is_not_repeated_but_raised_and_sent_to_fdma(world, server, deliver, clock, step):
    getattr(server, step)[PREFECTURE] = "550 5.1.1 no"
    fire = world.report()
    deliver()
    assert statuses(world, fire) == [("prefecture", "failed"), ("fallback", "sent")]
    assert "550 5.1.1" in detail(world, fire)
    assert "岩手県にメールが届かないため" in server.to(FDMA)[0].body
    assert world.events(fire, TroubleRaised) == [TroubleRaised(delivery=1)]
    clock.advance(hours=1)
    deliver()
    assert attempts(world, fire) == [["refused"]]


def test_a_filters_words_about_the_content_are_not_kept(world, server, deliver):
    server.at_data[PREFECTURE] = "554 5.7.1 rejected for the words Hotel Example"
    fire = world.report()
    deliver()
    assert detail(world, fire) == "メールが受け付けられません: 554 5.7.1"


def test_only_the_unsettled_addresses_are_tried_again(world, server, deliver, clock):
    gone, busy = "gone@example.org", "busy@example.org"
    readdress(world, email=(gone, PREFECTURE, busy, "全角@example.org"))
    server.at_rcpt |= {gone: "550 unknown", busy: ["451 busy"]}
    fire = world.report()
    deliver()
    assert statuses(world, fire) == BOTH_SENT
    assert world.events(fire, TroubleRaised) == [TroubleRaised(delivery=1)]
    clock.advance(seconds=2)
    deliver()
    assert attempts(world, fire) == [["refused", "accepted", "deferred", "refused"], ["accepted"]]
    assert [mail.recipients for mail in server.mails] == [[PREFECTURE], [FDMA], [busy]]


def test_an_address_dropped_from_the_directory_is_not_tried_again(world, server, deliver, clock):
    readdress(world, email=(PREFECTURE, "left@example.org"))
    server.at_rcpt["left@example.org"] = "451 busy"
    fire = world.report()
    deliver()
    readdress(world, email=(PREFECTURE,))
    clock.advance(seconds=2)
    deliver()
    assert world.incident(fire).delivery(1).complete
    assert server.asked_for == [PREFECTURE, "left@example.org", FDMA]


def test_a_line_lost_after_data_is_unknown_and_repeated_under_the_same_id(
    world, server, deliver, clock
):
    server.at_data[PREFECTURE] = [DROP]
    fire = world.report()
    deliver()
    assert statuses(world, fire) == [("prefecture", "unknown")]
    clock.advance(seconds=2)
    deliver()
    first, second = server.to(PREFECTURE)
    assert first.message["Message-ID"] == second.message["Message-ID"]
    assert attempts(world, fire) == [["unknown"], ["accepted"]]


@pytest.mark.parametrize(("step", "outcome"), [("at_rcpt", "deferred"), ("at_data", "unknown")])
def test_a_silent_server_times_out(world, server, deliver, monkeypatch, step, outcome):
    config = mailing.mail_config(server.serving(world.sokuho).settings)
    if step == "at_rcpt":
        impatient = replace(config, server=replace(config.server, timeout=0.3))
        monkeypatch.setattr(mailing, "mail_config", lambda _: impatient)
    monkeypatch.setattr(smtp, "_FINAL_REPLY_TIMEOUTS", 0)
    getattr(server, step)[PREFECTURE] = HANG
    fire = world.report()
    deliver()
    assert attempts(world, fire) == [[outcome]]


def test_an_outage_is_raised_and_what_was_missed_follows_in_order(world, server, deliver, clock):
    server.at_rcpt[PREFECTURE] = "451 down"
    fire = world.report()
    world.state(fire, dead=4)
    world.file(fire)
    deliver()
    clock.advance(seconds=45)
    deliver()
    assert len(world.events(fire, TroubleRaised)) == 2
    assert server.mails == []
    clock.advance(seconds=75)
    deliver()
    assert [mail.subject[:7] for mail in server.to(FDMA)] == ["【即報】第1報", "【即報】第2報"]
    server.at_rcpt.clear()
    clock.advance(minutes=1)
    deliver()
    assert [mail.subject[:7] for mail in server.to(PREFECTURE)] == [
        "【即報】第1報",
        "【即報】第2報",
    ]
    assert "消防庁へ直接送付しています" in server.to(PREFECTURE)[0].body
    assert len(server.to(FDMA)) == 2


def test_a_run_ends_with_the_server_down_however_fast_retries_fall_due(
    world, server, deliver, clock
):
    server.stop()
    fire = world.report()
    world.db.after_commit.append(lambda: clock.advance(seconds=10))
    deliver()
    assert statuses(world, fire) == [("prefecture", "pending")]
    assert attempts(world, fire) == [["deferred"]]
    assert detail(world, fire) == "メールサーバーに接続できません。"


def test_a_desk_with_no_address_gets_what_it_missed_once_it_has_one(world, server, deliver):
    readdress(world, email=())
    fire = world.report()
    deliver()
    assert statuses(world, fire) == [("prefecture", "failed"), ("fallback", "sent")]
    assert detail(world, fire) == "岩手県のメールアドレスが名簿にありません。"
    readdress(world, email=("new@example.org",))
    deliver()
    assert server.asked_for == [FDMA, "new@example.org"]


def test_a_change_that_mends_no_address_repeats_no_refused_mail(world, server, deliver):
    server.at_rcpt[PREFECTURE] = "550 unknown"
    fire = world.report()
    deliver()
    readdress(world, phone="000-111-2222")
    world.set_policy(IWATE, hold_minutes=5)
    world.report(mode=Mode.DRILL)
    deliver()
    assert attempts(world, fire) == [["refused"]]


def test_other_mail_getting_through_revives_a_refused_one_a_few_times(world, server, deliver):
    server.at_data[PREFECTURE] = ["554 no"]
    fire = world.report()
    deliver()
    for _ in range(4):
        server.at_data[PREFECTURE] = [None, "554 no"]
        world.report()
        deliver()
    assert attempts(world, fire) == [["refused"]] * 4
    server.at_data.clear()
    world.do("sato", delivering.retry, fire, 1)
    deliver()
    assert statuses(world, fire)[0] == ("prefecture", "sent")


def test_connections_are_reused_and_one_that_went_stale_costs_no_attempt(world, server, deliver):
    fires = [world.report() for _ in range(12)]
    deliver()
    assert len(server.sessions) < len(fires)
    server.at_mail[ANYONE] = [None, "421 one mail a connection"]
    fire = world.report()
    deliver()
    assert attempts(world, fire, 2) == [["accepted"]]
