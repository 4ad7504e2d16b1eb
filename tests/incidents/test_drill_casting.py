import pytest

from incidents.actors import OPERATOR
from incidents.drills.names import Names
from incidents.drills.scenario import scenario_for
from incidents.errors import InvalidInput, NotFound, Refused
from intake.scenario.files import import_scenario
from projections.drills import control
from tests.support.drills import Run, heard, table
from tests.support.world import IWATE, KUJI_CITY, MORIOKA, NODA, ORGANISATIONS, SENDAI


@pytest.mark.parametrize(
    ("name", "orgs"),
    [
        ("岩手県庁 災害対策本部", (IWATE,)),
        ("久慈広域連合消防本部(通信指令課)", ("kuji",)),
        ("岩手県盛岡市役所", (MORIOKA,)),
        ("32018", (MORIOKA,)),
        ("久慈市・野田村", (KUJI_CITY, NODA)),
        ("岩手県警本部", ()),
        ("岩手県警察本部 警備課", ()),
        ("久慈市消防本部", ()),
        ("久慈", ()),
        ("久慈市・A市", ()),
        ("都道府県庁災害対策本部", ()),
    ],
)
def test_a_name_is_matched_only_when_it_is_certain(name, orgs):
    assert Names(ORGANISATIONS).match(name) == orgs


def test_two_places_of_one_name_need_their_prefecture():
    twin = ORGANISATIONS[-2].model_copy(update={"name": "盛岡市"})
    names = Names([*ORGANISATIONS[:-2], twin])
    assert (names.match("盛岡市"), names.match("宮城県盛岡市")) == ((), (SENDAI,))


def test_every_name_in_doubt_is_named_and_nothing_starts(world):
    with pytest.raises(InvalidInput, match="「A市」「消防本部」がどの組織か"):
        Run(world, "9:00,A市,a", "9:00,消防本部、都道府県庁,b")
    assert not world.do("iwate-controller", control.drills_for)


def test_names_are_mapped_at_the_start(world):
    mapping = {"Ａ市": [MORIOKA], "県警": []}
    run = Run(
        world,
        "9:00,A市,甲",
        "9:00,県警,乙",
        "9:00,久慈市,丙",
        mapping=mapping,
        only=["morioka", "sato"],
    )
    assert run.drill.players == {"morioka": MORIOKA, "sato": "kuji"}
    assert "A市(盛岡市)\n甲" in heard(world, "morioka")
    assert "丙" in heard(world, "sato")
    assert "乙" not in heard(world, "morioka") + heard(world, "sato")
    assert not heard(world, "suzuki")


def test_a_controller_cannot_draw_in_another_area(world):
    with pytest.raises(InvalidInput, match="仙台市は統制できる区域の外"):
        Run(world, "9:00,A市,a", mapping={"A市": [SENDAI]})


def test_a_script_that_names_nobody_needs_its_organisations(world):
    with pytest.raises(InvalidInput, match="参加する組織を指定"):
        Run(world, "9:00,,a")
    assert Run(world, "9:00,,a", also=[IWATE]).drill.playing == ["iwate-desk", "iwate-chief"]


def test_nobody_plays_in_two_drills_at_once(world):
    run = Run(world, "9:00,盛岡市,a")
    with pytest.raises(Refused, match="moriokaは別の訓練に参加中"):
        Run(world, again=run.scenario_id)
    run.control(control.end)
    assert Run(world, again=run.scenario_id).drill.playing == ["morioka"]


def test_the_operators_scenario_belongs_to_the_area_that_first_runs_it(world):
    scenario_id = import_scenario(world.db, OPERATOR, "x", table("9:00,仙台市,a")).scenario.id
    assert world.do("iwate-controller", scenario_for, scenario_id)
    with world.db.write() as tx:
        control.start(tx, OPERATOR, scenario_id)
    with pytest.raises(NotFound):
        world.do("iwate-controller", scenario_for, scenario_id)
