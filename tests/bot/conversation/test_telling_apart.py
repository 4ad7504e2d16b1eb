"""Which incident a message belongs to."""

import pytest

from bot.conversation import Conversation
from bot.conversation.nudging import nudge_the_undecided
from bot.conversation.steering import offer_incident
from incidents.incident.state import Incident
from incidents.store.transaction import Transaction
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
        *("灯油タンクから灯油が漏えい", "強風と大雨で活動難航", "建物は共同住宅の火災でした"),
    ],
    QUAKE: ["津波警報発表", "長内町で崖崩れ 2名行方不明", "火災3件発生", "余震 震度4"],
    BUS: ["バスから出火", "乗用車と衝突していた", "軽油が漏えいしている"],
    "久慈市で住宅火災": ["川崎町の住宅火災、負傷者2名"],
    "川崎町で住宅火災": ["久慈市川崎町1-1の住宅火災、負傷者2名"],
    "久慈市の化学工場で爆発": ["工場火災になっている", "付近の住宅で火災が発生"],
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
        "工場で爆発 負傷者5名",
        "中央5丁目で住宅火災",
        "別の火災です ホテル火災",
    ],
    "仙台市青葉区一番町で住宅火災": ["仙台市青葉区国分町で住宅火災"],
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


@pytest.mark.parametrize(
    ("answer", "dead"),
    [
        *((same, [[3]]) for same in ("いいえ", "同じ事案です", "違います、続きです", "続報")),
        *((new, [[], [3]]) for new in ("はい", "別の事案です", "はい、そうです。")),
        ("同じ火災です。死者4名", [[4]]),
    ],
)
def test_the_question_can_be_answered_in_ones_own_words(chat, world, clock, answer, dead):
    chat.say("sato", HOTEL)
    clock.advance(minutes=1)
    assert "新しい事案ですか" not in chat.say("sato", HOUSE, answer)
    chat.say("sato", "送信")
    assert [filed(one, "dead") for one in incidents(world)] == dead


def test_send_never_settles_a_doubtful_difference(chat, world):
    heard = chat.say("sato", HOTEL, "送信", "中央2丁目のホテル火災 死者1名", "送信")
    assert "まだ送信していません" in heard
    assert not only_incident(world).has_news
    chat.say("sato", "同じ事案", "送信")
    assert filed(only_incident(world), "dead") == [None, 1]


@pytest.fixture
def two_fires(chat, clock):
    chat.say("sato", HOUSE, "送信")
    clock.advance(minutes=1)
    chat.say("sato", HOTEL, "送信")


@pytest.mark.parametrize(
    "text",
    [
        "川崎町の火災は死者4名",
        "川崎町は死者4名",
        "続報 住宅火災の件、死者4名",
        "久慈市川崎町の住宅火災 死者4名",
        "訂正 川崎町の火災は死者4名の誤り",
    ],
)
def test_news_of_an_earlier_incident_goes_back_to_it(chat, world, two_fires, text):
    chat.say("sato", text, "送信")
    assert [filed(one, "dead") for one in incidents(world)] == [[3, 4], [None]]


def test_an_incident_can_be_named_by_what_was_said_of_it(chat, world, clock):
    chat.say("sato", BUS, "送信")
    clock.advance(minutes=1)
    chat.say("sato", f"新規 {HOUSE}", "送信", "バス事故の件、負傷者計22名", "送信")
    assert [filed(one, "injured") for one in incidents(world)] == [[20, 22], [None]]


def test_a_word_that_only_may_mean_the_other_incident_is_asked_about(chat, world, two_fires):
    assert "まだ送信していません" in chat.say("sato", "住宅は全焼", "送信")
    assert "のことですか" not in chat.say("sato", "今の事案", "住民10名が川崎町の公民館に避難")
    assert [one.has_news for one in incidents(world)] == [False, True]


def test_a_third_incident_is_not_mixed_into_a_held_one(chat, world, clock):
    for text in (HOTEL, "送信", BUS, FOREST, "負傷者1名", "送信", "送信"):
        clock.advance(minutes=1)
        chat.say("sato", text)
    assert [filed(one, "injured") for one in incidents(world)] == [[2], [20], [1]]


@pytest.mark.parametrize(
    ("lines", "what"),
    [([], "第1報"), (["送信", "死者4名"], "続報"), (["送信", "取消 誤報のため"], "取消")],
)
def test_what_is_left_unsent_elsewhere_is_named(chat, lines, what):
    assert f"の{what}は未送信" in chat.say("sato", HOUSE, *lines, "新規")
    for heard in (chat.say("sato", FOREST, "送信"), chat.say("sato", "送信")):
        assert f"の{what}は未送信" in heard
    assert "送信" in chat.press("sato", heard.buttons[-1]).labels


def test_a_busy_night_loads_no_more_streams(chat, world, monkeypatch):
    house = {"fire_type": "building", "building_use": "dwelling"}
    twin = world.draft({**house, "place": "久慈市川崎町"}, user="suzuki")
    for number in range(30):
        world.db.clock.advance(seconds=1)
        world.draft({**house, "place": f"久慈市長内町{number}"}, user="suzuki")
    loaded, get = set(), Transaction.get_or_start

    def counting(tx, kind, stream):
        loaded.update([stream] * (kind is Incident))
        return get(tx, kind, stream)

    monkeypatch.setattr(Transaction, "get_or_start", counting)
    assert twin in chat.say("sato", HOUSE)["合流"].payload
    assert len(loaded) == 2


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
