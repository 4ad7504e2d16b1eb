"""A drill is never mailed as real, and nothing real is taken for a drill."""

import pytest

from bot import drill_context
from incidents.terms import IncidentStatus, Mode
from tests.bot.conversation_suite import FOREST, HOTEL, HOUSE, filed, incidents, only_incident


@pytest.fixture
def playing(monkeypatch):
    """User id to drill id."""
    players = {}
    monkeypatch.setattr(drill_context, "_FINDERS", [lambda tx, user: players.get(user.id)])
    return players


def test_a_drill_chat_and_a_plain_chat_keep_their_own_incidents(chat, drill_chat, world, clock):
    assert drill_chat.say("sato", HOUSE, "送信").text.startswith("【訓練】")
    assert "対象の事案がありません" in chat.say("sato", "送信")
    clock.advance(minutes=1)
    chat.say("sato", HOUSE, "送信")
    drill_chat.say("sato", "死者9名", "送信")
    assert [(one.mode, filed(one, "dead")) for one in incidents(world)] == [
        (Mode.DRILL, [3, 9]),
        (Mode.LIVE, [3]),
    ]


def test_a_drill_chat_cannot_reach_a_real_incident(chat, drill_chat, world):
    send, real = chat.say("sato", HOTEL)["送信"], only_incident(world)
    for heard in (drill_chat.press("sato", send), drill_chat.say("sato", real.id)):
        assert "訓練専用" in heard
    assert "訓練専用" in drill_chat.say("sato", f"本番 {HOTEL}")
    assert "ホテル" not in drill_chat.say("sato", "一覧")
    assert only_incident(world).version == real.version


@pytest.mark.parametrize(
    "lines",
    [
        [f"訓練 {HOTEL}"],
        [f"新規 {HOTEL} これは訓練です"],
        [f"最終報 【訓練】{HOTEL}"],
        [f"テスト送信 {HOTEL}"],
        [HOTEL, "訓練です"],
        [HOTEL, "これは訓練"],
        [HOTEL, FOREST, "訓練想定です"],
    ],
)
def test_nothing_is_filed_while_the_mode_is_in_doubt(chat, world, lines):
    assert "本番ですか" in chat.say("sato", *lines, "送信")
    assert not any(one.reports for one in incidents(world))


def test_a_real_draft_that_turns_out_to_be_a_drill_is_made_again(chat, world):
    chat.say("sato", HOUSE, "これは訓練です", "訓練", "送信")
    by_mode = {one.mode: one for one in incidents(world)}
    assert by_mode[Mode.LIVE].status is IncidentStatus.DISMISSED
    assert filed(by_mode[Mode.DRILL], "dead") == [3]


def test_a_drill_already_sent_as_real_offers_its_withdrawal(chat, world):
    chat.say("sato", HOUSE, "送信", "すみません、訓練でした", "訓練", "取消", "送信")
    assert only_incident(world).status is IncidentStatus.WITHDRAWN


@pytest.mark.parametrize("answer", ["本番", "実災害です", "いえ、訓練ではありません"])
def test_a_real_accident_in_training_is_asked_about_once(chat, world, answer):
    chat.say("sato", "訓練中に住宅火災 死者3名", answer, "訓練参加者の負傷者2名", "送信")
    incident = only_incident(world)
    assert (incident.mode, filed(incident, "injured")) == (Mode.LIVE, [2])


@pytest.mark.parametrize("text", ["職業訓練校で建物火災", "訓練ではありません ホテル火災"])
def test_words_that_do_not_call_it_a_drill_ask_nothing(chat, world, text):
    chat.say("sato", text, "送信")
    assert only_incident(world).reports


@pytest.mark.parametrize(
    "lines",
    [
        ["訓練", HOTEL, f"新規 {HOUSE}"],
        ["訓練", HOTEL, "新規", HOUSE],
        [f"【訓練】{HOTEL}", f"新規 {HOUSE}", "訓練"],
    ],
)
def test_the_next_incident_after_practice_is_not_taken_for_real(chat, world, lines):
    assert "本番ですか" in chat.say("sato", *lines, "送信")
    chat.say("sato", "訓練", "送信")
    assert {(one.mode, one.facts.number("dead")) for one in incidents(world)} == {
        (Mode.DRILL, None),
        (Mode.DRILL, 3),
    }


def test_saying_it_is_real_after_practice_is_not_questioned(chat):
    assert chat.say("sato", "訓練", HOTEL, "本番", HOUSE, "送信").text.startswith("【本番】第1報")


def test_a_drill_left_lying_is_not_continued_in_silence(chat, world, clock):
    chat.say("sato", "訓練", "住宅火災")
    clock.advance(minutes=31)
    assert "本番ですか" in chat.say("sato", "住宅火災 死者3名")
    chat.say("sato", "本番", "送信")
    assert [(one.mode, len(one.reports)) for one in incidents(world)] == [
        (Mode.DRILL, 0),
        (Mode.LIVE, 1),
    ]


def test_a_player_reports_into_the_drill_and_can_start_a_real_one(chat, world, clock, playing):
    playing["sato"] = "d1"
    chat.say("sato", HOUSE, "送信")
    clock.advance(minutes=1)
    assert chat.say("sato", f"本番 {HOTEL}").text.startswith("【本番】")
    assert [(one.mode, one.drill_id) for one in incidents(world)] == [
        (Mode.DRILL, "d1"),
        (Mode.LIVE, None),
    ]
    world.wait(minutes=5)
    marks = {text[:4] for text in chat.notices("sato").texts}
    assert marks == {"【訓練】", "【本番】"}


def test_an_inject_does_not_land_in_a_real_incident_from_before_the_drill(chat, world, playing):
    chat.say("sato", HOUSE, "送信")
    playing["sato"] = "d1"
    assert "訓練が始まっています" in chat.say("sato", "死者9名", "送信")
    assert not only_incident(world).has_news
