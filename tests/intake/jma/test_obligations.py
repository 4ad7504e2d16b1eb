"""Whom one telegram obliges, and what their drafts say."""

import json
from datetime import timedelta

import pytest

from incidents.commands.organisations import import_organisations
from incidents.commands.users import add_user
from incidents.directory.state import Organisation
from incidents.errors import InvalidInput
from incidents.facts import Fact
from incidents.terms import Form, IncidentStatus, Mode, Role
from intake.jma.status import feed_status
from intake.jma.telegram import MAX_TELEGRAM_BYTES, read_telegram
from tests.support import telegrams as t
from tests.support.telegrams import ingest, obliged, only_incident, quake
from tests.support.world import IWATE, KUJI_CITY, MORIOKA, NODA, SENDAI, START


def set_coasts(world, **coasts):
    with world.db.read() as tx:
        orgs = [
            tx.directory.org(org.removeprefix("_")).model_copy(update={"tsunami_areas": (coast,)})
            for org, coast in coasts.items()
        ]
    world.do("fdma-admin", import_organisations, orgs)


def test_lower_five_obliges_and_upper_five_is_direct(world):
    applied = ingest(world, quake({t.KUJI: "5+", t.NODA: "5-", t.MORIOKA: "4 "}))
    assert obliged(applied) == {KUJI_CITY: True, NODA: False}
    incidents = [world.incident(one.incident) for one in applied.obligations]
    assert {incident.disaster_id for incident in incidents} == {applied.disaster_id}


def test_the_draft_has_the_facts_and_a_deadline_but_is_not_filed(world):
    world.wait(minutes=3)
    incident = only_incident(world, ingest(world, quake({t.MORIOKA: "6-"})))
    assert (incident.form, incident.status) == (Form.DISASTER, IncidentStatus.DRAFT)
    assert incident.deadline == START + timedelta(minutes=33)
    assert incident.facts.time("occurred_at") == START - timedelta(minutes=4)
    assert incident.facts.text("place") == "岩手県盛岡市"
    assert incident.facts.text("summary") == (
        "3月10日 23時46分頃、岩手県沖を震源とする地震(M6.8)。震度6弱。\n"
        "被害確認中(3月10日 23時53分現在)。"
    )
    assert "dead" not in incident.facts


@pytest.mark.parametrize("step", ["?", "4?"])
def test_a_station_not_heard_from_is_a_suspected_lower_five(world, step):
    applied = ingest(world, quake({t.MORIOKA: step}))
    assert obliged(applied) == {MORIOKA: False}
    assert only_incident(world, applied).facts["intensity"] == Fact("5弱", suspected=True)


def test_a_city_takes_the_worst_of_its_wards(world):
    applied = ingest(
        world, quake({"0410100": "5-", "0410200": "6+", "0410300": "?", "0410400": "4"})
    )
    assert obliged(applied) == {SENDAI: True}
    assert only_incident(world, applied).facts["intensity"] == Fact("6強")


def test_wards_go_to_the_right_city_and_tokyos_stand_alone(world):
    names = {"140007": "神奈川県", "130001": "東京都"}
    orgs = [Organisation(id=code, kind="prefecture", name=name) for code, name in names.items()]
    for code, parent in (("141003", "140007"), ("141500", "140007"), ("131041", "130001")):
        orgs.append(Organisation(id=code, kind="municipality", name=code, parent=parent))
    world.do("fdma-admin", import_organisations, orgs)
    wards = {"1411800": "5-", "1413100": "7", "1415300": "5+", "1310400": "5-"}
    applied = ingest(world, quake(wards))
    assert obliged(applied) == {"141003": False, "141500": True, "131041": False}
    assert [gap.area for gap in applied.gaps] == ["1413100"]


def test_the_draft_goes_to_whoever_has_officers(world):
    world.do("fdma-admin", add_user, "noda", NODA, Role.OFFICER)
    applied = ingest(world, quake({t.KUJI: "5-", t.NODA: "5-"}))
    origins = [world.incident(one.incident).origin for one in applied.obligations]
    assert [(o.org, o.municipality) for o in origins] == [("kuji", KUJI_CITY), (NODA, NODA)]


def test_a_draft_that_nobody_could_file_passes_to_a_department_added_later(world):
    orgs = [
        Organisation(id="032026", kind="municipality", name="宮古市", parent=IWATE),
        Organisation(id="m", kind="fire_department", name="宮古", parent=IWATE, covers=("032026",)),
    ]
    world.do("fdma-admin", import_organisations, orgs)
    first = only_incident(world, ingest(world, quake({"0320200": "5-"})))
    world.do("fdma-admin", add_user, "miyako", "m", Role.OFFICER)
    again = only_incident(world, ingest(world, quake({"0320200": "5-"})))
    assert (first.origin.org, again.origin.org, again.id) == ("032026", "m", first.id)


@pytest.mark.parametrize(("status", "mode"), [("訓練", Mode.DRILL), ("試験", Mode.TEST)])
def test_an_exercise_telegram_never_touches_a_real_incident(world, status, mode):
    real = only_incident(world, ingest(world, quake({t.MORIOKA: "5-"})))
    exercise = only_incident(world, ingest(world, quake({t.MORIOKA: "7"}, status=status, minute=1)))
    ingest(world, quake({}, status=status, info="取消", minute=2))
    assert exercise.mode is mode
    assert world.incident(real.id).version == real.version


@pytest.mark.parametrize(
    ("coasts", "expected"),
    [
        ({"_032077": "210"}, [KUJI_CITY]),
        ({"_032077": "岩手県", "_035033": "220"}, [KUJI_CITY]),
        ({"kuji": "210"}, [KUJI_CITY, NODA]),
        ({"kuji": "210", "_035033": "210"}, [NODA]),
        ({"_030007": "210"}, [IWATE]),
    ],
)
def test_a_tsunami_obliges_those_who_name_the_coast_once_each(world, coasts, expected):
    set_coasts(world, **coasts)
    assert obliged(ingest(world, t.tsunami("62"))) == dict.fromkeys(expected, False)


@pytest.mark.parametrize("kind", ["00", "50", "60", "71", "72", "73"])
def test_a_mere_tsunami_forecast_obliges_nobody(world, kind):
    set_coasts(world, kuji="210")
    assert not ingest(world, t.tsunami(kind)).obligations


def test_an_earthquake_and_its_tsunami_are_one_incident(world):
    set_coasts(world, _032077="210")
    first = only_incident(world, ingest(world, t.tsunami("53")))
    incident = only_incident(world, ingest(world, quake({t.KUJI: "6-"}, minute=2)))
    assert incident.id == first.id
    assert incident.facts.text("disaster_type") == "earthquake"
    assert {"2-4(1)エ", "2-4(2)イ(ア)", "3-4(1)"} <= set(incident.decision.clauses(suspected=False))


@pytest.mark.parametrize(
    ("data", "clauses"),
    [
        (t.weather({"0320101": "33", "0320102": "33"}), ["2-4(1)エ"]),
        (t.weather({t.MORIOKA: "39"}, title=t.NEW_FORMAT), ["2-4(1)エ"]),
        (t.weather({t.MORIOKA: "43"}, title=t.NEW_FORMAT), []),
        (t.weather({t.MORIOKA: "33"}, state="解除"), []),
        (t.river("51", "レベル５氾濫特別警報", t.MORIOKA), ["2-4(1)エ"]),
        (t.river("51", "氾濫発生情報", t.MORIOKA), []),
        (t.river("40", "レベル４氾濫危険警報", t.MORIOKA), []),
        (t.volcano("02", t.MORIOKA), ["2-4(2)オ(ア)"]),
        (t.volcano("01", t.MORIOKA), ["2-4(1)エ", "2-4(2)オ(ア)"]),
        (t.volcano("04", t.MORIOKA), []),
    ],
    ids=range(10),
)
def test_warnings_meet_their_clauses(world, data, clauses):
    applied = ingest(world, data)
    assert [g.clause for one in applied.obligations for g in one.decision.grounds] == clauses


def test_an_unknown_area_is_kept_until_the_directory_knows_it(world):
    def unknown(user):
        with world.db.read() as tx:
            status = feed_status(tx, tx.directory.user(user).via("console"), polling=False)
        return [area.area for area in status.unknown_areas]

    data = quake({"0320200": "5+", "0220100": "5+", "0320300": "3"})
    assert [gap.area for gap in ingest(world, data).gaps] == ["0320200"]
    ingest(world, t.tsunami("51"))
    assert unknown("iwate-desk") == unknown("fdma-desk") == ["0320200", "210"]
    assert unknown("miyagi-desk") == []
    miyako = Organisation(id="032026", kind="municipality", name="宮古市", parent=IWATE)
    world.do("fdma-admin", import_organisations, [miyako])
    assert unknown("iwate-desk") == ["210"]
    assert obliged(ingest(world, data)) == {"032026": True}


def test_the_command_prints_standing_obligations_for_a_repeat(world, cli, tmp_path):
    file = tmp_path / "telegram.xml"
    file.write_bytes(quake({t.KUJI: "5+"}))
    first, again = (json.loads(cli("jma", "ingest", file, "--json").stdout) for _ in range(2))
    (obligation,) = first["obligations"]
    assert {"org": KUJI_CITY, "direct": True, "mode": "live"}.items() <= obligation.items()
    assert obligation["new"]
    assert again["obligations"] == [{**obligation, "new": False}]
    assert "久慈市 震度5強 直接即報" in cli("jma", "ingest", file).stdout
    file.write_bytes(t.telegram("噴火速報", ""))
    assert json.loads(cli("jma", "ingest", file, "--json").stdout)["obligations"] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp932", "euc_jp"])
def test_a_telegram_saved_again_reads_the_same(encoding):
    data = quake({t.KUJI: "5+"})
    saved = ("\r\n" + data.decode().replace("\n", "\r\n")).encode(encoding)
    assert read_telegram(saved) == read_telegram(data)


GOOD = quake({t.KUJI: "5+"})
BAD = {
    "途中で切れて": GOOD[:-20],
    "DTD": GOOD.replace(b"<Report", b'<!DOCTYPE r [<!ENTITY a "b">]><Report'),
    "大きすぎ": GOOD + b" " * MAX_TELEGRAM_BYTES,
    "フィード": b"<feed/>",
    "電文ではありません": b"<html/>",
    "Status": quake({}, status="演習"),
    "InfoType": quake({}, info="?"),
    "EventID": quake({}, event=""),
    "震度「8」": quake({t.KUJI: "8"}),
    "区域コード": quake({"久慈": "7"}),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_telegram_is_refused_with_its_cause(cause):
    with pytest.raises(InvalidInput, match=cause):
        read_telegram(BAD[cause])


def test_a_tsunamis_cancellation_leaves_the_earthquakes_duty(world):
    set_coasts(world, kuji="210")
    kuji, noda = ingest(world, t.tsunami("51")).obligations
    ingest(world, quake({t.KUJI: "5-"}, minute=2))
    ingest(world, t.tsunami("", info="取消", minute=5))
    assert world.incident(kuji.incident).decision.clauses(suspected=False) == ("2-4(2)ア(ア)",)
    assert world.incident(noda.incident).status is IncidentStatus.DISMISSED


def test_a_tsunami_warning_stays_on_the_form_at_its_highest(world):
    set_coasts(world, kuji="210")
    first = ingest(world, t.tsunami("51")).obligations[0]
    ingest(world, t.tsunami("62", minute=60))
    assert "その後津波注意報に切替。" in world.incident(first.incident).facts.text("summary")
    assert not ingest(world, t.tsunami("72", minute=120)).obligations
    facts = world.incident(first.incident).facts
    assert facts.text("tsunami_alert") == "warning"
    assert "その後解除。" in facts.text("summary")
