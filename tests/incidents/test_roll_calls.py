import io

import pytest
from openpyxl import load_workbook

from incidents.errors import Forbidden, InvalidInput, NotFound, Refused
from incidents.rollcall import asking
from incidents.rollcall.answering import WouldRetract
from incidents.rollcall.events import SilentChased
from incidents.rollcall.questions import Audience, custom, template
from incidents.rollcall.state import RollCall
from incidents.terms import Mode
from projections.rollcalls.files import tally_pdf, tally_xlsx
from projections.rollcalls.listing import roll_calls_for
from tests.projections.forms.sheets import page_texts
from tests.support.disasters import DESK, answer, send_roll_call, tally
from tests.support.world import KUJI_CITY, MORIOKA


def chases(world, call):
    with world.db.read() as tx:
        events = [entry.event for entry in tx.history(RollCall, call)]
    return [(e.occasion, e.orgs) for e in events if isinstance(e, SilentChased)]


def test_each_template_asks_its_own_audience_within_the_prefecture(world):
    damage, j_alert = (tally(world, send_roll_call(world, name)) for name in ("damage", "j-alert"))
    assert [line.name for line in damage.lines] == ["久慈広域連合消防本部", "盛岡市"]
    assert [(line.name, line.status) for line in j_alert.lines] == [
        ("盛岡市", "未回答"),
        ("久慈市", "未回答(利用者なし)"),
        ("野田村", "未回答(利用者なし)"),
    ]


def test_the_silent_and_the_half_answered_are_chased_before_and_at_the_deadline(world):
    call = send_roll_call(world, minutes=30)
    answer(world, "sato", call, "kuji", 1)
    assert world.wait(minutes=19) == 0
    world.wait(minutes=1)
    answer(world, "morioka", call, MORIOKA, 0, 0, 0)
    world.wait(minutes=10)
    world.wait(hours=5)
    assert chases(world, call) == [("before", ("kuji", MORIOKA)), ("deadline", ("kuji",))]
    answer(world, "sato", call, "kuji", None, 0, 0)
    assert [line.status for line in tally(world, call).lines] == ["回答済み(期限後)", "回答済み"]


def test_after_an_outage_they_are_chased_once_and_a_closed_roll_call_is_quiet(world):
    missed, closed = send_roll_call(world), send_roll_call(world)
    world.do(DESK, asking.close_roll_call, closed)
    world.wait(hours=2)
    assert [occasion for occasion, _ in chases(world, missed)] == ["deadline"]
    assert chases(world, closed) == []
    with pytest.raises(Refused, match="即報"):
        answer(world, "sato", closed, "kuji", 1)


def test_reported_damage_is_taken_back_only_on_purpose(world):
    call = send_roll_call(world)
    answer(world, "sato", call, "kuji", 1, detail="窓が破損")
    with pytest.raises(WouldRetract):
        answer(world, "suzuki", call, "kuji", 0, 0, 0)
    answer(world, "suzuki", call, "kuji", 1, 0, 0)
    assert tally(world, call).lines[0].details == "被害: 窓が破損"
    answer(world, "suzuki", call, "kuji", 0, retract=True)
    line = tally(world, call).lines[0]
    assert (line.cells, line.details) == (["報告なし"] * 3, "")


def test_only_the_desk_answers_for_another_and_only_the_prefecture_sees_the_tally(world):
    call = send_roll_call(world, "j-alert")
    answer(world, DESK, call, KUJI_CITY, 1, 0, caller="防災課")
    assert tally(world, call).lines[1].answered_by == "防災課 電話(聞き取り: iwate-desk)"
    for user, refusal in (
        ("morioka", Forbidden),
        ("iwate-auditor", Forbidden),
        ("sato", NotFound),
        ("miyagi-desk", NotFound),
        ("fdma-desk", NotFound),
    ):
        with pytest.raises(refusal):
            answer(world, user, call, KUJI_CITY, 1, 1)
    with pytest.raises(Forbidden):
        tally(world, call, "morioka")
    (listed,) = world.do("morioka", roll_calls_for)
    assert (listed.silent, listed.troubled) == ([MORIOKA], 0)
    assert world.do("sato", roll_calls_for) == world.do("fdma-desk", roll_calls_for) == []


def test_only_a_prefectures_desk_asks_and_a_draft_is_sent_once(world):
    for user in ("sato", "fdma-desk", "iwate-auditor"):
        with pytest.raises(Forbidden):
            world.do(user, asking.draft_roll_call, template("damage"), Mode.LIVE)
    with pytest.raises(Refused, match="配信済み"):
        world.do(DESK, asking.send_roll_call, send_roll_call(world))
    stale = world.do(DESK, asking.draft_roll_call, template("damage"), Mode.LIVE)
    world.wait(hours=1)
    with pytest.raises(Refused, match="もう一度"):
        world.do(DESK, asking.send_roll_call, stale.id)


@pytest.mark.parametrize(
    "lines",
    [[" "], ["問"] * 6, ["長" * 201], ["本部は [設置]"], ["本部は [a/a]"], ["本部は [a//b]"]],
)
def test_questions_that_cannot_be_asked_are_refused(lines):
    with pytest.raises(InvalidInput):
        custom("確認", lines, Audience.MUNICIPALITIES)


def test_the_files_keep_silence_apart_from_no_damage_and_text_as_text(world):
    call = send_roll_call(world, mode=Mode.DRILL)
    answer(world, "sato", call, "kuji", 0, 1, 0, detail="=HYPERLINK(1)")
    answer(world, DESK, call, MORIOKA, 0, caller="=1+1")
    counted = tally(world, call)
    assert counted.counts(1) == {"報告なし": 0, "あり": 1, "未回答": 1}
    book = load_workbook(io.BytesIO(tally_xlsx(counted, "県担当")))
    kuji, morioka = list(book["回答"].values)[-2:]
    assert kuji[3:7] == ("報告なし", "あり", "報告なし", "落下物: =HYPERLINK(1)")
    assert morioka[1:6] == (MORIOKA, "盛岡市", "報告なし", "未回答", "未回答")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row)
    assert book["回答"]["A1"].value.startswith("【訓練】")
    text = "".join("".join(page_texts(tally_pdf(counted, "県担当"))).split())
    for words in ("【訓練】", "報告なし0、あり1、未回答1", "=HYPERLINK(1)", "一部未回答"):
        assert words in text
