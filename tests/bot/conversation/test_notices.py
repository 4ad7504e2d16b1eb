"""Who is told what, and what a desk can do about it."""

from incidents.actors import OPERATOR, SYSTEM
from incidents.commands import drafting, opening, users
from incidents.facts import Facts
from incidents.incident.delivery import Outcome
from incidents.terms import Form, Mode
from tests.bot.conversation_suite import FOREST, HOTEL, HOUSE, filed, incidents, only_incident
from tests.support.world import HOTEL_FIRE, IWATE, MORIOKA


def test_only_the_overdue_reminder_reaches_colleagues(chat, world):
    chat.say("sato", "ホテル火災")
    for minutes, words in ((15, "あと15分"), (10, "あと5分"), (5, "今すぐ")):
        assert not chat.notices("suzuki").texts
        world.wait(minutes=minutes)
        assert words in chat.notices("sato")
    assert "satoさんの直接即報" in chat.notices("suzuki")
    chat.say("suzuki", "引き継ぐ", "送信")
    assert only_incident(world).reports[0].stamp.actor == "suzuki"
    assert "suzukiさんが引き継ぎました" in chat.notices("sato")
    assert not chat.notices("morioka").texts


def test_with_no_assignee_every_officer_is_reminded_and_can_type_send(chat, world):
    with world.db.write() as tx:
        incident = opening.open_incident(tx, SYSTEM, Mode.LIVE, org="kuji")
        drafting.state_facts(tx, SYSTEM, incident.id, Facts.of(**HOTEL_FIRE))
    world.wait(minutes=15)
    assert all("未送信" in chat.notices(user) for user in ("sato", "suzuki"))
    chat.say("suzuki", "送信")
    assert only_incident(world).reports


def test_typed_send_files_the_current_draft_not_the_one_in_a_reminder(chat, world, clock):
    chat.say("sato", HOTEL)
    clock.advance(minutes=1)
    chat.say("sato", f"新規 {FOREST}")
    world.wait(minutes=5)
    chat.say("sato", "送信")
    assert [len(one.reports) for one in incidents(world)] == [0, 1]


def test_five_hours_of_rescue_is_announced(chat, world):
    chat.say("sato", "転落事故 要救助者1名 救助活動中 19:00覚知")
    world.wait(minutes=11)
    assert "2-2(4)" in chat.notices("sato")


def test_unsent_changes_and_silence_are_chased(chat, world, clock):
    chat.say("sato", HOUSE, "送信")
    clock.advance(seconds=1)
    chat.say("sato", "負傷者1名")
    world.accept_all(only_incident(world).id)
    world.wait(minutes=10)
    chat.press("sato", chat.notices("sato")["送信"])
    world.accept_all(only_incident(world).id)
    world.wait(minutes=60)
    assert "入力がありません" in chat.notices("sato")
    chat.say("sato", "変化なし")
    incident = only_incident(world)
    assert (filed(incident, "injured"), incident.unchanged_confirmed) == ([None, 1], True)


def test_the_officer_hears_of_each_desk_reached(chat, world):
    chat.say("sato", HOUSE, "送信")
    world.accept_all(only_incident(world).id)
    heard = chat.notices("sato")
    assert "岩手県へ送信しました" in heard
    assert "消防庁へ送信しました(都道府県経由)" in heard
    assert "岩手県(即報): 送信済み" in chat.say("sato", "履歴")


def test_failing_mail_gives_a_number_a_script_and_a_way_to_record_the_call(chat, world):
    chat.say("sato", HOUSE, "送信")
    world.attempt(only_incident(world).id, 1, Outcome.REFUSED)
    heard = chat.notices("sato")
    for words in ("000-000-0000", "場所は久慈市川崎町", "死者3人", "消防庁へ直接送ります"):
        assert words in heard
    assert "再送します" in chat.press("sato", heard["岩手県に再送"])
    chat.say("sato", "岩手県に電話した", "山田")
    receipt = only_incident(world).delivery(1).receipt
    assert (receipt.name, receipt.by_phone) == ("山田", True)


def test_news_is_not_swallowed_as_the_name_of_whoever_took_the_call(chat, world):
    chat.say("sato", HOUSE, "送信")
    world.wait(seconds=50)
    chat.say("sato", "岩手県に電話した", "死者4名", "送信")
    incident = only_incident(world)
    assert (filed(incident, "dead"), incident.delivery(1).receipt) == ([3, 4], None)


def test_fdma_hears_and_sees_only_what_is_routed_to_it(chat, world):
    world.set_policy(IWATE, hold_minutes=20)
    chat.say("sato", HOUSE, "送信")
    incident_id = only_incident(world).id
    world.accept_all(incident_id)
    assert not chat.notices("fdma-desk").texts
    assert "見つかりません" in chat.say("fdma-desk", f"状況 {incident_id}")
    chat.say("iwate-desk", "補足して転送", "県警が検証予定")
    assert "補足: 県警が検証予定" in chat.notices("fdma-desk")
    chat.say("sato", "死者9名", "送信", "負傷者8名")
    for line in ("一覧", "1", "履歴", "PDF 2", "プレビュー"):
        heard = chat.say("fdma-desk", line)
        assert "9人" not in heard
        assert "8人" not in heard
    assert not chat.notices("miyagi-desk").texts


def test_a_desks_text_is_not_guessed_onto_one_of_two_new_reports(chat, world, clock):
    chat.say("sato", HOUSE, "送信")
    clock.advance(minutes=1)
    chat.say("morioka", "ホテル火災", "送信")
    assert "どの事案" in chat.say("iwate-desk", "質問 原因は？")
    house = incidents(world)[0]
    chat.say("iwate-desk", f"質問 {house.id[-5:]} 原因は？")
    assert [len(one.questions) for one in incidents(world)] == [1, 0]


def test_figures_in_an_answer_also_reach_the_draft(chat, world):
    chat.say("sato", HOUSE, "送信")
    chat.say("iwate-desk", "質問 負傷者はいますか")
    chat.say("sato", "回答 負傷者2名です", "送信")
    assert "負傷者2名です" in chat.notices("iwate-desk")
    assert filed(only_incident(world), "injured") == [None, 2]


def test_escalation_reaches_the_named_person_unless_they_have_moved(chat, world):
    world.set_policy(IWATE, escalate_to=("iwate-chief", "iwate-admin"))
    world.accept_all(world.report())
    with world.db.write() as tx:
        users.change_user(tx, OPERATOR, "iwate-admin", org_id=MORIOKA)
    world.wait(minutes=10)
    world.wait(minutes=10)
    assert "まだ誰も受信確認していません" in chat.notices("iwate-chief")
    assert not chat.notices("iwate-admin").texts


def test_fdmas_requests_reach_the_officer(chat, world):
    chat.say("sato", "久慈市で震度6弱の地震", "送信")
    chat.say("fdma-desk", "受信確認 当直 佐々木", "直接報告要請", "様式要請 その2")
    assert "消防庁へも直接送ります" in chat.notices("sato")
    chat.say("sato", "要請の様式を開く", "送信")
    filing = only_incident(world).reports[-1].filing
    assert (filing.form, filing.receiver) == (Form.DAMAGE, "当直 佐々木")


def test_a_hand_over_moves_the_reporting(chat, world):
    chat.say("sato", HOUSE, "送信", "移管 盛岡市 盛岡市が対応するため")
    assert "書き込めません" in chat.say("sato", "死者4名")
    assert "移管されました" in chat.notices("morioka")
    chat.say("morioka", "引き継ぐ", "死者5名", "送信")
    assert filed(only_incident(world), "dead") == [3, 5]


def test_a_desk_files_its_own_report_but_not_by_wondering_aloud(chat, world):
    chat.say("iwate-desk", "住宅火災の死者の身元は？")
    assert incidents(world) == []
    chat.say("iwate-desk", "県内で震度5強の地震", "送信")
    assert world.routes(only_incident(world).id) == [(1, "fdma", "forwarded")]


def test_a_drills_notices_and_script_say_so(drill_chat, world):
    drill_chat.say("sato", HOUSE, "送信")
    world.wait(seconds=50)
    assert "これは訓練です" in drill_chat.notices("sato")
    assert drill_chat.notices("iwate-desk").text.startswith("【訓練】")


def test_a_request_for_text_ends_when_the_desk_does_something_else(chat, world):
    chat.say("sato", HOUSE, "送信")
    chat.say("iwate-desk", "質問", "受信確認", "課長へ連絡済み")
    assert only_incident(world).questions == []
