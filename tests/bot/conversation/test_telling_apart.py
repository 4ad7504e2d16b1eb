"""Which incident a message belongs to."""

import pytest

from bot.conversation import Conversation
from bot.conversation.nudging import nudge_the_undecided
from bot.conversation.steering import offer_incident
from incidents.terms import Form, IncidentStatus
from tests.bot.conversation_suite import FOREST, HOTEL, HOUSE, filed, incidents, only_incident
from tests.support.world import KUJI_CITY, NODA

QUAKE, BUS, WOODS = (
    "久慈市で震度6弱の地震",
    "バスが横転 負傷者20名",
    "久慈市大川目町で林野火災 焼損5ha",
)
MORE = {
    HOTEL: [
        *("住宅2棟も全焼", "隣接する住宅に延焼", "久慈市旭町の県立病院へ搬送", "建物火災 死者2名"),
        *(
            "死者は野田村の男性",
            "出火場所: 久慈市川崎町1-1",
            "ガスボンベが爆発",
            "野田村から応援隊2台",
        ),
        *("2階飲食店の厨房から出火", "中央一丁目のホテル火災、死者1名", "救助活動中 要救助者2名"),
    ],
    QUAKE: ["津波警報発表", "久慈市長内町で崖崩れ 2名行方不明", "火災3件発生", "余震 震度4"],
    BUS: ["バスから出火", "乗用車と衝突していた", "燃料が漏えい"],
    WOODS: ["住宅1棟焼損", "久慈市山形町まで拡大 焼損30ha", "野田村に延焼"],
}
OTHERS = {
    HOTEL: [
        HOUSE,
        FOREST,
        BUS,
        QUAKE,
        "病院で火災",
        "盛岡市内丸で建物火災",
        "タンカーから重油流出",
    ],
    QUAKE: ["野田村で住家全壊2棟", "大雨で河川氾濫", "ホテルで火災"],
    BUS: ["住宅火災 死者1名"],
}


@pytest.mark.parametrize(("cases", "asks"), [(MORE, False), (OTHERS, True)])
def test_only_a_plainly_different_message_is_asked_about(chat, cases, asks):
    for first, texts in cases.items():
        for text in texts:
            heard = chat.say("sato", f"新規 {first}", text)
            assert ("新しい事案ですか" in heard) is asks, (first, text)
            chat.say("sato", "やめる")


def test_send_after_the_question_keeps_the_two_incidents_apart(chat, world, clock):
    chat.say("sato", HOTEL, "送信")
    clock.advance(minutes=1)
    chat.say("sato", FOREST, "負傷者7名", "送信")
    hotel, forest = incidents(world)
    assert (filed(hotel, "injured"), filed(forest, "injured")) == ([2], [7])
    assert not hotel.has_news


def test_a_held_message_can_join_the_same_incident_once(chat, world):
    same = chat.say("sato", HOTEL, HOUSE)["同じ事案"]
    chat.press("sato", same)
    assert only_incident(world).facts.number("dead") == 3
    assert "回答済み" in chat.press("sato", same)


def test_a_held_message_is_not_lost_by_turning_to_something_else(chat, world):
    other = world.draft(user="suzuki")
    chat.say("sato", HOTEL, FOREST)
    for heard in (chat.forge("sato", f"show|{other}"), chat.say("sato", "取消 誤報")):
        assert "15ha" in heard
        assert "新しい事案" in heard.labels


def test_an_unanswered_new_incident_gets_its_own_draft_and_reminders(chat, world, clock):
    chat.say("sato", HOTEL, "送信")
    clock.advance(minutes=1)
    chat.say("sato", FOREST)
    clock.advance(minutes=3)
    assert [nudge_the_undecided(world.db, Conversation(True)) for _ in range(2)] == [1, 0]
    assert "あと27分" in chat.notices("sato")
    assert incidents(world)[1].owes_first_report


def test_after_a_long_silence_it_asks_and_says_what_send_would_do(chat, world, clock):
    chat.say("sato", "住宅火災 死者3名", "送信")
    clock.advance(hours=7)
    assert "同じ事案として送ります" in chat.say("sato", "負傷者1名")
    chat.say("sato", "送信")
    clock.advance(hours=7)
    assert "新しい事案の第1報" in chat.say("sato", "住宅火災 死者4名")
    chat.say("sato", "送信")
    assert [filed(one, "dead") for one in incidents(world)] == [[3, 3], [4]]


def test_new_alone_never_sends_the_previous_draft(chat, world, clock):
    chat.say("sato", HOTEL, "新規", "送信")
    assert not only_incident(world).reports
    clock.advance(minutes=1)
    assert "未送信のまま" in chat.say("sato", HOTEL)
    assert len(incidents(world)) == 2


def test_a_colleagues_duplicate_can_be_joined(chat, world, clock):
    chat.say("sato", HOUSE, "送信")
    clock.advance(minutes=1)
    chat.press("suzuki", chat.say("suzuki", "川崎町の住宅火災 負傷者1名")["合流"])
    chat.say("suzuki", "送信")
    kept, duplicate = incidents(world)
    assert (filed(kept, "injured"), duplicate.status) == ([None, 1], IncidentStatus.MERGED)
    assert "合流" not in chat.say("morioka", HOUSE).labels


def test_a_colleagues_addition_is_shown_and_a_changed_figure_stops_the_send(chat, world):
    chat.say("sato", HOUSE)
    chat.say("suzuki", "一覧", "1", "死者4名 負傷者1名")
    heard = chat.say("sato", "送信")
    assert "suzukiさんの入力 死者: 4人、負傷者: 1人" in heard
    assert not only_incident(world).reports
    chat.say("sato", "送信")
    assert filed(only_incident(world), "dead") == [4]


def test_a_fire_during_a_disaster_can_be_reported_within_it(chat, world, clock):
    chat.say("sato", QUAKE, "送信")
    clock.advance(minutes=1)
    chat.say("sato", f"新規 {HOUSE}", "災害に含める", "送信")
    quake, fire = incidents(world)
    assert fire.parent_id == quake.id
    assert "死者3人" in quake.reports[1].filing.remarks[0]


def test_the_form_can_be_changed(chat, world):
    chat.say("sato", QUAKE, "様式変更 その2", "送信")
    assert only_incident(world).reports[0].filing.form is Form.DAMAGE


def test_an_offered_draft_becomes_current_only_for_those_who_are_free(chat, world):
    chat.say("sato", HOTEL)
    quake = world.draft({"disaster_type": "earthquake", "intensity": "6弱"}, user="suzuki")
    with world.db.write() as tx:
        offer_incident(tx, ["sato", "suzuki"], quake)
    chat.say("sato", "死者1名")
    chat.say("suzuki", "死者2名", "送信")
    assert filed(world.incident(quake), "dead") == [2]


def test_a_departments_message_goes_to_the_named_municipalitys_disaster(chat, world):
    quake = {"disaster_type": "earthquake", "intensity": "6弱"}
    kuji, noda = (world.draft(quake, user="suzuki", municipality=one) for one in (KUJI_CITY, NODA))
    assert len(chat.say("sato", "送信").buttons) == 2
    chat.say("sato", "久慈市で死者2名")
    assert "野田村の事案に切り替えました" in chat.say("sato", "野田村で死者1名")
    assert [world.incident(one).facts.number("dead") for one in (kuji, noda)] == [2, 1]
    assert len(incidents(world)) == 2


def test_a_disaster_in_another_municipality_gets_its_own_report(chat, world, clock):
    chat.say("sato", QUAKE, "土砂崩れで全壊3棟 行方不明者4人", "送信")
    clock.advance(minutes=1)
    chat.say("sato", "野田村で死者1名", "送信")
    assert [
        (one.origin.municipality, filed(one, "disaster_type"), filed(one, "dead"))
        for one in incidents(world)
    ] == [(KUJI_CITY, ["earthquake"], [None]), (NODA, ["earthquake"], [1])]
