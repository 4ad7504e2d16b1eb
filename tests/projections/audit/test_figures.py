import csv
import io
from datetime import timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.actors import OPERATOR, Actor
from incidents.commands import delivering, desk, opening, relating
from incidents.errors import Forbidden, InvalidInput, TooLarge
from incidents.terms import Channel, Mode, ReportKind
from projections.audit.exports import export_csv, export_xlsx
from projections.audit.figures import audit
from projections.audit.measures import Exemption, Timeliness
from projections.audit.scope import Scope
from projections.audit.spread import FIRST_REPORT_BANDS, Spread, interval
from projections.catching_up import rebuild
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, MIYAGI, MORIOKA, NODA, START

AROUND = Scope(START - timedelta(days=1), START + timedelta(days=3))
SMALL_FIRE = {"fire_type": "building", "building_use": "dwelling"}
QUAKE = {"disaster_type": "earthquake", "intensity": "6弱"}


def audited(world, user="iwate-auditor", scope=AROUND):
    actor = world.actor(user) if user else OPERATOR
    with world.db.read() as tx:
        return audit(tx, actor, scope)


def ids(incidents):
    return [one.id for one in incidents]


def aware(**ago):
    return {**HOUSE_FIRE, "aware_at": START - timedelta(**ago)}


def test_thirty_minutes_is_in_time_and_a_second_more_is_late(world):
    world.report(aware(minutes=4))
    world.report(aware(minutes=30))
    late = world.report(aware(minutes=30, seconds=1), user="morioka")
    found = audited(world)
    total = found.total
    assert (ids(total.late), total.percent_in_time, total.first_report.median) == (
        [late],
        66.6,
        1800,
    )
    bands = {b.label: b.count for b in total.first_report.bands(FIRST_REPORT_BANDS) if b.count}
    assert bands == {"5分以内": 1, "25〜30分": 1, "30〜45分": 1}
    assert [(d.id, d.figures.due) for d in found.departments] == [(MORIOKA, 1), ("kuji", 2)]
    assert interval(total.first_report.longest) == "30分1秒"


def test_no_drill_or_test_enters_a_figure(world):
    for mode in (Mode.DRILL, Mode.TEST):
        world.report({**aware(hours=2), **HOTEL_FIRE}, mode=mode)
        world.draft(aware(hours=2), mode=mode)
    for user in ("iwate-auditor", "fdma-desk", None):
        assert audited(world, user).total.incidents == []


def test_an_incident_that_met_the_criteria_later_has_both_intervals(world, clock):
    incident = world.draft(SMALL_FIRE)
    clock.advance(minutes=50)
    world.state(incident, dead=3)
    clock.advance(minutes=4)
    world.file(incident)
    total = audited(world).total
    (one,) = total.late
    assert (one.seconds_from_aware, one.seconds_from_reportable) == (54 * 60, 4 * 60)
    assert (one.aware_assumed, total.late_but_prompt, total.aware_assumed) == (True, 1, 1)


def test_only_a_filed_change_of_awareness_counts_and_it_is_pointed_out(world):
    incident = world.report(aware(hours=1))
    world.state(incident, aware_at=START)
    assert ids(audited(world).total.late) == [incident]
    world.file(incident, ReportKind.CORRECTION, reason="覚知の誤り")
    (one,) = audited(world).total.in_time
    assert (one.aware_first_reported, one.aware_assumed) == (START - timedelta(hours=1), False)


def test_the_never_filed_are_those_owed_and_overdue_or_dismissed(world, clock):
    overdue, dismissed, waiting = world.draft(aware(minutes=31)), world.draft(), world.draft()
    world.do("sato", opening.dismiss, dismissed, "電話で報告済み")
    quake, attached, twin = (
        world.report({**QUAKE, "compiled": True}),
        world.draft(aware(hours=1)),
        world.draft(aware(hours=1)),
    )
    world.do("sato", relating.attach, attached, quake)
    world.do("sato", relating.merge, twin, overdue)
    world.do("sato", opening.dismiss, world.draft(SMALL_FIRE))
    world.report({**SMALL_FIRE, "aware_at": START - timedelta(hours=2)})
    world.report({**QUAKE, "compiled": True}, user="iwate-desk")
    cancelled, jma = world.draft(QUAKE), Actor("", "気象庁電文", "", None, Channel.JMA)
    with world.db.write() as tx:
        opening.dismiss(tx, jma, cancelled, "電文の取消")
    total = audited(world).total
    assert {one.id: one.dismissal for one in total.never_filed} == {
        overdue: None,
        dismissed: "電話で報告済み",
    }
    assert ids(total.by_timeliness[Timeliness.NOT_YET_DUE]) == [waiting]
    assert (total.exempt, total.due, total.late) == (dict.fromkeys(Exemption, 1), 3, [])
    world.do("sato", opening.reopen, dismissed)
    assert ids(audited(world).total.never_filed) == [overdue]


def test_awareness_after_the_report_is_set_apart_rather_than_counted_as_prompt(world):
    incident = world.report(aware(hours=-9))
    total = audited(world).total
    assert (ids(total.by_timeliness[Timeliness.INCONSISTENT]), total.due) == ([incident], 0)


def test_forwarding_and_acknowledging_are_timed_from_arrival(world, clock):
    world.set_policy(IWATE, hold_minutes=30)
    incident = world.report()
    clock.advance(minutes=1)
    world.accept_all(incident)
    clock.advance(minutes=2)
    world.state(incident, dead=4)
    world.file(incident)
    world.accept_all(incident)
    assert audited(world).total.forwarding.held == 2
    clock.advance(minutes=3)
    world.do("iwate-desk", delivering.acknowledge, incident)
    clock.advance(minutes=4)
    world.do("iwate-desk", desk.forward, incident, report=1)
    world.accept_all(incident)
    total = audited(world).total
    forwarding, at_prefecture = total.forwarding, total.at_prefecture
    assert (forwarding.spread.longest, forwarding.by_person, forwarding.held) == (540, 1, 1)
    assert (at_prefecture.spread.longest, at_prefecture.spread.median) == (300, 240)
    assert (at_prefecture.unacknowledged, total.at_fdma.unacknowledged) == (0, 1)


def test_a_telephone_call_in_place_of_the_mail_is_timed_from_the_filing(world, clock):
    incident = world.report()
    clock.advance(seconds=90)
    world.do("sato", delivering.record_call, incident, 1, "見本")
    total = audited(world).total
    assert (total.at_prefecture.spread.longest, total.forwarding.spread.count) == (90, 1)


def test_each_viewer_audits_only_its_own_area(world):
    world.set_policy(IWATE, hold_minutes=30)
    direct = world.report({**HOTEL_FIRE, "place": "送付済み"}, municipality=NODA)
    world.state(direct, place="保留中", injured=1)
    world.file(direct)
    held, miyagi = world.report(user="morioka"), world.report(user="sendai")
    assert set(ids(audited(world).total.incidents)) == {direct, held}
    assert ids(audited(world, "miyagi-desk").total.incidents) == [miyagi]
    (routed,) = audited(world, "fdma-desk").total.incidents
    assert (routed.reports, "保留中" in routed.to_json()) == (1, False)
    in_noda = Scope(AROUND.since, AROUND.until, NODA)
    assert ids(audited(world, scope=in_noda).total.incidents) == [direct]
    assert audited(world, scope=Scope(AROUND.since, START)).total.incidents == []
    with pytest.raises(Forbidden):
        audited(world, scope=Scope(AROUND.since, AROUND.until, MIYAGI))
    with pytest.raises(Forbidden):
        audited(world, "sato")


def test_a_hand_over_moves_neither_a_late_report_nor_a_correction(world):
    incident = world.report(aware(hours=1))
    world.file(incident, ReportKind.CORRECTION, reason="誤記")
    world.do("sato", relating.hand_over, incident, MORIOKA, "主たる対応")
    world.file(incident, ReportKind.WITHDRAWAL, user="morioka", reason="誤報")
    before = audited(world)
    shares = {
        d.id: (len(d.figures.late), d.figures.corrections, d.figures.withdrawals)
        for d in before.departments
    }
    assert shares == {"kuji": (1, 1, 0), MORIOKA: (0, 0, 1)}
    rebuild(world.db)
    assert audited(world).total.incidents == before.total.incidents


def test_formulas_stay_text_in_both_exports(world, monkeypatch):
    formula, actor = '=HYPERLINK("http://example.org","x")', world.actor("iwate-auditor")
    incident = world.report(aware(minutes=45))
    world.file(incident, ReportKind.CORRECTION, reason=formula)
    book = openpyxl.load_workbook(io.BytesIO(export_xlsx(world.db, actor, AROUND).data))
    reason = book["訂正・取消"]["G5"]
    assert (reason.value, reason.data_type, book["30分超過"]["L5"].value) == (formula, "s", 45)
    data = export_csv(world.db, actor, AROUND, "amendments").data
    assert data.startswith(b"\xef\xbb\xbf")
    assert next(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))["理由"] == f"'{formula}"
    assert "監査 Excel" in export_csv(world.db, actor, AROUND, "accesses").data.decode()
    with pytest.raises(InvalidInput, match="departments"):
        export_csv(world.db, actor, AROUND, "nothing")
    monkeypatch.setattr("projections.audit.figures.MAX_INCIDENTS", 0)
    with pytest.raises(TooLarge):
        export_xlsx(world.db, actor, AROUND)


@given(st.lists(st.integers(0, 10_000), min_size=1))
def test_every_interval_is_in_exactly_one_band(seconds):
    spread = Spread(seconds)
    bands = spread.bands(FIRST_REPORT_BANDS)
    assert sum(band.count for band in bands) == len(seconds)
    assert sum(band.count for band in bands if band.above >= 30) == sum(s > 1800 for s in seconds)
    assert sum(s <= spread.p90 for s in seconds) * 10 >= len(seconds) * 9
