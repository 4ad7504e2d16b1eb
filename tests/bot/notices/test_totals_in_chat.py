import pytest

from incidents.terms import Mode
from tests.bot.conversation.terminal_driver import TerminalDriver
from tests.support.disasters import DESK, Storm


@pytest.fixture
def chat(world):
    return TerminalDriver(world, mail_configured=True)


def test_reports_typed_in_chat_add_up_and_the_desk_files_the_figures_it_saw(chat, world):
    chat.say("morioka", "台風10号 盛岡市で土砂崩れ 死者1名", "送信")
    chat.say("sato", "台風第10号 久慈市で河川氾濫 死者2名 床上浸水30棟", "送信")
    seen = chat.say(DESK, "集計")
    for words in ("台風10号", "死者 3人", "盛岡市が未確認: 床上浸水", "未確認): 野田村"):
        assert words in seen
    chat.say("sato", "死者3名", "送信")
    fresh = chat.press(DESK, seen["その1で報告"])
    assert "報告していません" in fresh
    assert "死者 4人" in fresh
    assert "第1報として受け付けました" in chat.press(DESK, fresh["その2で報告"])
    assert "変更はありません" in chat.press(DESK, fresh["その2で報告"])
    assert "都道府県の担当者だけ" in chat.say("sato", "集計")
    assert "訓練専用" in TerminalDriver(world, mode=Mode.DRILL).press(DESK, fresh["死者を調整"])


def test_the_desk_reconciles_and_is_warned_when_the_reports_move(chat, world):
    storm = Storm(world)
    city = storm.report("city", dead=2)
    assert "都道府県が調整した数" in chat.say(DESK, "集計", "死者を調整", "１人　県警と照合")
    storm.update("city", city, injured=1)
    assert "調整を見直して" not in chat.notices(DESK)
    storm.update("city", city, dead=3)
    assert "調整を見直して" in chat.notices(DESK)
    assert "久慈市 2人→3人" in chat.say(DESK, "集計を見る")


def test_the_desk_is_asked_where_a_doubtful_report_belongs(chat, world):
    storm = Storm(world)
    storm.report("city", dead=2, disaster_name="台風10号")
    stray = storm.report("noda", dead=1, disaster_name="秋雨前線")
    assert "死者 3人" in chat.press(DESK, chat.notices(DESK)["1 台風10号"])
    assert "死者 2人" in chat.say(DESK, "報告の扱いを変更", stray[-5:], "集計から除外")
    assert "秋の大雨 岩手県の集計" in chat.say(DESK, "災害名を変更", "秋の大雨")
