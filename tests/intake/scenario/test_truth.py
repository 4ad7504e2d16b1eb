import pytest

from incidents.actors import OPERATOR
from incidents.errors import InvalidInput
from intake.scenario.files import as_workbook, import_sample, import_scenario
from intake.scenario.truth import read_truth
from projections.drills.control import scenarios_for
from tests.support.drills import table

AS_IN_THE_MANUAL = """人的被害推計,,,,,
#,市町村,死傷者,覚知の推移,,
,,,9:00,9:10,9:20
,,,0:00,0:10,0:20
1,甲市,合計：,3,"1,205",1207
,,死者：,,1,3
,,重症者：,1,4,
,,軽症者：,2,"1,200",
2,乙町,合計：,0,2,2
,,負傷者：,-,２人,2
,合計,合計：,3,1207,1209
"""


def tolls(text, start=None):
    return [(t.place, t.minute, t.dead, t.total) for t in read_truth(text.encode("cp932"), start)]


def test_the_manuals_layout_gives_each_place_over_time():
    assert tolls(AS_IN_THE_MANUAL) == [
        ("甲市", 540, 0, 3),
        ("甲市", 550, 1, 1205),
        ("甲市", 560, 3, 1207),
        ("乙町", 540, None, 0),
        ("乙町", 550, None, 2),
        ("乙町", 560, None, 2),
    ]


def test_the_labels_may_stand_after_the_times():
    assert tolls("9:00,9:10,死傷者,市町村\n1,2,死者,甲市") == [
        ("甲市", 540, 1, 1),
        ("甲市", 550, 2, 2),
    ]


def test_times_past_midnight_follow_the_drills_start():
    assert tolls("市町村,区分,0:10\n全体,死者,2", start=23 * 60) == [("", 24 * 60 + 10, 2, 2)]


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        (",1,4,", ",1,四,", "7行目: 09:10の人数「四」"),
        (",1,4,", ",1,5,", "5行目: 09:10の合計1205が、内訳の和1206と"),
        ("重症者", "避難者", "7行目: 区分「避難者」"),
        ("重症者：", "", "7行目: 死傷者の区分がありません"),
        ("9:20", "9:99", "3行目: 時刻「9:99」"),
        ("市町村", "場所", "人的被害推計の表がありません"),
    ],
)
def test_a_fault_is_named(right, wrong, cause):
    with pytest.raises(InvalidInput, match=cause):
        tolls(AS_IN_THE_MANUAL.replace(right, wrong))


def test_a_bad_estimate_keeps_the_injects_out_too(sokuho):
    with pytest.raises(InvalidInput):
        import_scenario(sokuho.db, OPERATOR, "x", table("9:00,,a"), b"nothing")
    with sokuho.db.read() as tx:
        assert not scenarios_for(tx, OPERATOR)


def test_an_exported_workbook_imports_as_the_same_script(sokuho):
    script = import_sample(sokuho.db, OPERATOR).scenario.script
    again = import_scenario(sokuho.db, OPERATOR, "写し", as_workbook(script))
    assert script.truth and (again.scenario.script, again.warnings) == (script, [])
