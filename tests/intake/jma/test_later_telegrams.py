"""Repeats, upgrades, corrections and cancellations update a draft and never duplicate it."""

from itertools import permutations

import pytest
import sqlalchemy as sa

from incidents.commands import opening, relating
from incidents.facts import Fact
from incidents.incident import deadlines
from incidents.terms import IncidentStatus, Mode, ReportKind
from projections.models.incidents import incident_list
from tests.support import telegrams as t
from tests.support.telegrams import ingest, obliged, only_incident, quake
from tests.support.world import KUJI_CITY, MORIOKA, NODA

CANCEL = quake({}, info="取消", minute=9)
DAY = 24 * 60


def active(world):
    with world.db.read() as tx:
        ids = tx.execute(sa.select(incident_list.c.id).where(incident_list.c.active)).scalars()
        return [world.incident(one) for one in ids.all()]


def test_a_repeat_records_nothing(world):
    first = only_incident(world, ingest(world, quake({t.KUJI: "5-"})))
    again = ingest(world, quake({t.KUJI: "5-"}))
    assert again.repeated
    assert not again.changed
    assert only_incident(world, again).version == first.version


def test_an_upgrade_makes_it_direct_and_keeps_the_clock(world):
    first = only_incident(world, ingest(world, quake({t.KUJI: "?"})))
    world.wait(minutes=5)
    later = only_incident(world, ingest(world, quake({t.KUJI: "6-"}, minute=5)))
    assert (later.id, later.deadline, later.direct) == (first.id, first.deadline, True)
    assert "未入電" not in later.facts.text("summary")


STORY = [
    quake({t.KUJI: "?", t.NODA: "?", t.MORIOKA: "5-"}),
    quake({t.KUJI: "6-", t.NODA: "4", t.MORIOKA: "5-"}, minute=3),
    quake({t.KUJI: "5+", t.NODA: "4", t.MORIOKA: "3"}, minute=6, info="訂正"),
]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_order_of_arrival_makes_no_difference(world, order):
    for index in order:
        ingest(world, STORY[index])
    left = [(one.origin.municipality, one.facts["intensity"]) for one in active(world)]
    assert left == [(KUJI_CITY, Fact("5強"))]


def test_a_station_that_turns_out_calm_ends_the_suspected_draft(world):
    incident = only_incident(world, ingest(world, quake({t.NODA: "?"})))
    ingest(world, quake({t.NODA: "4"}, minute=3))
    assert world.incident(incident.id).status is IncidentStatus.DISMISSED


@pytest.mark.parametrize("cancel_first", [False, True])
def test_a_cancelled_earthquake_leaves_no_draft_even_when_seen_again(world, cancel_first):
    original = quake({t.KUJI: "6+"})
    for data in (CANCEL, original) if cancel_first else (original, CANCEL):
        ingest(world, data)
    assert not ingest(world, original).obligations
    assert not active(world)
    assert obliged(ingest(world, quake({t.KUJI: "5-"}, minute=12))) == {KUJI_CITY: False}
    assert len(active(world)) == 1


def test_a_cancellation_leaves_what_people_have_done(world):
    filed, worked_on = ingest(world, quake({t.KUJI: "6+", t.NODA: "5-"})).obligations
    world.file(filed.incident)
    world.state(worked_on.incident, injured=2)
    ingest(world, CANCEL)
    filed, worked_on = world.incident(filed.incident), world.incident(worked_on.incident)
    assert [report.filing.kind for report in filed.reports] == [ReportKind.FIRST]
    assert (filed.status, worked_on.status) == (IncidentStatus.OPEN, IncidentStatus.DRAFT)
    assert worked_on.facts.number("injured") == 2
    assert "intensity" not in worked_on.facts


@pytest.mark.parametrize("lifted_first", [False, True])
def test_lifting_a_warning_does_not_lift_the_duty(world, lifted_first):
    story = [t.weather({t.MORIOKA: "33"}), t.weather({t.MORIOKA: "03"}, minute=20)]
    for data in reversed(story) if lifted_first else story:
        ingest(world, data)
    (incident,) = active(world)
    assert incident.owes_first_report
    assert "大雨特別警報(3月10日 23時50分の気象庁発表)。その後解除。" in incident.facts.text(
        "summary"
    )


def test_one_storm_in_every_format_is_one_incident(world):
    first = only_incident(world, ingest(world, t.weather({t.MORIOKA: "33"})))
    twice = ingest(world, t.weather({t.MORIOKA: "33"}, title=t.NEW_FORMAT))
    assert not twice.changed
    assert only_incident(world, twice).version == first.version
    ingest(world, t.river("51", "レベル５氾濫特別警報", t.MORIOKA, minute=30))
    ingest(world, t.weather({t.MORIOKA: "33", t.KUJI: "33"}, minute=DAY))
    assert [incident.disaster_id for incident in active(world)] == [first.disaster_id] * 2


def test_next_months_storm_is_another_disaster(world):
    first = ingest(world, t.weather({t.MORIOKA: "33"}))
    second = ingest(world, t.weather({t.MORIOKA: "33"}, minute=30 * DAY))
    assert first.disaster_id != second.disaster_id
    assert len(active(world)) == 2


def test_cancelling_a_volcanos_upgrade_leaves_the_earlier_warning(world):
    ingest(world, t.volcano("02", t.MORIOKA))
    ingest(world, t.volcano("01", t.MORIOKA, minute=60))
    assert active(world)[0].facts.text("volcanic_alert") == "residential"
    ingest(world, t.volcano("", "", minute=65, info="取消"))
    assert active(world)[0].facts.text("volcanic_alert") == "crater"


def test_an_aftershock_joins_the_open_disaster(world):
    first = only_incident(world, ingest(world, quake({t.KUJI: "5-"})))
    world.file(first.id)
    after = ingest(world, quake({t.KUJI: "6-", t.NODA: "5-"}, event="2", minute=60, origin=57))
    assert (after.disaster_id, after.obligations[0].incident) == (first.disaster_id, first.id)
    facts = world.incident(first.id).facts
    assert (facts["intensity"], facts["occurred_at"]) == (Fact("6弱"), first.facts["occurred_at"])
    ingest(world, quake({}, event="2", minute=65, info="取消"))
    assert [incident.facts["intensity"] for incident in active(world)] == [Fact("5弱")]


@pytest.mark.parametrize(
    "other",
    [
        quake({t.KUJI: "5-"}, event="2", minute=4 * DAY),
        quake({"0410100": "5-"}, event="2", minute=30, epicentre="宮城県中部"),
    ],
    ids=["later", "elsewhere"],
)
def test_another_earthquake_is_another_disaster(world, other):
    assert ingest(world, quake({t.KUJI: "5-"})).disaster_id != ingest(world, other).disaster_id
    assert len(active(world)) == 2


def test_a_revised_magnitude_asks_for_no_further_report(world):
    incident = only_incident(world, ingest(world, quake({t.KUJI: "5-"})))
    world.file(incident.id)
    ingest(world, quake({t.KUJI: "5-"}, magnitude="7.0", minute=5))
    assert not world.incident(incident.id).has_news


def test_an_officers_dismissal_stands_until_it_gets_worse(world):
    incident = only_incident(world, ingest(world, quake({t.KUJI: "5-"})))
    world.do("sato", opening.dismiss, incident.id, "FAXで報告済み")
    ingest(world, quake({t.KUJI: "5-"}, magnitude="7.0", minute=5))
    assert not active(world)
    ingest(world, quake({t.KUJI: "6-"}, minute=8))
    assert [one.direct for one in active(world)] == [True]


def test_an_incident_opened_by_chat_is_joined_and_its_figure_kept(world):
    own = world.draft({"intensity": "5弱", "injured": 1, "summary": "庁舎で揺れ"}, user="morioka")
    incident = only_incident(world, ingest(world, quake({t.MORIOKA: "5+"})))
    assert (incident.id, incident.facts["intensity"]) == (own, Fact("5弱"))
    assert incident.draft.conflicts["intensity"].proposed == Fact("5強")
    assert incident.disaster_id
    assert incident.facts.text("summary").startswith("庁舎で揺れ\n3月10日")


def test_a_report_filed_before_the_telegram_is_joined_with_its_disaster(world):
    own = world.report({"intensity": "5強"}, user="morioka")
    applied = ingest(world, quake({t.MORIOKA: "5+", t.KUJI: "5-"}))
    assert {one.org: one.incident for one in applied.obligations}[MORIOKA] == own
    assert [incident.disaster_id for incident in active(world)] == [applied.disaster_id] * 2


def test_reports_that_came_first_end_up_in_one_disaster(world):
    below = world.report({"intensity": "4", "injured": 1}, user="morioka")
    assert ingest(world, quake({t.KUJI: "5-"})).disaster_id == world.incident(below).disaster_id
    world.report({"intensity": "5強"}, user="sendai")
    ingest(world, quake({t.KUJI: "5-", "0410100": "5+"}, minute=4))
    assert [one.disaster_id for one in active(world)] == [world.incident(below).disaster_id] * 3


def test_a_departments_incident_is_joined_where_its_place_says(world):
    own = world.draft({"disaster_type": "earthquake", "place": "野田村役場"})
    applied = ingest(world, quake({t.KUJI: "5-", t.NODA: "5-"}))
    assert {one.org: one.incident for one in applied.obligations}[NODA] == own
    assert len(active(world)) == 2


@pytest.mark.parametrize(
    ("facts", "mode"),
    [
        ({"disaster_type": "storm", "flood": True}, Mode.LIVE),
        ({"fire_type": "building"}, Mode.LIVE),
        ({"intensity": "5弱", "occurred_at": t.at(-DAY)}, Mode.LIVE),
        ({"intensity": "5弱"}, Mode.DRILL),
    ],
)
def test_an_unrelated_incident_is_left_alone(world, facts, mode):
    other = world.draft(facts, user="morioka", mode=mode)
    assert only_incident(world, ingest(world, quake({t.MORIOKA: "5-"}))).id != other


def test_a_merged_draft_is_followed_to_the_incident_that_stays(world):
    draft = only_incident(world, ingest(world, quake({t.MORIOKA: "5-"})))
    own = world.draft({"disaster_type": "earthquake", "dead": 1}, user="morioka")
    world.do("morioka", relating.merge, draft.id, own)
    assert only_incident(world, ingest(world, quake({t.MORIOKA: "6-"}, minute=5))).id == own


def test_an_old_telegram_leaves_a_draft_with_no_reminders(world):
    incident = only_incident(world, ingest(world, quake({t.KUJI: "7"}), quiet=True))
    assert incident.owes_first_report
    assert deadlines.timers(incident) == []


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_cancelled_weather_warning_leaves_no_draft(world, order):
    story = [t.weather({t.MORIOKA: "33"}), t.weather({}, minute=5, info="取消")]
    for index in order:
        ingest(world, story[index])
    assert not active(world)


def test_a_weather_cancellation_takes_back_only_the_last_telegram(world):
    ingest(world, t.weather({t.MORIOKA: "33"}))
    ingest(world, t.weather({t.MORIOKA: "33", t.KUJI: "33"}, minute=10))
    ingest(world, t.weather({}, minute=15, info="取消"))
    assert [incident.origin.municipality for incident in active(world)] == [MORIOKA]


def test_cancelling_a_later_advisory_leaves_the_special_warnings_duty(world):
    ingest(world, t.weather({t.MORIOKA: "33"}))
    ingest(world, t.weather({t.MORIOKA: "10"}, minute=10))
    ingest(world, t.weather({t.MORIOKA: "14"}, minute=20))
    ingest(world, t.weather({}, minute=25, info="取消"))
    (incident,) = active(world)
    assert "その後解除" in incident.facts.text("summary")


def test_a_warning_for_the_sea_around_a_volcano_is_suspected_until_it_is_raised(world):
    first = only_incident(world, ingest(world, t.volcano("03", t.KUJI)))
    assert first.facts["volcanic_alert"] == Fact("crater", suspected=True)
    assert (first.owes_first_report, first.direct) == (True, False)
    later = only_incident(world, ingest(world, t.volcano("02", t.KUJI, minute=30)))
    assert (later.id, later.facts["volcanic_alert"]) == (first.id, Fact("crater"))
