import pytest

from incidents.catalogue import CATALOGUE, FactType
from incidents.errors import Forbidden, Refused
from incidents.terms import ReportKind
from projections.drills.from_incident import REPORTER, scenario_from
from tests.support.drills import CONTROLLER, Run
from tests.support.world import HOTEL_FIRE, MORIOKA


def test_a_real_incident_becomes_a_playable_scenario_without_personal_details(world):
    texts = {
        k: "架空太郎" for k, s in CATALOGUE.items() if s.type is FactType.TEXT and k != "substance"
    }
    fire = world.report({**HOTEL_FIRE, **texts, "form": "1", "dead": 10})
    world.state(fire, dead=1)
    world.file(fire, ReportKind.CORRECTION, reason="架空太郎の誤記")
    world.wait(minutes=25)
    world.state(fire, injured=4)
    world.file(fire)

    scenario = world.do(CONTROLLER, scenario_from, fire)

    stored = scenario.name + scenario.script.model_dump_json()
    assert not [
        word for word in ("架空太郎", "sato", "久慈", "3月", "2026", fire) if word in stored
    ]
    assert [(inject.when, inject.expectation.content) for inject in scenario.script.injects] == [
        ("23:50", "第1号様式 直接即報 死者1人"),
        ("2日目 00:15", "第1号様式 続報 負傷者4人"),
    ]
    run = Run(world, again=scenario.id, mapping={REPORTER: [MORIOKA]})
    again = run.report({**HOTEL_FIRE, "dead": 1})
    world.wait(minutes=25)
    run.update(again, injured=4)
    assert run.verdicts() == ["適切", "適切"]


def test_it_takes_a_controller_and_a_reported_incident(world):
    with pytest.raises(Forbidden):
        world.do("sato", scenario_from, world.report())
    with pytest.raises(Refused):
        world.do(CONTROLLER, scenario_from, world.draft())
