import pytest

from incidents.commands import desk, relating
from incidents.errors import Forbidden, Refused
from incidents.terms import Form, IncidentStatus, Mode, ReportKind
from tests.support.world import HOTEL_FIRE, HOUSE_FIRE, IWATE, MIYAGI, SENDAI

QUAKE = {"disaster_type": "earthquake", "intensity": "5弱"}


def test_a_fire_attached_to_a_disaster_is_reported_on_its_form(world):
    quake, fire = world.report(QUAKE), world.draft()
    world.do("sato", relating.attach, fire, quake)
    world.state(fire, dead=4)
    assert not world.incident(fire).owes_first_report
    assert world.file(quake).filing.remarks == ("関連事案: 建物火災(住宅) 死者4人",)


def test_attaching_never_loses_a_direct_report(world):
    quake, fire = world.report(QUAKE), world.draft(HOTEL_FIRE)
    world.do("sato", relating.attach, fire, quake)
    world.file(quake)
    assert world.routes(quake)[-1] == (2, "fdma", "direct")


def test_withdrawing_the_disaster_gives_the_fire_its_duty_back(world):
    quake, fire = world.report(QUAKE), world.draft()
    world.do("sato", relating.attach, fire, quake)
    world.file(quake, ReportKind.WITHDRAWAL, reason="重複")
    assert world.incident(fire).owes_first_report


def test_fdma_can_ask_for_an_omitted_form(world):
    quake, fire = world.report(QUAKE), world.draft()
    world.accept_all(quake)
    world.do("sato", relating.attach, fire, quake)
    world.do("fdma-desk", desk.request_form, quake, Form.FIRE)
    assert world.incident(fire).owes_first_report


def test_a_requested_form_3_starts_from_the_fires_casualties(world):
    fire = world.report({**HOTEL_FIRE, "dead": 2})
    (companion,) = world.do("fdma-desk", desk.request_form, fire, Form.RESCUE)
    filing = world.file(companion.id).filing
    assert (filing.form, filing.facts.number("dead")) == (Form.RESCUE, 2)


def test_merging_keeps_both_histories_and_withdraws_the_duplicate(world):
    kept = world.report()
    duplicate = world.report({**HOUSE_FIRE, "dead": 4, "minor": 2}, user="suzuki")
    target = world.do("sato", relating.merge, duplicate, kept)
    assert (target.facts.number("minor"), list(target.draft.conflicts)) == (2, ["dead"])
    merged = world.incident(duplicate)
    assert merged.status is IncidentStatus.MERGED
    assert [report.filing.kind.value for report in merged.reports] == ["first", "withdrawal"]


@pytest.mark.parametrize("command", [relating.merge, relating.attach])
def test_modes_never_mix(world, command):
    with pytest.raises(Refused, match="本番・訓練"):
        world.do("sato", command, world.draft(mode=Mode.DRILL), world.report(QUAKE))


def test_after_a_hand_over_a_correction_still_reaches_the_first_prefecture(world):
    fire = world.report()
    world.do("sato", relating.hand_over, fire, SENDAI, "主たる応急措置")
    with pytest.raises(Forbidden):
        world.state(fire, dead=5)
    world.file(fire, ReportKind.CORRECTION, user="sendai", reason="誤り")
    assert {to for number, to, _ in world.routes(fire) if number == 2} == {IWATE, MIYAGI}
