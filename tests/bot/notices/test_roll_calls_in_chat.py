import pytest

from bot.messages import MAX_LABEL_LENGTH
from incidents.terms import Mode
from projections.drills import control
from tests.bot.conversation.terminal_driver import TerminalDriver
from tests.support.disasters import DESK, only_roll_call, send_roll_call, tally
from tests.support.drills import Run


@pytest.fixture
def chat(world):
    return TerminalDriver(world, mail_configured=True)


def test_the_desk_checks_and_sends_and_one_tap_answers(chat, world):
    draft = chat.say(DESK, "一斉照会", "被害・落下物の確認", "期限を15分に")
    assert "【本番】" in draft
    assert chat.notices("sato").texts == []
    assert "未回答2" in chat.press(DESK, draft["配信する"])
    assert "配信済み" in chat.press(DESK, draft["配信する"])
    asked = chat.notices("sato")
    assert "3月11日 0時05分までに" in asked
    chat.press("sato", asked["すべて報告なし"])
    chat.say("morioka", "すべて報告なし")
    assert only_roll_call(world).counts(0) == {"報告なし": 2, "あり": 0, "未回答": 0}
    assert "全団体の回答がそろいました" in chat.notices(DESK)


@pytest.mark.parametrize("mode", [Mode.LIVE, Mode.DRILL])
def test_damage_reaches_the_desk_at_once_and_starts_a_report_in_the_same_mode(chat, world, mode):
    call = send_roll_call(world, mode=mode)
    chat.notices(DESK)
    heard = [chat.notices("sato"), chat.say("sato", "被害あり"), chat.notices(DESK)]
    assert "被害あり: 詳細は確認中" in heard[-1]
    heard += [chat.say("sato", "久慈市で住宅火災 負傷者1名"), chat.notices(DESK)]
    assert "住宅火災" in heard[-1]
    done = chat.say("sato", "残りは報告なし")
    texts = [text for one in (*heard, done) for text in one.texts]
    assert {text.startswith("【訓練】") for text in texts} == {mode is Mode.DRILL}
    chat.press("sato", done["即報を作成"])
    started = tally(world, call).lines[0].incident_id
    incident = world.incident(started)
    assert (incident.mode, incident.facts.number("injured")) == (mode, 1)
    chat.press("suzuki", done["即報を作成"])
    assert tally(world, call).lines[0].incident_id == started


def test_details_that_read_like_a_report_are_asked_about_and_not_lost(chat, world):
    call = send_roll_call(world)
    doubt = chat.say("sato", "被害あり", "ホテルで火災 死者3名")
    chat.press("sato", next(b for b in doubt.buttons if b.payload.startswith("held_answer")))
    assert tally(world, call).lines[0].details == "被害: ホテルで火災 死者3名"


def test_a_colleagues_stale_tap_does_not_erase_damage_but_a_change_does(chat, world):
    call = send_roll_call(world)
    stale = chat.notices("suzuki")["すべて報告なし"]
    chat.say("sato", "落下物あり", "金属片", "残りは報告なし")
    assert "変更していません" in chat.press("suzuki", stale)
    assert tally(world, call).lines[0].troubled
    chat.say("suzuki", "回答を変更", "落下物なし")
    assert not tally(world, call).lines[0].troubled
    assert "落下物を「報告なし」に変更" in chat.notices(DESK)


def test_the_desk_hears_who_is_silent_and_records_a_telephone_answer(chat, world):
    call = send_roll_call(world, "j-alert")
    chat.notices("morioka")
    world.wait(minutes=30)
    assert "至急回答してください" in chat.notices("morioka")
    told = chat.notices(DESK)
    assert "未回答: 盛岡市" in told
    assert "利用者がいないため電話で確認: 久慈市、野田村" in told
    answered = chat.say(DESK, "電話回答 野田", "伝達されず", "屋外スピーカーが故障", "残りは正常")
    assert "即報を作成" not in answered.labels
    line = tally(world, call).lines[2]
    assert (line.cells, line.last.by_telephone) == (["伝達されず", "受信した"], True)


def test_the_desks_own_questions_are_put_one_at_a_time(chat, world):
    typed = "一斉照会 訓練 １０分 本部は設置しましたか［設置済み／未設置］\n孤立集落はありますか"
    chat.say(DESK, typed, "配信する")
    asked = chat.notices("morioka")
    assert all(len(label) <= MAX_LABEL_LENGTH for label in asked.labels)
    chat.say("morioka", "問1 未設置", "残りは報告なし")
    counted = only_roll_call(world)
    assert (counted.call.mode, counted.call.minutes) == (Mode.DRILL, 10)
    assert counted.lines[1].cells == ["未設置", "報告なし"]


def test_wrong_buttons_and_wrong_chats_change_nothing(chat, world):
    call = send_roll_call(world)
    own = chat.notices("sato")["すべて報告なし"]
    assert "権限" in chat.press("morioka", own)
    assert "見つかりません" in chat.press("sendai", own)
    assert "訓練専用" in TerminalDriver(world, mode=Mode.DRILL).press("sato", own)
    for payload in (f"rc.pick|{call}|0|9|0", f"rc.calm|{call}|x|all", f"rc.close|{call}|sure"):
        chat.forge("sato", payload)
    chat.say("sato", "すべて報告なし ただし確認中の通報が1件")
    counted = tally(world, call)
    assert (counted.call.answers, counted.call.closed) == ({}, None)


def test_in_a_drill_it_runs_on_the_drills_clock_and_ends_with_it(chat, world):
    drill = Run(world, "09:00,岩手県,地震発生,,,,,,", "09:01,盛岡市,地震発生,,,,,,", speed=10)
    chat.say(DESK, "一斉照会 被害", "配信する")
    assert only_roll_call(world).call.drill_id == drill.id
    world.wait(minutes=3, seconds=10)
    assert chat.notices("morioka").texts[-1].startswith("【訓練】岩手県の一斉照会")
    assert "deadline" in only_roll_call(world).call.chased
    drill.control(control.end)
    assert only_roll_call(world).call.closed
