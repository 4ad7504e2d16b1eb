"""From the first message to 送信."""

import pytest

from bot.conversation.cells import unknown_cells
from bot.reader import MAX_MESSAGE_LENGTH
from incidents.catalogue import CATALOGUE
from incidents.commands.drafting import MAX_ATTACHMENTS
from incidents.criteria import assess
from incidents.incident.draft_events import FactsStated
from incidents.store.contents import fetch_text
from incidents.terms import Form
from tests.bot.conversation_suite import HOTEL, HOUSE, filed, incidents, jpeg, only_incident
from tests.support.world import KUJI_CITY, NODA


@pytest.mark.parametrize(
    "word", ["送信。", " 送信します", "[送信]", "送信してください", "送信お願いします！"]
)
def test_send_is_understood_as_people_type_it(chat, world, word):
    chat.say("sato", HOUSE, word)
    assert filed(only_incident(world), "dead") == [3]


def test_send_files_with_no_clause_met_no_municipality_and_a_question_pending(chat, world):
    card = chat.say("sato", "住宅火災")
    assert "該当しません" in card
    assert "死者は何人ですか" in card
    chat.say("sato", "送信")
    assert len(only_incident(world).reports) == 1


def test_an_unanswered_phrase_is_filed_as_narrative_and_asked_again(chat, world):
    assert "該当するおそれ" in chat.say("sato", "震度5")
    receipt = chat.say("sato", "送信")
    assert filed(only_incident(world), "summary") == ["震度5"]
    chat.press("sato", receipt["震度5強"])
    chat.say("sato", "送信")
    assert filed(only_incident(world), "intensity") == [None, "5強"]


def test_a_choice_is_refused_once_its_figure_has_moved(chat, world):
    asked = chat.say("sato", HOUSE, "1名死亡")
    chat.say("sato", "死者7名")
    assert "内容が変わりました" in chat.press("sato", asked.buttons[2])
    assert only_incident(world).facts.number("dead") == 7


def test_with_no_kind_one_tap_chooses_the_form_and_files(chat, world):
    chat.press("sato", chat.say("sato", "死者3名", "送信")["火災"])
    assert only_incident(world).reports[0].filing.form is Form.FIRE


def test_the_first_messages_time_stands_in_for_an_unstated_awareness(chat):
    assert "最初のメッセージの時刻(23:50)" in chat.say("sato", "ホテル火災")
    assert "最初のメッセージ" not in chat.say("morioka", "ホテル火災 23:45覚知")
    assert "今すぐ送信" in chat.say("sendai", "ホテル火災 22:00覚知")


def test_facts_are_not_taken_for_the_answer_to_a_pending_question(chat, world):
    assert "死者は何人ですか" in chat.say("sato", "久慈市で住宅火災")
    chat.say("sato", "負傷者4名", "2名")
    facts = only_incident(world).facts
    assert (facts.number("injured"), facts.number("dead")) == (4, 2)


def test_a_bare_number_with_no_question_goes_into_no_cell(chat, world):
    assert "どの項目か分かりません" in chat.say("sato", HOTEL, "3名")
    assert "summary" not in only_incident(world).facts


@pytest.mark.parametrize(
    ("label", "text", "expected"),
    [
        ("出火原因", "寝たばこ", {"cause": "寝たばこ"}),
        ("出火原因", "死者4名", {"cause": None, "dead": 4}),
        ("出火原因", "消防車10台で放水中", {"cause": None, "brigade_vehicles": 10}),
        ("出火原因", "出火箇所: 厨房", {"cause": None, "origin": "厨房"}),
        ("避難の状況", "居住者2名は自力避難", {"escape": "居住者2名は自力避難", "evacuees": 2}),
    ],
)
def test_a_text_cell_takes_only_what_answers_it(chat, world, label, text, expected):
    chat.say("sato", HOUSE, f"項目入力 {label}", text)
    facts = only_incident(world).facts
    assert {key: facts.value(key) for key in expected} == expected


def test_an_old_question_no_longer_claims_the_next_message(chat, world, clock):
    chat.say("sato", HOUSE, "項目入力 出火原因")
    clock.advance(minutes=40)
    chat.say("sato", "警察と合同で見分予定")
    assert "cause" not in only_incident(world).facts


@pytest.mark.parametrize(
    "text", [HOUSE, "危険物タンクから漏えい", "バス横転 負傷者20名", "震度6弱の地震"]
)
def test_guided_questions_go_through_every_cell_once_and_end(chat, world, clock, text):
    heard = chat.say("morioka", text, "項目入力")
    incident, asked = only_incident(world), []
    while "スキップ" in heard.labels:
        asked.append(heard["スキップ"].payload.rpartition("|")[2])
        heard = chat.say("morioka", "スキップ")
    assert "以上です" in heard
    assert asked == list(unknown_cells(incident, assess(incident.facts, clock())))
    assert {"occurred_at", "notes"} <= set(asked) <= set(CATALOGUE)


def test_extra_items_are_named_after_the_first_report_and_asked_first(chat):
    assert "発見及び通報の状況" in chat.say("sato", HOUSE, "送信")
    assert "周囲の状況を教えてください" in chat.say("sato", "項目入力")


@pytest.mark.parametrize(
    ("text", "municipality"),
    [
        ("野田村で住宅火災", NODA),
        ("久慈市中央で住宅火災 野田村から応援", KUJI_CITY),
        ("住宅火災 久慈市立病院へ搬送", ""),
    ],
)
def test_the_municipality_is_inferred_only_from_the_scene(chat, world, text, municipality):
    chat.say("sato", text)
    assert only_incident(world).origin.municipality == municipality


@pytest.mark.parametrize(
    ("text", "words"), [("23:30鎮火", "覚知日時より前"), ("負傷者1名 うち重症3名", "⚠")]
)
def test_impossible_figures_are_pointed_out_but_never_stop_a_report(chat, world, text, words):
    assert words in chat.say("sato", f"{HOUSE} {text}")
    chat.say("sato", "送信")
    assert len(only_incident(world).reports) == 1


def test_undo_takes_back_only_the_last_message(chat, world):
    chat.say("sato", HOUSE, "死者5名 現場は騒然", "戻す")
    facts = only_incident(world).facts
    assert (facts.number("dead"), facts.text("summary")) == (3, None)


def test_chatter_and_framing_words_stay_off_the_form(chat, world):
    chat.say("sato", f"第1報 {HOUSE}", "了解です", "どうすればいいですか", "続報 負傷者1名\n送信")
    incident = only_incident(world)
    assert ("summary" not in incident.facts, incident.facts.number("injured")) == (True, 1)
    assert not incident.reports


def test_unreadable_text_can_still_start_an_incident(chat, world):
    heard = chat.say("sato", "駅の方で大きな音")
    assert incidents(world) == []
    chat.press("sato", heard["新しい事案にする"])
    assert only_incident(world).facts.text("summary") == "駅の方で大きな音"


def test_the_raw_text_is_kept_under_the_events_digest(chat, world):
    chat.say("sato", HOUSE)
    (stated,) = world.events(only_incident(world).id, FactsStated)
    with world.db.read() as tx:
        assert fetch_text(tx, stated.message) == HOUSE


def test_an_overlong_message_is_refused_and_changes_nothing(chat, world):
    assert "長すぎます" in chat.say("sato", "火災" * MAX_MESSAGE_LENGTH)
    assert incidents(world) == []


@pytest.mark.parametrize("user", ["iwate-auditor", "iwate-controller", "fdma-desk"])
def test_those_who_cannot_report_open_nothing(chat, world, user):
    assert "報告できません" in chat.say(user, HOTEL)
    chat.say(user, f"新規 {HOTEL}", "送信")
    assert incidents(world) == []


def test_one_photo_too_many_is_refused_without_losing_its_caption(chat, world):
    chat.say("sato", HOUSE)
    for _ in range(MAX_ATTACHMENTS):
        chat.send_photo("sato", jpeg())
    assert "付けていません" in chat.send_photo("sato", jpeg(), "負傷者4名")
    incident = only_incident(world)
    assert (len(incident.draft.attachments), incident.facts.number("injured")) == (10, 4)
